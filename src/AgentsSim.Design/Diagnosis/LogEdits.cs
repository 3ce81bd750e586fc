namespace AgentsSim.Design.Diagnosis;

/// <summary>Makes other logs of a log's rounds. Each still knows where in the files its rounds stand.</summary>
internal static class LogEdits
{
    /// <summary>Pairs each step with the intervention of <paramref name="shift"/> rounds later, which is 1 or −1.</summary>
    public static ProbeLog Shifted(this ProbeLog log, int shift) => log.Of(
        log.Episodes.Select((episode, index) => new Piece(index, shift > 0 ? 0 : 1, episode.Rounds() - 1, Shift: shift)),
        sameRow: shift > 0);

    /// <summary>Runs time backwards. Each intervention stays between the same two rounds, whose roles change.</summary>
    public static ProbeLog Mirrored(this ProbeLog log) => log.Of(
        log.Episodes.Select((episode, index) => new Piece(index, episode.Rounds(), episode.Rounds(), Direction: -1)).Reverse(),
        sameRow: !log.Origin!.SameRow);

    /// <summary>The first steps.</summary>
    public static ProbeLog Start(this ProbeLog log, int steps) => log.Of(
        log.Steps().Take(steps).CountBy(step => step.Episode).Select(episode => new Piece(episode.Key, 0, episode.Value)),
        log.Origin!.SameRow);

    /// <summary>Cuts the episodes at these steps.</summary>
    public static ProbeLog Without(this ProbeLog log, IEnumerable<(int Episode, int Round)> steps)
    {
        ILookup<int, int> cuts = steps.ToLookup(step => step.Episode, step => step.Round);
        List<Piece> pieces = [];
        foreach ((int index, Episode episode) in log.Episodes.Index())
        {
            int first = 0;
            foreach (int cut in cuts[index].Order().Append(episode.Rounds()))
            {
                pieces.Add(new(index, first, cut - first));
                first = cut + 1;
            }
        }
        return log.Of(pieces, log.Origin!.SameRow);
    }

    private static ProbeLog Of(this ProbeLog log, IEnumerable<Piece> all, bool sameRow)
    {
        Piece[] pieces = [.. all.Where(piece => piece.Steps > 0)];
        Episode Cut(Piece piece)
        {
            Episode whole = log.Episodes[piece.Episode];
            return new(
                [.. Enumerable.Range(0, piece.Steps + 1).Select(k => whole.Actions[piece.Round(k)])],
                [.. Enumerable.Range(0, piece.Steps).Select(k => whole.Interventions[piece.Issued(k)])]);
        }
        string Place(int episode, int round, int agent) =>
            log.Origin!.Place(pieces[episode].Episode, pieces[episode].Round(round), agent);
        return new(log.Names, Array.ConvertAll(pieces, Cut)) { Origin = new(Place, sameRow) };
    }

    private readonly record struct Piece(int Episode, int First, int Steps, int Direction = 1, int Shift = 0)
    {
        public int Round(int k) => First + (Direction * k);

        public int Issued(int k) => Math.Min(Round(k), Round(k + 1)) + Shift;
    }
}
