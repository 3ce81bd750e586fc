using System.Reflection;

// Each benchmark is a class named …Benchmark with a static Run(string[] args); its lower-case stem is its name here.
var benchmarks = Assembly.GetExecutingAssembly().GetTypes()
    .Where(type => type.Name.EndsWith("Benchmark", StringComparison.Ordinal))
    .ToDictionary(type => type.Name[..^"Benchmark".Length].ToLowerInvariant(), type => type.GetMethod("Run")!);

if (args is not [string name, .. string[] rest] || !benchmarks.TryGetValue(name, out MethodInfo? run))
{
    Console.Error.WriteLine($"Name a benchmark: {string.Join(", ", benchmarks.Keys.Order())}.");
    return 2;
}
if (run.Invoke(null, [rest]) is Task running)
    await running;
return 0;
