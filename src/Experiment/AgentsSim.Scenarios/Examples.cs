using AgentsSim.Common;
using AgentsSim.Core;

namespace AgentsSim.Scenarios;

/// <summary>The files of <c>config/</c>, which are built into the program.</summary>
public static class Examples
{
    public const string DefaultName = "cournot-budget";
    public const string Extension = ".yaml";
    public const string SchemaFile = "scenario.schema.json";

    public static IReadOnlyList<string> Names =>
    [
        .. typeof(Examples).Assembly.GetManifestResourceNames()
            .Where(file => file.EndsWith(Extension, StringComparison.Ordinal))
            .Select(file => file[..^Extension.Length])
            .Order(StringComparer.Ordinal),
    ];

    public static string Schema => Resource(SchemaFile);

    /// <summary>The example's proper name, given with or without its extension.</summary>
    public static string Find(string typed) =>
        Names.FirstOrDefault(name => typed.Equals(name, StringComparison.OrdinalIgnoreCase) || typed == name + Extension)
        ?? throw new InputException(
            $"There is no example '{typed}'. Did you mean '{Spelling.Nearest(typed, Names)}'? The examples are: " +
            $"{string.Join(", ", Names)}.");

    public static string Text(string name) => Resource(name + Extension);

    /// <summary>The comment on an example's first line.</summary>
    public static string Summary(string name) => Text(name).Split('\n')[0].TrimStart('#').Trim();

    private static string Resource(string file)
    {
        using var reader = new StreamReader(typeof(Examples).Assembly.GetManifestResourceStream(file)!);
        return reader.ReadToEnd();
    }
}
