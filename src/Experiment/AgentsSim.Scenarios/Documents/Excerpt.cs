namespace AgentsSim.Scenarios.Documents;

internal static class Excerpt
{
    private const int Longest = 70;

    /// <summary>Enough of a user's text for them to recognize it in a message.</summary>
    public static string Of(string text) => (text.Length <= Longest ? text : text[..Longest] + "…").ReplaceLineEndings(" ");
}
