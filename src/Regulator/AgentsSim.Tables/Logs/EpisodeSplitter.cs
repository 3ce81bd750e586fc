using AgentsSim.Core;
using AgentsSim.Design;

namespace AgentsSim.Tables;

/// <summary>Cuts logged rounds into episodes, so that no step of an episode spans anything that was not observed.</summary>
internal static class EpisodeSplitter
{
    public static List<Episode> Split(List<LoggedRound> rounds, Table table)
    {
        List<Episode> episodes = [];
        List<LoggedRound> current = [];
        List<long> gaps = [], holes = [];
        void Close()
        {
            List<double[]> interventions = [.. current.SkipLast(1).Select(round => round.Interventions!)];
            if (interventions.Count > 0)
                episodes.Add(new([.. current.Select(round => round.Actions!)], interventions));
            current.Clear();
        }

        foreach (LoggedRound round in InOrder(rounds))
        {
            if (!IsComplete(round.Actions))
            {
                holes.Add(round.Line);
                Close();
                continue;
            }
            if (current is [.., var previous])
            {
                bool sameStretch = previous.Time.Stretch == round.Time.Stretch;
                bool follows = round.Time.Round == previous.Time.Round + 1;
                if (sameStretch && !follows)
                    gaps.Add(round.Line);
                else if (sameStretch && !IsComplete(previous.Interventions))
                    holes.Add(previous.Line);
                if (!sameStretch || !follows || !IsComplete(previous.Interventions))
                    Close();
            }
            current.Add(round);
        }
        Close();

        if (gaps.Count > 0)
            table.Warn(gaps[0], $"a gap in the rounds starts a new episode ({Wording.Count(gaps.Count, "gap")} in all).");
        if (holes.Count > 0)
        {
            table.Warn(holes[0], "an empty cell or a missing value starts a new episode " +
                $"({Wording.Count(holes.Count, "round")} in all).");
        }
        return episodes.Count > 0 ? episodes : throw table.Error(
            "no complete round is followed by another. Number the rounds in steps of 1, and fill in every agent's cells.");
    }

    // Where a round number comes twice, the count has started again, and only the file's order tells what belongs together.
    private static IEnumerable<LoggedRound> InOrder(List<LoggedRound> rounds) =>
        rounds.All(round => round.Time.Round is not null) && rounds.DistinctBy(round => round.Time).Count() == rounds.Count
            ? rounds.OrderBy(round => (round.Time.Stretch, round.Time.Round))
            : rounds;

    private static bool IsComplete(double[]? values) => values is not null && !Array.Exists(values, double.IsNaN);
}
