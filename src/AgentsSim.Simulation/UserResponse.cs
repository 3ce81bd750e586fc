using System.Collections.Concurrent;
using AgentsSim.Games;

namespace AgentsSim.Simulation;

/// <summary>
/// Calls a program's response. A fault becomes a NaN action, which ends the run in order, with that round on record.
/// </summary>
internal sealed class UserResponse(Func<Turn, double> respond, string[] names) : SuppliedResponse
{
    private readonly ConcurrentDictionary<int, (string What, Exception? Cause)> faults = [];

    public override double Next(in Payoff payoff, double[] parameters, double aggregate, double intervention, double last)
    {
        // In free mode a NaN spreads before the regulator sees it, and those whom it reaches are not at fault.
        if (double.IsNaN(aggregate) || double.IsNaN(last))
            return double.NaN;
        var turn = new Turn(payoff, names, parameters, aggregate, intervention, last);
        try
        {
            double action = respond(turn);
            if (double.IsFinite(action))
                return action;
            faults[turn.Agent] = (UserCodeException.Gave(action), null);
        }
        catch (Exception error)
        {
            faults[turn.Agent] = (UserCodeException.Threw(error), error);
        }
        return double.NaN;
    }

    /// <summary>What the response threw while it was tried outside play, if anything.</summary>
    public Exception? Thrown => faults.OrderBy(fault => fault.Key).Select(fault => fault.Value.Cause).OfType<Exception>()
        .FirstOrDefault();

    /// <summary>A search outside play may try inputs that no round will bring.</summary>
    public void ForgetFaults() => faults.Clear();

    /// <summary>The fault of the first agent that has had one.</summary>
    public UserCodeException? Fault(IReadOnlyList<string> agents, long round)
    {
        if (faults.IsEmpty)
            return null;
        int agent = faults.Keys.Min();
        (string what, Exception? cause) = faults[agent];
        string rest = cause is null ? ". It must give a finite number." : $": {cause.Message}";
        return new($"The response of agent {agents[agent]} {what} in round {round}{rest}", agents[agent], round, cause);
    }
}
