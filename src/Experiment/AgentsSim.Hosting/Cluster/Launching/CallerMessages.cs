using AgentsSim.Regulator;

namespace AgentsSim.Hosting.Cluster.Launching;

/// <summary>Sights and moves, on the pipe between the launcher and the regulator. Each names its round first.</summary>
internal static class CallerMessages
{
    public static PipeMessage Of(Sight seen)
    {
        double[][] rows = seen.Applied is { } applied ? [seen.Actions, applied] : [seen.Actions];
        return new(PipeKind.Sight, "", [seen.Round, seen.Step, seen.IsLast ? 1 : 0], rows);
    }

    public static Sight SightIn(PipeMessage message) =>
        new(message.Numbers[0], (int)message.Numbers[1], message.Rows[0], message.Rows.ElementAtOrDefault(1))
        {
            IsLast = message.Numbers[2] == 1,
        };

    public static PipeMessage Of(long round, Move move) => move switch
    {
        { Interventions: { } interventions } => new(PipeKind.Move, "", [round], [interventions]),
        { Reset: { Seed: { } seed } reset } => PipeMessage.Of(PipeKind.Move, "", round, reset.Since, seed),
        { Reset: { } reset } => PipeMessage.Of(PipeKind.Move, "", round, reset.Since),
        _ => PipeMessage.Of(PipeKind.Move, "", round),
    };

    public static Move MoveIn(PipeMessage message) => new(message.Rows.SingleOrDefault(), message.Numbers switch
    {
        [_, long since, long seed] => new(seed, since),
        [_, long since] => new(null, since),
        _ => null,
    });
}
