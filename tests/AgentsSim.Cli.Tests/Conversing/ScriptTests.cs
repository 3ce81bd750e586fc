using System.Diagnostics;

namespace AgentsSim.Cli.Tests.Conversing;

/// <summary>Runs the Python package's own tests, which also run the manual's examples.</summary>
public class ScriptTests
{
    // Debian's packages are for Debian's Python, which need not be the first on PATH.
    private static readonly string Python = ((string[])["python3", "/usr/bin/python3"]).FirstOrDefault(HasLibraries);

    [PythonFact]
    public Task The_python_package_passes_its_tests() => PassesAsync("test_package", "test_regulator");

    [PythonFact]
    public Task The_python_package_takes_labeled_values() => PassesAsync("test_values", "test_labels");

    [PythonFact]
    public Task The_python_package_reads_results() =>
        PassesAsync("test_results", "test_totals_audit", "test_caps", "test_economics");

    [PythonFact]
    public Task The_python_package_looks_after_its_processes() => PassesAsync("test_lifetime");

    [PythonFact]
    public Task The_python_examples_of_the_manual_work() => PassesAsync("test_manual.PythonExamples");

    [PythonFact(AlsoNeeds = "octave-cli")]
    public Task The_octave_example_of_the_manual_works() => PassesAsync("test_manual.OctaveExample");

    private static async Task PassesAsync(params string[] tests)
    {
        var start = new ProcessStartInfo(Python, ["-B", "-m", "unittest", .. tests])
        {
            WorkingDirectory = Repository.PathOf("tests/python"),
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment["AGENTSSIM"] = Path.Combine(AppContext.BaseDirectory, "agentssim.dll");
        start.Environment["PYTHONPATH"] = Repository.PathOf("src/python");
        using Tool python = Tool.Start(start);
        (await python.EndAsync()).Exited(0);
    }

    private static bool HasLibraries(string python)
    {
        try
        {
            const string Imports = "import numpy, pandas, networkx, scipy, matplotlib";
            var start = new ProcessStartInfo(python, ["-c", Imports]) { RedirectStandardError = true };
            using Process process = Process.Start(start);
            process.WaitForExit();
            return process.ExitCode == 0;
        }
        catch (System.ComponentModel.Win32Exception)
        {
            return false;
        }
    }

    private sealed class PythonFactAttribute : FactAttribute
    {
        public string AlsoNeeds { get; set; }

        public override string Skip
        {
            get => Python is null ? "Python with NumPy, pandas, NetworkX, SciPy and Matplotlib is not installed."
                : AlsoNeeds is not null && !IsOnPath(AlsoNeeds) ? $"{AlsoNeeds} is not installed."
                : base.Skip;
            set => base.Skip = value;
        }

        private static bool IsOnPath(string program) => Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator)
            .Any(folder => File.Exists(Path.Combine(folder, program)));
    }
}
