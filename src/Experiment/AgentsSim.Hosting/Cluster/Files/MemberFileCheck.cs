using System.Security.Cryptography.X509Certificates;
using AgentsSim.Core.SelfTuning;
using AgentsSim.Design;
using AgentsSim.Protocol.Settings;
using AgentsSim.Regulator;
using AgentsSim.Regulator.Prices;

namespace AgentsSim.Hosting.Cluster.Files;

/// <summary>
/// Finds what is wrong with a member's file, which its owner may have edited. Each rule relies on those before it.
/// </summary>
internal static class MemberFileCheck
{
    private const int LeastSecretBytes = 16;

    /// <summary><paramref name="wholeTiming"/> is what a regulator's file of version 1 has in place of a briefed one.</summary>
    public static string? FaultIn(MemberFile file, Timing? wholeTiming) =>
        RulesOf(file, wholeTiming).Where(rule => !rule.Holds).Select(rule => rule.Fault).FirstOrDefault();

    private static IEnumerable<(bool Holds, string Fault)> RulesOf(MemberFile file, Timing? wholeTiming)
    {
        yield return (file.Regulator is null != file.Node is null, "it must hold either 'regulator' or 'node'");
        yield return (file.Nodes is >= 1 and <= NodeCount.Most, $"nodes must be from 1 to {NodeCount.Most}");
        yield return (
            !file.Address.IsEveryInterface && !file.RegulatorAddress.IsEveryInterface, "an address must name one machine");
        yield return (
            file.Tls is null || IsSound(file.Tls), "the certificate under 'tls' is damaged, out of date or another deployment's");
        foreach ((bool, string) rule in file.Node is { } node ? RulesOf(node, file.Nodes) : RulesOf(file.Regulator!, file.Nodes))
            yield return rule;
        yield return (
            file.Node?.Metering is null == file.OwnPart is null, "it must hold both 'node.metering' and 'own_part', or neither");
        yield return (
            file.OwnPart?.Names is not { } names || (names.Length == file.Node!.Count && !names.Contains(null)),
            "own_part.names must hold a name for each of the node's agents");
        yield return (
            wholeTiming is null || IsSound(wholeTiming, file.Regulator!.Agents),
            "regulator.timing has a value out of range, or a list of the wrong length");
    }

    private static IEnumerable<(bool, string)> RulesOf(NodeSetup node, int nodes)
    {
        Residents agents = node.Agents;
        CompressedRows links = node.Links;
        int all = node.AgentsInGame;
        yield return (node.Node >= 0 && node.Node < nodes, $"node.node must be from 0 to {nodes - 1}");
        yield return (
            all is >= 1 and <= NetworkBuilder.MaxAgents, $"node.agents_in_game must be from 1 to {NetworkBuilder.MaxAgents}");
        yield return (node.Count > 0 && Ascend(agents.Ids, all), $"node.agents.ids must ascend, from 0 to {all - 1}");
        (string, double[])[] columns = [("q", agents.Q), ("w", agents.W), ("d", agents.D), ("start", agents.Start)];
        foreach ((string key, double[] values) in columns)
            yield return (AreFinite(values, node.Count), $"node.agents.{key} must hold {node.Count} finite numbers");
        yield return (agents.Q.Min() > 0, "node.agents.q must be positive");
        yield return (
            agents.Parameters.All(parameter => AreFinite(parameter.Values, node.Count)),
            $"node.agents.parameters must each hold {node.Count} finite numbers");
        yield return (
            agents.Bounds is not { } bounds || AreRanges(bounds.Min, bounds.Max, node.Count),
            "node.agents.bounds must hold a min below a max for each agent");
        yield return (
            links.RowStarts.Length == node.Count + 1 && links.RowStarts[0] == 0 && links.RowStarts[^1] == links.Sources.Length
                && Enumerable.Range(0, node.Count).All(row => links.RowStarts[row] <= links.RowStarts[row + 1]),
            "node.links.row_starts must rise from 0 to the number of links, a step for each agent");
        yield return (
            AreFinite(links.Weights, links.Sources.Length), "node.links.weights must hold a finite number for each source");
        yield return (
            node.Peers.All(
                peer => Ascend(peer.Imports, all) && Ascend(peer.Exports, all) && peer.Node != node.Node)
                && Ascend([.. node.Peers.Select(peer => peer.Node)], nodes),
            "node.peers must list other nodes and their agents, ascending");

        bool[] known = new bool[all];
        Array.ForEach(agents.Ids, agent => known[agent] = true);
        yield return (
            node.Peers.SelectMany(peer => peer.Exports).All(agent => known[agent]), "node.peers exports another node's agent");
        yield return (
            !node.Peers.SelectMany(peer => peer.Imports).Any(agent => known[agent]), "node.peers imports this node's own agent");
        foreach (int agent in node.Peers.SelectMany(peer => peer.Imports))
            known[agent] = true;
        yield return (
            Array.TrueForAll(links.Sources, source => source >= 0 && source < all && known[source]),
            "node.links.sources names an agent that is neither here nor imported");
        yield return (
            node.Mask is not { } mask || (mask.Epsilon > 0 && Within([mask.Epsilon, mask.D, mask.W, mask.Q], 0, double.MaxValue)),
            "node.mask needs a positive epsilon, and differences that are not negative");
        yield return (
            node.MaskSecret.Length is 0 or >= LeastSecretBytes,
            $"node.mask_secret must have at least {LeastSecretBytes} bytes, or be empty for the node to draw one");
        yield return (
            node.Metering?.CapWeights.All(weights => AreFinite(weights, all) && weights.Any(weight => weight != 0)) != false,
            $"node.metering.cap_weights must hold {all} finite numbers for each cap, and not only zeros");
        yield return (AreOwn(node.Events.All, node), "node.events must be for this node's own agents, parameters and links");
        yield return (IsSound(node.Timing, all), "node.timing has a value out of range, or a list of the wrong length");
    }

    private static IEnumerable<(bool, string)> RulesOf(RegulatorSetup setup, int nodes)
    {
        int all = setup.Target.Length;
        IReadOnlyList<string> names = setup.Brief.NamesOrIds();
        ProbeSettings probe = setup.Brief.Settings.Probe;
        DesignOptions design = setup.Brief.Settings.Design;
        const string Settings = "regulator.brief.settings";
        yield return (all > 0 && AreTargets(setup.Target, setup.Brief.Settings), $"{Settings}.target must hold finite numbers");
        yield return (names.Count == all && !names.Contains(null), $"regulator.brief.names must hold {all} names");
        yield return (
            setup.AgentsOfNode.Length == nodes && setup.AgentsOfNode.All(agents => agents is [_, ..] && Ascend(agents, all))
                && setup.AgentsOfNode.SelectMany(agents => agents).Order().SequenceEqual(Enumerable.Range(0, all)),
            $"regulator.agents_of_node must give each of the {all} agents to one of the {nodes} nodes");
        yield return (
            design.Budget is not { } budget || AreRanges(budget.Min, budget.Max, all),
            $"{Settings}.design.budget must hold a min below a max for each agent");
        yield return (
            design.Bounds is not { } bounds || AreRanges(bounds.Min, bounds.Max, all),
            $"{Settings}.design.bounds must hold a min below a max for each agent");
        yield return (
            design is { Decay: null or (> 0 and <= 1), NoiseBound: null or >= 0, MaxDelay: >= 0 and <= Delay.Limit }
                && (design.Start is null || AreFinite(design.Start, all)),
            $"{Settings}.design has a value out of range");
        string? network = design.Network?.FaultFor(all);
        yield return (network is null, $"in {Settings}.network, {network}");
        yield return (
            probe is { Rounds: null or > 0, Limit: > 0, Guard: null or > 0 } && AreFinite([probe.Low, probe.High], 2)
                && probe.Low <= probe.High,
            $"{Settings}.probe has a value out of range");
        yield return (
            !setup.SeesTotals || setup.Brief.Settings.Policy == PolicyKind.SelfTuning,
            $"{Settings}.policy must be self_tuning, since the regulator sees only totals");
        yield return (setup.Brief.Settings.Gain is > 0 and <= double.MaxValue, $"{Settings}.gain must be positive");
        yield return (
            setup.Brief.Settings.Every is >= 1 and <= Timing.MostEvery, $"{Settings}.every must be from 1 to {Timing.MostEvery}");
        string? cap = CapFaults.Of(setup.Brief.Settings, names);
        yield return (cap is null, $"in {Settings}.caps, {cap}");
        string? goal = setup.Brief.Settings.EconomicGoal?.FaultFor(all);
        yield return (goal is null, $"in {Settings}.goal, {goal}");
        yield return (
            setup.Brief.Settings.EconomicGoal is null
                || (setup.Brief.Settings.Probes && !Array.Exists(setup.Target, Targets.IsSet)),
            $"{Settings}.goal needs a policy that probes, and no target");
        int meters = setup.Brief.Settings.SteersByPrices ? setup.Brief.Settings.Caps.Count : all;
        yield return (
            setup.Brief.Settings.Step is not { } step
                || ((step.Length == 1 || step.Length == meters) && Within(step, double.Epsilon, double.MaxValue)),
            $"{Settings}.step must hold one positive number, or one for each agent or priced cap");
        yield return (
            (probe.Rounds ?? 0) <= RunLimits.MostProbeRounds(all),
            $"{Settings}.probe.rounds must be at most {RunLimits.MostProbeRounds(all)}, which is all that the log can hold");
        yield return (
            AreSound(setup.Brief.Settings, all), $"{Settings}.goals must ascend, each with a sound target and budget");
        yield return (setup.Steer is { Rounds: >= 0, Tolerance: >= 0 }, "regulator.steer has a value out of range");
        yield return (IsSound(setup.Timing, all), "regulator.brief.play has a value out of range, or a list of the wrong length");
    }

    private static bool AreOwn(GameEvents events, NodeSetup node)
    {
        int ResidentOf(int agent) => Array.BinarySearch(node.Agents.Ids, agent);
        bool IsOwn(Shock shock) => shock.Round >= 0
            && Shocks.PayoffParameters.Concat(node.Agents.Parameters.Select(each => each.Name)).Contains(shock.Parameter)
            && Ascend(shock.Agents, node.AgentsInGame) && shock.Agents.All(agent => ResidentOf(agent) >= 0)
            && Array.TrueForAll(shock.Values, double.IsFinite);
        return events.Shocks.All(IsOwn) && events.Links.All(link => link.Round >= 0 && double.IsFinite(link.Weight)
            && ResidentOf(link.To) is >= 0 and int resident && node.Links.Sources[node.LinksOf(resident)].Contains(link.From));
    }

    private static bool AreSound(RegulatorSettings told, int agents) =>
        Ascend([.. told.Goals.Select(goal => goal.Round)], int.MaxValue) && told.Goals.All(goal => AreTargets(goal.Target, told)
            && (goal.Budget is not { } budget || AreRanges(budget.Min, budget.Max, agents)));

    private static bool AreTargets(double[] targets, RegulatorSettings told) =>
        targets.Length == told.Target.Length
        && Array.TrueForAll(targets, target => double.IsFinite(target) || (told.AllowsUnsetTargets && !Targets.IsSet(target)));

    private static bool IsSound(Timing timing, int agents)
    {
        bool Fits(PerAgent each, double least, double most) =>
            (each.Values.Length == 1 || each.Values.Length == agents) && Within(each.Values, least, most);
        Delay[] delays = [timing.NeighborDelay, timing.InterventionDelay, timing.ObservationDelay];
        return Array.TrueForAll(delays, delay => IsSound(delay, agents))
            && timing.Effects.All(effect => Fits(effect.Values, effect.Model.Range.Min, effect.Model.Range.Max))
            && (timing.Burst is not { } burst || Bursts.Lengths.Contains(burst))
            && (timing.Drift is not { } drift
                || (Fits(drift.Sigma, Drift.Sigmas.Min, Drift.Sigmas.Max) && Within([drift.Persistence, drift.Common], 0, 1)))
            && timing.Every is >= 1 and <= Timing.MostEvery
            && timing.Outages?.All.All(outage => IsSound(outage, agents)) != false
            && Fits(timing.Clocks.AgentPeriod, double.Epsilon, double.MaxValue) && timing.Clocks.RegulatorPeriod > 0;
    }

    private static bool IsSound(BriefedTiming timing, int agents) =>
        IsSound(timing.ObservationDelay, agents)
        && timing is { LongestInterventionDelay: >= 0 and <= Delay.Limit, CalmRounds: >= 1, TurnsPerSecond: >= 0 }
        && timing is { Mode: TimingMode.Rounds, RegulatorPeriod: 0 } or { RegulatorPeriod: > 0 and <= int.MaxValue / 1000 }
        && timing.Departures.All(departure => double.IsFinite(departure.Least) && departure.Least <= departure.Most);

    private static bool IsSound(Outage outage, int agents) =>
        outage is { Round: >= 0 and <= Scenario.MaxRounds, Rounds: >= 1 and <= Scenario.MaxRounds }
        && Ascend(outage.Agents, agents);

    private static bool IsSound(Delay delay, int agents) => delay.Min >= 0 && delay.Min <= delay.Max && delay.Max <= Delay.Limit
        && (delay.Latency is not { } latency || (latency.IsWellFormed && Delay.Of(latency, delay.Per).Min == delay.Min))
        && (delay.Listed is not { } listed
            || (listed.Length == agents && listed.Min() >= delay.Min && listed.Max() <= delay.Max));

    private static bool IsSound(TlsIdentity tls)
    {
        try
        {
            using X509Certificate2 own = tls.Load();
            return tls.Trusts(own);
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            return false;
        }
    }

    private static bool Ascend(int[] indices, int limit) =>
        indices is [] || (indices[0] >= 0 && indices[^1] < limit
            && Enumerable.Range(1, indices.Length - 1).All(i => indices[i - 1] < indices[i]));

    private static bool AreRanges(double[] min, double[] max, int count) =>
        min.Length == count && max.Length == count && min.Zip(max).All(pair => pair.First < pair.Second);

    private static bool AreFinite(double[] values, int count) =>
        values.Length == count && Array.TrueForAll(values, double.IsFinite);

    private static bool Within(double[] values, double least, double most) =>
        Array.TrueForAll(values, value => value >= least && value <= most);
}
