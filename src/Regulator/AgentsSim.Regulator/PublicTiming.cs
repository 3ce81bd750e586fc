namespace AgentsSim.Regulator;

/// <summary>Reduces a run's timing to the bounds that the regulator is told.</summary>
public static class PublicTiming
{
    // In free mode a message also waits for a tick of each clock, and for the threads that carry it.
    private const int FreeModeSlack = 2;

    public static TimingBounds Of(Timing timing, int agents)
    {
        bool free = timing.Mode == TimingMode.Free;

        // An agent's tick, in ticks of the regulator.
        double tick = free ? Math.Max(1, timing.Clocks.AgentPeriod.Values.Max() / timing.Clocks.RegulatorPeriod) : 1;
        double activation = timing.ActivationOrder == ActivationOrder.Chance ? timing.Activation.Values.Min() : 1.0 / agents;
        bool onlyRevisions = timing.Activation.Values.Min() < 1 && timing.Features().All(feature =>
            feature.Name == TimingModels.Activation.Key || feature.Name == TimingModels.Inertia.Key
                || Timing.IsDisturbance(feature.Name) || feature.Name == Outages.Feature);
        bool longTails =
            timing.NeighborDelay.HasLongTail || timing.InterventionDelay.HasLongTail || timing.ObservationDelay.HasLongTail;
        return new()
        {
            InterventionDelay = (int)Math.Min(1e6, (tick * timing.InterventionDelay.Max) + (free ? FreeModeSlack : 0)),
            ObservationDelay = timing.ObservationDelay.Max,
            NeighborDelay = timing.NeighborDelay.Max,
            Loss = timing.Loss.Values.Max(),
            Burst = timing.Burst ?? 0,
            Activation = activation / tick,
            Inertia = timing.Inertia.Values.Max(),
            VaryingDelays =
                !(timing.NeighborDelay.IsConstant && timing.InterventionDelay.IsConstant && timing.ObservationDelay.IsConstant),
            SkipsRounds = timing.Every > 1,
            LongTails = longTails,
            FreeClocks = free,
            HasOtherEffects = timing.Every > 1 || timing.Burst is not null || longTails
                || timing.ActiveEffects.Any(effect => !TimingModels.BuiltIn.Contains(effect.Model)),
            WhileProbing = timing.During == TimingScope.Always,
            Chances = onlyRevisions ? StoredValues.Of(timing.Activation).Values : null,
            Inertias = onlyRevisions ? StoredValues.Of(timing.Inertia).Values : null,
        };
    }
}
