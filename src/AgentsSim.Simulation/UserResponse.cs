using System.Collections.Concurrent;
using AgentsSim.Games;

namespace AgentsSim.Simulation;

/// <summary>
/// A program's agents: what messages call one, how to make one, and how long it may settle when it is tried outside play.
/// </summary>
internal sealed record AgentCode(string Noun, Func<int, Func<Turn, double>> Create, int TrialRounds)
{
    // A belief that moves a tenth of the way in each round keeps less than 1e-9 of its prior after so many.
    private const int RoundsToSettle = 200;

    public static AgentCode OfResponse(Func<Turn, double> response) => new("response", _ => response, TrialRounds: 1);

    public static AgentCode OfLearners(Func<int, Func<Turn, double>> create) => new("learner", create, RoundsToSettle);
}

/// <summary>
/// Calls a program's agents. A fault becomes a NaN action, which ends the run in order, with that round on record.
/// </summary>
internal sealed class UserResponse(AgentCode code, string[] names) : SuppliedResponse, ILearningResponse
{
    private readonly ConcurrentDictionary<int, Failure> inPlay = [];

    // A search outside play may try inputs that no round will bring, so its failures do not end a run.
    private readonly ConcurrentDictionary<int, Failure> inTrials = [];

    public ILearner NewLearner() => new Learner(code, names, inPlay, isTrial: false);

    /// <summary>Where a new learner ends up if its aggregate and its intervention stay as they are.</summary>
    public override double Next(in Payoff payoff, double[] parameters, double aggregate, double intervention, double last)
    {
        var learner = new Learner(code, names, inTrials, isTrial: true);
        double action = last;
        for (int round = 0; round < code.TrialRounds; round++)
            action = learner.Next(payoff, parameters, round, aggregate, intervention, action);
        return action;
    }

    /// <summary>A scenario's error, with what the code threw when it was tried. Null if it threw nothing.</summary>
    public InputException? Explained(InputException bad)
    {
        IEnumerable<Failure> failures = inTrials.OrderBy(each => each.Key).Select(each => each.Value);
        Failure? first = failures.FirstOrDefault(each => each.Cause is not null);
        return first is { Cause: { } cause } ? new($"{bad.Message} The {first.Who} {first.What}: {cause.Message}", cause) : null;
    }

    /// <summary>The fault of the first agent that has had one in play.</summary>
    public UserCodeException? Fault(IReadOnlyList<string> agents, long round)
    {
        if (inPlay.IsEmpty)
            return null;
        int agent = inPlay.Keys.Min();
        Failure failure = inPlay[agent];
        string rest = failure.Cause is { } cause ? $": {cause.Message}" : $". It must give {failure.Wanted}.";
        string message = $"The {failure.Who} of agent {agents[agent]} {failure.What} in round {round}{rest}";
        return new(message, agents[agent], round, failure.Cause);
    }

    private sealed record Failure(string Who, string What, Exception? Cause = null, string Wanted = "a finite number");

    // The program's object is made in the first turn, so that a fault of its factory has an action to spoil.
    private sealed class Learner(AgentCode code, string[] names, ConcurrentDictionary<int, Failure> failures, bool isTrial)
        : ILearner
    {
        private const string Factory = "learner factory";

        private Func<Turn, double>? respond;

        public double Next(in Payoff payoff, double[] parameters, long round, double aggregate, double intervention, double last)
        {
            // In free mode a NaN spreads before the regulator sees it, and those whom it reaches are not at fault.
            if (double.IsNaN(aggregate) || double.IsNaN(last))
                return double.NaN;
            var turn = new Turn(payoff, names, parameters, aggregate, intervention, last) { Round = round, IsTrial = isTrial };
            try
            {
                respond ??= code.Create(turn.Agent);
                if (respond is null)
                    return Fail(turn, new(Factory, "gave null", Wanted: "a function from a turn to an action"));
                double action = respond(turn);
                return double.IsFinite(action) ? action : Fail(turn, new(code.Noun, UserCodeException.Gave(action)));
            }
            catch (Exception error)
            {
                return Fail(turn, new(respond is null ? Factory : code.Noun, UserCodeException.Threw(error), error));
            }
        }

        private double Fail(in Turn turn, Failure failure)
        {
            failures[turn.Agent] = failure;
            return double.NaN;
        }
    }
}
