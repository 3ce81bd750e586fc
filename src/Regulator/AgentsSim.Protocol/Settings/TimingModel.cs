namespace AgentsSim.Protocol.Settings;

/// <summary>
/// A way in which play departs from lock step, set by a number for each agent under <c>timing.KEY</c>. Scenarios, member files,
/// checkpoints, reports and certificates all learn of it from here. Its effects are pure functions of their arguments.
/// </summary>
/// <param name="key">Its key in a scenario, its name for certificates, and the purpose of its draws.</param>
/// <param name="words">What follows "This run has".</param>
/// <param name="range">The values that it accepts.</param>
/// <param name="neutral">The value that changes nothing.</param>
public abstract class TimingModel(string key, string words, Bounds range, double neutral = 0)
{
    public string Key => key;

    public string Words => words;

    public Bounds Range => range;

    public PerAgent Neutral { get; } = PerAgent.All(neutral);

    /// <summary>A sentence for the report.</summary>
    public abstract string Describe(PerAgent values);

    public virtual bool Revises(double value, RandomKey draws, int agent, long round) => true;

    /// <summary>What an agent that revises plays in place of <paramref name="aimed"/>.</summary>
    public virtual double Adjust(double value, double last, double aimed, RandomKey draws, int agent, long round) => aimed;

    /// <summary>The share of its way to the response that an agent covers in a round, on average.</summary>
    public virtual double Pace(double value) => 1;
}

/// <summary>A timing model with its values.</summary>
public sealed record TimingEffect(TimingModel Model, PerAgent Values);
