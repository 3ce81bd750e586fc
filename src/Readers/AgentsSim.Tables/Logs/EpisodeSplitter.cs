using AgentsSim.Core;
using AgentsSim.Design;

namespace AgentsSim.Tables;

/// <summary>Cuts logged rounds into episodes, so that no step of an episode spans anything that was not observed.</summary>
internal static class EpisodeSplitter
{
    public static ProbeLog Split(LoggedPlay play, bool sameRow)
    {
        List<LoggedRound[]> runs = Runs(play, sameRow);
        if (runs.Count == 0)
        {
            RequireValues(play, "action", round => round.Actions);
            RequireValues(play, "intervention", round => round.Interventions);
            throw play.Notes.Error("no complete round is followed by another. Number the rounds in steps of 1, fill in " +
                "every agent's cells, and check which columns tell the round and the episode (--columns).");
        }
        Episode EpisodeOf(LoggedRound[] run) => new(
            Array.ConvertAll(run, round => round.Actions!),
            Array.ConvertAll(sameRow ? run[1..] : run[..^1], round => round.Interventions!));
        string Place(int episode, int k, int agent)
        {
            LoggedRound round = runs[episode][k];
            return play.Notes.Place(round.AgentsAt?[agent] ?? round.At) + (round.Time is null ? "" : $" (round {round.Time})");
        }
        return new(play.Names, runs.ConvertAll(EpisodeOf)) { Origin = new(Place, sameRow) };
    }

    private static void RequireValues(LoggedPlay play, string noun, Func<LoggedRound, double[]?> valuesOf)
    {
        List<double[]> rounds = [.. play.Rounds.Select(valuesOf).OfType<double[]>()];
        string[] empty = [.. play.Names.Where((_, agent) => rounds.TrueForAll(values => double.IsNaN(values[agent])))];
        if (rounds.Count > 1 && empty.Length > 0)
            throw play.Notes.Error($"no round has an {noun} of {Wording.List(empty)}. Fill in the empty cells.");
    }

    private static List<LoggedRound[]> Runs(LoggedPlay play, bool sameRow)
    {
        List<LoggedRound[]> runs = [];
        List<LoggedRound> current = [];
        List<long> gaps = [], holes = [];
        void Close()
        {
            if (current.Count > 1)
                runs.Add([.. current]);
            current.Clear();
        }

        foreach (LoggedRound round in InOrder(play.Rounds))
        {
            if (!IsComplete(round.Actions))
            {
                holes.Add(round.At);
                Close();
                continue;
            }
            if (current is [.., var previous])
            {
                LoggedRound cause = sameRow ? round : previous;
                bool sameStretch = previous.Stretch == round.Stretch;
                bool follows = round.Number == previous.Number + 1;
                if (sameStretch && !follows)
                    gaps.Add(round.At);
                else if (sameStretch && !IsComplete(cause.Interventions))
                    holes.Add(cause.At);
                if (!sameStretch || !follows || !IsComplete(cause.Interventions))
                    Close();
            }
            current.Add(round);
        }
        Close();

        if (gaps.Count > 0)
            play.Notes.Warn(gaps[0], $"a gap in the rounds starts a new episode ({Wording.Count(gaps.Count, "gap")} in all).");
        if (holes.Count > 0)
        {
            play.Notes.Warn(holes[0], "an empty cell or a missing value starts a new episode " +
                $"({Wording.Count(holes.Count, "round")} in all).");
        }
        return runs;
    }

    private static IEnumerable<LoggedRound> InOrder(List<LoggedRound> rounds)
    {
        List<LoggedRound> timed = rounds.FindAll(round => round.Number is not null);
        if (timed.Count > 0 && timed.DistinctBy(round => (round.Stretch, round.Number)).Count() == timed.Count)
            return timed.OrderBy(round => (round.Stretch, round.Number)).Concat(rounds.Where(round => round.Number is null));

        // Where a round number comes twice, the count has started again, and only the file's order tells what belongs together.
        int Steps(int size) => rounds.Zip(rounds.Skip(1)).Count(pair => pair.Second.Number - pair.First.Number == size);
        return Steps(-1) > Steps(1) ? Enumerable.Reverse(rounds) : rounds;
    }

    private static bool IsComplete(double[]? values) => values is not null && !Array.Exists(values, double.IsNaN);
}
