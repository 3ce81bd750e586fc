namespace AgentsSim.Protocol.Settings;

/// <summary>The last few rounds of a signal, newest first, and what stands for the time before the episode. Immutable.</summary>
public sealed record History(double[] BeforeStart, double[][] Recent)
{
    public double[] Newest => At(0);

    public static History Before(double[] values) => new(values, []);

    public static History Read(BinaryReader reader) => new(reader.ReadValues<double>(), reader.ReadRows());

    public double[] At(int age) => age < Recent.Length ? Recent[age] : BeforeStart;

    /// <summary>Adds a round, and forgets what <paramref name="delay"/> can no longer reach.</summary>
    public History Then(double[] values, Delay delay) =>
        new(BeforeStart, [values, .. Recent.AsSpan(0, Math.Min(Recent.Length, delay.Max))]);

    public void Write(BinaryWriter writer)
    {
        writer.WriteValues(BeforeStart);
        writer.WriteRows(Recent);
    }
}
