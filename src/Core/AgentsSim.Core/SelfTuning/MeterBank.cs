namespace AgentsSim.Core.SelfTuning;

/// <summary>A <see cref="Meter"/> for each of some agents. No meter reads another's action or state. Not thread-safe.</summary>
public sealed class MeterBank
{
    private readonly Meter[] meters;

    /// <summary>Meters that have seen nothing yet, for the agents of these rules.</summary>
    public MeterBank(MeterRules rules)
    {
        meters = new Meter[rules.Target.Length];
        for (int agent = 0; agent < meters.Length; agent++)
            meters[agent] = new(rules.SettingOf(agent).Start);
    }

    private MeterBank(Meter[] meters) => this.meters = meters;

    public int Count => meters.Length;

    /// <summary>Takes in the newest actions that the meters have seen, and writes the next interventions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(ReadOnlySpan<double> actions, MeterRules rules, Span<double> interventions)
    {
        for (int agent = 0; agent < meters.Length; agent++)
        {
            MeterSetting setting = rules.SettingOf(agent);
            if (Targets.IsSet(rules.Target[agent]))
            {
                interventions[agent] = meters[agent].Advance(rules.GapOf(agent, actions[agent]), setting);
                continue;
            }

            // An event may give the agent a target later.
            meters[agent] = new(setting.Start);
            interventions[agent] = 0;
        }
    }

    public double[] Save()
    {
        double[] state = new double[meters.Length * Meter.StateLength];
        for (int agent = 0; agent < meters.Length; agent++)
            meters[agent].Save(state.AsSpan(agent * Meter.StateLength));
        return state;
    }

    public static MeterBank Restore(ReadOnlySpan<double> state)
    {
        var meters = new Meter[state.Length / Meter.StateLength];
        for (int agent = 0; agent < meters.Length; agent++)
            meters[agent] = Meter.Restore(state[(agent * Meter.StateLength)..]);
        return new(meters);
    }
}
