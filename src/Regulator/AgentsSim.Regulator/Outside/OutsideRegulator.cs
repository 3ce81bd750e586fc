using System.Diagnostics;
using AgentsSim.Regulator.Policies;
using AgentsSim.Regulator.Rounds;
using static AgentsSim.Regulator.Phases.RunCommand;
using static AgentsSim.Regulator.Phases.RunEvent;

namespace AgentsSim.Regulator;

/// <summary>A design to steer by at once, with the log that it was checked on.</summary>
public sealed record SavedDesign(ControllerDesign Design, ProbeLog Log);

/// <summary>Our answer to a round. Without a reason against it, the round is certified.</summary>
public sealed record Advice(double[] Interventions, Phase Phase, string? WhyNotCertified)
{
    /// <summary>Those that this round brought.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <summary>
/// Our regulator for a market outside, which plays the rounds itself. It carries out the commands of a <see cref="RunMachine"/>
/// as the conductor does, but stops wherever that would ask the nodes. Not thread-safe.
/// </summary>
public sealed class OutsideRegulator : IDisposable
{
    private readonly RegulatorSetup setup;
    private readonly RunFolder folder;
    private readonly RunMachine machine;
    private readonly RunFiles files;
    private readonly DesignedPolicy policy;
    private readonly OutsideVerdict verdict;
    private readonly Stopwatch sinceStep = Stopwatch.StartNew();
    private readonly HashSet<string> warned = [];

    // The brief holds this very list, so the machine, the policy and the files all see a goal once it is added.
    private readonly List<Goal> goals = [];
    private double[]? newTarget;
    private RunState state;
    private RunCommand command = new Finish();

    public OutsideRegulator(RegulatorBrief brief, SteerSettings steer, RandomKey probeKey, RunFolder folder, SavedDesign? saved)
    {
        brief = brief with { Settings = brief.Settings with { Goals = goals, GoalsMayBeAdded = true } };
        setup = new(brief, steer, new(), RecordKind.Csv, probeKey, ObservationKey: default, AgentsOfNode: []);
        (this.folder, machine, verdict) = (folder, new(setup, endsByCaller: true), new(saved));
        files = new(folder, setup, census: null, Timeout.InfiniteTimeSpan, from: null);
        policy = new(brief, probeKey, saved is null ? null : new(saved.Log.Episodes, null, []), saved?.Design);
        state = saved is null ? RunState.AtStart(brief.Settings) : TakeOver(saved);
    }

    /// <summary>With the targets that were added so far.</summary>
    public RegulatorBrief Brief => setup.Brief;

    /// <summary>The next round of steering is the first to answer this target, as it would an event's.</summary>
    public void Retarget(double[] target) => newTarget = target;

    /// <summary>Null if there is no design to be had, which ends the run. The round is on disk before this returns.</summary>
    public Advice? Intervene(double[] actions, IProgress<ProgressReport>? progress, CancellationToken cancel)
    {
        AddNewTarget();
        if (state.Issued is null)
        {
            verdict.Begin(actions);
            state = state with { Scale = StoppingRule.Distance(actions, state.Target) };
        }

        // When each agent revised is not known here, so calm alone counts as settled.
        Step(new Played(actions, InformedAsOf: int.MaxValue));
        while (command is not (Play or Finish))
        {
            Step(command switch
            {
                Consult consult => Decide(consult.Observation),
                CloseEpisode => new EpisodeClosed(),
                _ => Design(progress, cancel),
            });
        }
        if (command is not Play play)
            return null;
        string? whyNot = FlagWording.Of(verdict.WhyNotNow(state));
        return new(play.Interventions, state.RecordedPhase, whyNot) { Warnings = NewWarnings(whyNot) };
    }

    /// <summary>Ends the run where it stands, and completes its folder.</summary>
    public RunOutcome Conclude()
    {
        if (state.Ending is null)
            Step(new Interrupted());
        files.Log.Complete();
        files.Complete();
        var outcome = new RunOutcome(Summaries.Of(state, setup), state.Designs, state.Broadcast.Newest, state.LastSteering);
        var options = new RunOptions { Folder = folder, Explain = summary => FlagWording.Of(verdict.Qualified(summary, state)) };
        return outcome.Concluded(features: [], setup.Brief.Settings, history: null, options);
    }

    public void Dispose() => files.Dispose();

    // A target that is changed again while probing replaces the one before, since neither was steered to.
    private void AddNewTarget()
    {
        if (newTarget is not { } target)
            return;
        newTarget = null;
        int round = state.SteerRounds;
        if (goals is [.., var last] && last.Round == round)
            goals.RemoveAt(goals.Count - 1);
        Goal current = Brief.Settings.GoalAt(round);
        if (!target.SequenceEqual(current.Target))
            goals.Add(new(round, target, current.Budget));
        files.WriteBrief();
    }

    private List<string> NewWarnings(string? whyNotCertified)
    {
        List<string> warnings = [.. Summaries.WarningsSoFar(state)];
        bool isFirstRoundOfGoal = goals is [.., var last] && last.Round == state.SteerRounds - 1;
        if (isFirstRoundOfGoal && whyNotCertified is not null)
            warnings.Add($"Steering to the target of round {goals[^1].Round} is not certified. {whyNotCertified}");
        return [.. warnings.Where(warned.Add).Select(warning => FlagWording.Of(warning)!)];
    }

    // The design's log opens ours, so that this folder can be verified by itself.
    private RunState TakeOver(SavedDesign saved)
    {
        long round = 0;
        foreach ((int index, Episode episode) in saved.Log.Episodes.Index())
        {
            foreach ((int k, double[] actions) in episode.Actions.Index())
                files.Log.Write(new(round++, index, Phase.Probe, actions, episode.Interventions.ElementAtOrDefault(k)));
        }
        files.Flush();
        files.Write(saved.Design, number: 1, origin: null);
        RunState designed = RunState.Towards(setup.Target).With(saved.Design);
        return designed with { Phase = RunPhase.Steer, Round = round, Episode = saved.Log.Episodes.Count };
    }

    private void Step(RunEvent happened)
    {
        (state, command) = machine.Step(state, happened with { Took = sinceStep.Elapsed });
        sinceStep.Restart();
    }

    private Decided Decide(Observation seen)
    {
        Decision decision = policy.Decide(seen);
        if (!decision.IsDeferred)
            Record(new(seen.Round, seen.Episode, seen.Phase, seen.Actions, decision.Interventions));
        return new(decision);
    }

    private RunEvent Design(IProgress<ProgressReport>? progress, CancellationToken cancel)
    {
        DesignResult result;
        try
        {
            result = policy.Design(progress, cancel);
        }
        catch (OperationCanceledException)
        {
            Record(new(state.Round - 1, state.Episode, state.RecordedPhase, state.Broadcast.Newest, null));
            return new Interrupted();
        }
        if (result.Design is { } design)
        {
            files.Write(design, state.With(result).Designs.Count, result.Origin);
            verdict.Renew(state, result.Origin);
        }
        return new Designed(result);
    }

    private void Record(RoundRecord round)
    {
        files.Log.Write(round);
        files.Write(round);
        files.Flush();
    }
}
