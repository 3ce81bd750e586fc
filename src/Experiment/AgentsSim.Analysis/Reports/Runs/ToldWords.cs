namespace AgentsSim.Analysis.Reports;

/// <summary>What the regulator was told of the network, as the report and the live page say it.</summary>
internal static class ToldWords
{
    public static string Fact(KnownNetwork told) =>
        $"{Words.Count(told.Sources.Length, "link")}, {(told.Weights is null ? "without" : "with")} weights";

    public static string Sentence(KnownNetwork told) => $"The regulator was told who hears whom: {Fact(told)}.";
}
