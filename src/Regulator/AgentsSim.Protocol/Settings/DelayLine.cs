namespace AgentsSim.Protocol.Settings;

/// <summary>
/// Decides which of the messages on a link, one sent each round, the receiver acts on. Every answer is a pure function
/// of the key, the link and the round, so it is the same on any thread or node.
/// </summary>
public sealed class DelayLine(Delay delay, RandomKey key, double? burst = null, Outages? outages = null)
{
    /// <summary>Every message that could still arrive was lost: the last value received stands.</summary>
    public const int NothingNew = -1;

    private readonly RandomKey delays = key.Derive("delay");
    private readonly RandomKey losses = key.Derive("loss");
    private readonly Bursts? bursts = burst is { } length ? new(length, key.Derive(Bursts.Feature)) : null;

    /// <summary>
    /// How many rounds ago the newest message that has arrived was sent. A late one never replaces a newer one.
    /// </summary>
    public int Age(long round, int agent, int sender = 0, double loss = 0, int steerRound = Steering.NotYet)
    {
        bool GetsThrough(int age, int late) => !IsLost(round - age, agent, sender, loss)
            && outages?.Cuts(sender, steerRound - age, agent, steerRound - age + late) != true;

        if (delay.IsConstant)
        {
            int age = DelayOf(round, agent, sender);
            return GetsThrough(age, late: age) ? age : NothingNew;
        }
        for (int age = delay.Min; age <= delay.Max; age++)
        {
            int late = DelayOf(round - age, agent, sender);
            if (late <= age && GetsThrough(age, late))
                return age;
        }
        return NothingNew;
    }

    /// <summary>The delay of the message sent in round <paramref name="sent"/>.</summary>
    public int DelayOf(long sent, int agent, int sender) => delay switch
    {
        { Listed: { } listed } => listed[agent],
        _ when delay.Min == delay.Max => delay.Min,
        { Per: DelayDraw.Agent } => Draw(agent, 0, 0),
        { Per: DelayDraw.Link } => Draw(agent, sender, 0),
        _ => Draw(agent, sender, sent),
    };

    public bool IsLost(long sent, int agent, int sender, double loss) =>
        loss > 0 && (bursts?.IsLost(sent, agent, sender, loss) ?? losses.Unit(agent, sender, sent) < loss);

    private int Draw(int agent, int sender, long sent) => delay.Latency is { } latency
        ? Delay.Rounded(latency.Draw(delays, agent, sender, sent), delay.Max)
        : delay.Min + delays.Below(delay.Max - delay.Min + 1, agent, sender, sent);
}
