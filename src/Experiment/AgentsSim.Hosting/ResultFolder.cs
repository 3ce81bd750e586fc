namespace AgentsSim.Hosting;

/// <summary>Runs, sweeps, designs and demonstrations replace each other's results, but never the files of a split.</summary>
public static class ResultFolder
{
    public static OutputFolder At(string root, bool force, IReadOnlyCollection<string> needs, IEnumerable<string> inputs) =>
        new(root, force, needs) { Inputs = [.. inputs], Replaces = name => !MemberFiles.Names.Contains(name) };
}
