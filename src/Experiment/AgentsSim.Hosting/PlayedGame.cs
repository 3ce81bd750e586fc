using AgentsSim.Core.SelfTuning;
using AgentsSim.Games.Guarantees;
using AgentsSim.Regulator;
using AgentsSim.Regulator.Prices;

namespace AgentsSim.Hosting;

/// <summary>Puts together the game that a scenario's agents really play, with masks and events, for the guarantee.</summary>
internal sealed class PlayedGame(Scenario scenario) : ITrueGame
{
    private const int AfterAllEvents = int.MaxValue;

    public Reason? AgainstSelfTuning(bool fromStart)
    {
        MeterRules last = RulesAt(AfterAllEvents);
        var steered = new SteeredGame(GameHistory.ReplayOf(scenario).At(AfterAllEvents), last.Target, LimitsOf(last))
        {
            Past = fromStart ? new(EarlierGames(), Offers()) : null,
        };
        return GameAssumptions.Against(steered);
    }

    public Reason? AgainstPrices()
    {
        IEnumerable<PricedCap> caps =
            from rule in new PriceSchedule(scenario.Regulator, scenario.Steer.Tolerance).At(AfterAllEvents)
            select new PricedCap(rule.Cap.Name, rule.Cap.Weights, rule.Cap.Min, rule.Cap.Max, rule.Ceiling.High, rule.Floor.High);
        return PriceAssumptions.Against(GameHistory.ReplayOf(scenario).At(AfterAllEvents), caps);
    }

    private static ActionLimits LimitsOf(MeterRules rules)
    {
        var limits = new ActionLimits(new double[rules.Target.Length], new double[rules.Target.Length]);
        Widen(limits, rules, isFirst: true);
        return limits;
    }

    private static void Widen(ActionLimits limits, MeterRules rules, bool isFirst = false)
    {
        for (int agent = 0; agent < rules.Target.Length; agent++)
        {
            MeterSetting setting = Targets.IsSet(rules.Target[agent]) ? rules.SettingOf(agent) : default;
            limits.Min[agent] = isFirst ? setting.Low : Math.Min(limits.Min[agent], setting.Low);
            limits.Max[agent] = isFirst ? setting.High : Math.Max(limits.Max[agent], setting.High);
        }
    }

    private MeterRules RulesAt(int round) => scenario.Regulator.MeterRulesAt(round, scenario.Steer.Tolerance);

    // The game before an event of round 0 is never played under the law.
    private IEnumerable<Game> EarlierGames()
    {
        GameReplay replay = GameHistory.ReplayOf(scenario);
        foreach (int round in scenario.Events.Rounds().Where(round => round > 0))
            yield return replay.At(round - 1);
    }

    // Until the first intervention arrives, an agent takes it to be 0.
    private ActionLimits Offers()
    {
        int agents = scenario.Game.Agents;
        var offers = new ActionLimits(new double[agents], new double[agents]);
        Widen(offers, RulesAt(0), isFirst: scenario.Timing.InterventionDelay.Max == 0);
        foreach (Goal goal in scenario.Regulator.Goals)
            Widen(offers, RulesAt(goal.Round));
        return offers;
    }
}
