using AgentsSim.Common;
using AgentsSim.Games;
using AgentsSim.Scenarios.Documents;
using AgentsSim.Scenarios.Fields;
using AgentsSim.Scenarios.Sections;
using AgentsSim.Tables;

namespace AgentsSim.Scenarios;

/// <summary>A scenario's text, parsed once and loaded any number of times with different overrides. Thread-safe.</summary>
public sealed class ScenarioSource
{
    private readonly Lazy<Node> document;
    private readonly ScenarioFiles files;

    /// <param name="text">YAML or JSON.</param>
    /// <param name="name">What errors call it.</param>
    /// <param name="folder">What its paths are relative to.</param>
    public ScenarioSource(string text, string name, string folder)
    {
        Text = text;
        Name = name;
        Folder = folder;
        document = new(() => Document.Parse(text, name));
        files = new(folder);
    }

    /// <summary>The built-in case study.</summary>
    public static ScenarioSource Default => BuiltIn(Examples.DefaultName);

    public string Text { get; }

    public string Name { get; }

    public string Folder { get; }

    /// <summary>The scenario's own file, and every file that loading it has read so far.</summary>
    public IEnumerable<string> Inputs => IsFile ? files.Paths.Prepend(Name) : files.Paths;

    /// <summary>The text and its overrides come from a sweep's folder, which an earlier release may have written.</summary>
    public bool IsSavedSweep { get; init; }

    private bool IsFile { get; init; }

    private IReadOnlyList<string> ReadingWarnings { get; init; } = [];

    private bool IsCaseStudy { get; init; }

    public static ScenarioSource Example(string name) => BuiltIn(Examples.Find(name));

    public static ScenarioSource FromFile(string path)
    {
        if (Directory.Exists(path))
            throw new InputException($"{path} is a folder. Name a scenario file; 'agentssim init' writes one.");
        if (!File.Exists(path))
        {
            string example = Path.GetFileNameWithoutExtension(path);
            throw new InputException(Examples.Names.Contains(example)
                ? $"{path}: no such file. 'agentssim init {example}' writes the example of that name."
                : $"{path}: no such file. Check the path; 'agentssim init' writes an example scenario.");
        }
        if (new FileInfo(path).Length > DocumentLimits.JsonCharacters)
            throw DocumentLimits.TooLong(path, "JSON", DocumentLimits.JsonCharacters);
        List<string> warnings = [];
        string text = TextFile.ReadAllText(path, warnings.Add);
        return new(text, path, Path.GetDirectoryName(path) ?? "") { ReadingWarnings = warnings, IsFile = true };
    }

    /// <summary>Applies each KEY=VALUE of <paramref name="sets"/> in turn, checks everything and makes the draws.</summary>
    /// <remarks>Given the names of <c>game.parameters</c>, <paramref name="supply"/> replaces <c>game.response</c>.</remarks>
    public Scenario Load(IReadOnlyList<string> sets, Func<string[], SuppliedResponse>? supply = null) =>
        IsCaseStudy && sets.Count == 0 && supply is null ? CaseStudy.Create() : Read(sets, supply);

    private static ScenarioSource BuiltIn(string name) =>
        new(Examples.Text(name), "the built-in example " + name, "") { IsCaseStudy = name == Examples.DefaultName };

    private Scenario Read(IReadOnlyList<string> sets, Func<string[], SuppliedResponse>? supply)
    {
        if (document.Value is Scalar { Text: null })
            throw new InputException($"{Name}: the scenario is empty. 'agentssim init' writes an example.");
        Node root = document.Value is Mapping ? sets.Aggregate(document.Value, Overrides.Apply) : document.Value;
        Scenario scenario = RootSection.Read(root, files, supply, IsSavedSweep);
        return scenario with { Warnings = [.. ReadingWarnings, .. scenario.Warnings] };
    }
}
