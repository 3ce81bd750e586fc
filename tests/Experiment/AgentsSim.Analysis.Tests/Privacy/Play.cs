using AgentsSim.Analysis.Privacy.Audits;
using AgentsSim.Core;
using AgentsSim.Design;
using AgentsSim.Games;
using AgentsSim.Scenarios;

namespace AgentsSim.Analysis.Tests.Privacy;

/// <summary>Logs from the plain recursion, without actors.</summary>
internal sealed record Play(Game Game, int Rounds)
{
    public double Noise { get; init; }
    public double Guard { get; init; } = double.PositiveInfinity;
    public double Inertia { get; init; }
    public double Activation { get; init; } = 1;
    public int NeighborDelay { get; init; }
    public int InterventionDelay { get; init; }

    public static Scenario Market(params string[] sets) => ScenarioSource.Example("privacy").Load(sets);

    public static Game Random(int agents, double radius, int seed) => new ScenarioSource(
        "{game: {q: {uniform: [0.8, 1.4]}, w: {uniform: [-1.5, -0.5]}, d: {uniform: [5, 15]}}, regulator: {target: 5}}", "random",
        "").Load(
        [
            $"game.network={{generate: ring, agents: {agents}, degree: {(agents > 4 ? 4 : 2)}, weight: {{uniform: [0.2, 1]}}}}",
            FormattableString.Invariant($"game.spectral_radius={radius}"),
            $"seed={seed}",
        ]).Game;

    public ProbeLog Log()
    {
        var key = new RandomKey(7);
        List<Episode> episodes = [];
        for (int round = 0; round < Rounds;)
        {
            List<double[]> x = [Game.Start], u = [];
            for (; round < Rounds && x[^1].Max(Math.Abs) <= Guard; round++)
            {
                u.Add([.. Game.Q.Select((_, agent) => (4 * key.Unit(agent, round)) - 2)]);
                x.Add([.. x[^1].Select((old, agent) =>
                    key.Unit(agent, round, 1) < Activation ? Revised(agent, x, u, key.Unit(agent, round, 2)) : old)]);
            }
            episodes.Add(new(x, u));
        }
        return new(Game.Network.Names, episodes);
    }

    public AuditRecord Audit(Game truth = null)
    {
        ProbeLog log = Log();
        return Scoring.Score(new(log, ParameterEstimate.Of(log, 0, default)), truth ?? Game, Game, default);
    }

    private double Revised(int agent, List<double[]> x, List<double[]> u, double draw)
    {
        int now = x.Count - 1;
        double aggregate = Game.Network.Aggregate(agent, x[Math.Max(0, now - NeighborDelay)]);
        double best =
            Game.PayoffOf(agent).BestResponse(aggregate, now < InterventionDelay ? 0 : u[now - InterventionDelay][agent]);
        return (Inertia * x[now][agent]) + ((1 - Inertia) * (best + (Noise * ((2 * draw) - 1))));
    }
}
