using AgentsSim.Agents;
using AgentsSim.Agents.Delivery;
using AgentsSim.Core;
using AgentsSim.Protocol.Settings;
using AgentsSim.Regulator.Recording;
using AgentsSim.Scenarios;

namespace AgentsSim.Hosting.Tests;

/// <summary>
/// The game as a plain recursion that searches all past messages. It shares only the raw draws with the product.
/// </summary>
internal static class ReferencePlay
{
    public static void Check(Scenario scenario, Played played)
    {
        Deployment deployment = Deployment.OnOneNode(scenario);
        var links = new LinkTiming(scenario.Timing, deployment.Nodes[0].TimingKey);
        var sight = new DelayLine(scenario.Timing.ObservationDelay, deployment.Regulator.ObservationKey);
        var draws = new RevisionRule(scenario.Timing, scenario.Game.Agents, deployment.Nodes[0].TimingKey);
        RandomKey noise = deployment.Nodes[0].TimingKey.Derive("noise");
        (Games.Game game, Timing timing) = (scenario.Game, scenario.Timing);

        foreach (RoundRecord[] episode in played.Rounds.GroupBy(round => round.Episode).Select(group => group.ToArray()))
        {
            Assert.Equal(game.Start, episode[0].Actions);
            Assert.Null(episode[^1].Interventions);
            for (int k = 0; k < episode.Length; k++)
            {
                bool timed = episode[k].Phase == Phase.Steer || timing.During == TimingScope.Always;
                long now = episode[k].Round;
                RoundRecord Newest(DelayLine line, int n, int m, double loss) => !timed ? episode[k] : episode[..(k + 1)]
                    .LastOrDefault(
                        sent => sent.Round + line.DelayOf(sent.Round, n, m) <= now && !line.IsLost(sent.Round, n, m, loss));

                for (int n = 0; n < game.Agents; n++)
                {
                    Assert.Equal(Newest(sight, n, 0, 0)?.Actions[n] ?? game.Start[n], played.Observed[(int)now][n]);
                    if (k == episode.Length - 1)
                        continue;
                    double s = game.Network.SourcesOf(n).ToArray().Zip(game.Network.WeightsOf(n).ToArray())
                        .Sum(link => link.Second
                            * (Newest(links.Neighbors, n, link.First, timing.Loss[n])?.Actions ?? game.Start)[link.First]);
                    double u = Newest(links.Interventions, n, 0, 0)?.Interventions[n] ?? 0;
                    double x = episode[k].Actions[n], next = ((game.W[n] * s) + game.D[n] + u) / game.Q[n];
                    if (timed)
                        next = draws.Revises(
                            n, new(now, k, true))
                                ? x + ((1 - timing.Inertia[n]) * (next + (timing.Noise[n] * ((2 * noise.Unit(n, now)) - 1)) - x))
                                : x;
                    Assert.Equal(next, episode[k + 1].Actions[n], 1e-11 * (1 + Math.Abs(next) + Math.Abs(x)));
                }
            }
        }
    }
}
