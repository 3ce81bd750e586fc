using AgentsSim.Regulator;

namespace AgentsSim.Simulation;

/// <summary>All that a regulator is told before it observes, as in the greeting of <c>agentssim serve</c>.</summary>
public sealed class Brief
{
    // The arrays are copies, since the run and the agents go on using the originals.
    internal Brief(IReadOnlyList<string> agents, RegulatorSettings told, SteerSettings steer)
    {
        DesignOptions options = told.Design;
        (Agents, Target, Budget) = ([.. agents], [.. told.Target], Copy(options.Budget));
        Bounds = options.Bounds is { } bounds ? new([.. bounds.Min], [.. bounds.Max]) : null;
        Network = options.Network is { } links ? new([.. links.RowStarts], [.. links.Sources], links.Weights?.ToArray()) : null;
        (Timing, Rounds, Tolerance) = (options.Timing, steer.Rounds, steer.Tolerance);
        Caps = Copy(told.Caps);
    }

    /// <summary>The agents' names, in the order of every array.</summary>
    public IReadOnlyList<string> Agents { get; }

    /// <summary>The first target, x*.</summary>
    public double[] Target { get; }

    /// <summary>The first budget, if there is one.</summary>
    public Budget? Budget { get; }

    /// <summary>The limits on totals at the start. If they are all there is to steer to, every target is NaN.</summary>
    public IReadOnlyList<Cap> Caps { get; }

    /// <summary>The limits of the actions, if there are any.</summary>
    public ActionBounds? Bounds { get; }

    /// <summary>What <c>regulator.knows</c> gives away, if anything.</summary>
    public KnownNetwork? Network { get; }

    /// <summary>Bounds on the timing, if our regulator would be told them.</summary>
    public TimingBounds? Timing { get; }

    /// <summary><c>steer.rounds</c>: the most rounds that will be played.</summary>
    public int Rounds { get; }

    /// <summary><c>steer.tolerance</c>: the error that counts as settled.</summary>
    public double Tolerance { get; }

    internal static Cap[] Copy(IEnumerable<Cap> caps) => [.. caps.Select(cap => cap with { Weights = [.. cap.Weights] })];

    internal static Budget? Copy(Budget? budget) => budget is null ? null : new([.. budget.Min], [.. budget.Max]);
}
