using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Design;
using AgentsSim.Regulator.Probing;
using AgentsSim.Regulator.Recording;
using Akka;
using Akka.Actor;
using Akka.Event;

namespace AgentsSim.Regulator;

/// <summary>All that a regulator starts with. A resumed one has its memory and, if it had begun to steer, its design.</summary>
internal sealed record RegulatorStart(RegulatorBrief Brief, RandomKey ProbeKey)
{
    public RegulatorLog? Log { get; init; }
    public RegulatorMemory? Memory { get; init; }
    public ControllerDesign? Design { get; init; }
    public IProgress<ProgressReport>? Progress { get; init; }
    public CancellationToken Cancel { get; init; }
}

/// <summary>The regulator. It sees only actions, and goes through probing, designing and steering.</summary>
internal sealed class RegulatorActor : ReceiveActor
{
    private readonly ILoggingAdapter log = Context.GetLogger();
    private readonly RegulatorStart start;
    private Prober? prober;
    private IController? controller;
    private int episode;

    public RegulatorActor(RegulatorStart start)
    {
        this.start = start;
        episode = start.Memory?.Episode ?? 0;
        controller = start.Design?.CreateController(start.Memory?.Controller);
        prober = controller is null ? new(Designer.PlanProbe(Settings.Target, Settings.Design, Settings.Probe, start.ProbeKey.Value), start.Memory?.Probe ?? []) : null;
        Become(controller is null ? Probing : Steering);
    }

    private RegulatorSettings Settings => start.Brief.Settings;

    private void Probing()
    {
        Receive<Observation>(seen => Answer(seen, Phase.Probe, prober!.Decide(seen)));
        Receive<DesignNow>(_ =>
        {
            IReadOnlyList<Episode> episodes = prober!.Episodes;
            log.Info("Designing from {Episodes} episode(s)", episodes.Count);
            // On a thread of its own: long work on the dispatcher would make this node look unreachable.
            Task.Factory.StartNew(() => Design(episodes), start.Cancel, TaskCreationOptions.LongRunning, TaskScheduler.Default)
                .PipeTo(Self, Sender);
            Become(Designing);
        });
        Always();
    }

    private void Designing()
    {
        Receive<DesignResult>(result =>
        {
            if (result.Design is { } design)
            {
                (prober, controller) = (null, design.CreateController());
                Become(Steering);
            }
            Sender.Tell(result);
        });
        Receive<Status.Failure>(failure => Sender.Tell(failure));
        Always();
    }

    private void Steering()
    {
        Receive<Observation>(seen => Answer(seen, Phase.Steer, new(seen.IsLast ? null : controller!.Intervene(seen.Actions))));
        Always();
    }

    private void Always()
    {
        Receive<Remember>(_ =>
            Sender.Tell(
                new RegulatorMemory(episode, prober?.Episodes ?? [], controller?.SaveState(), start.Log?.Checkpoint() ?? [])));
        Receive<Conclude>(_ =>
        {
            start.Log?.Complete();
            Sender.Tell(Done.Instance);
        });
    }

    private void Answer(Observation seen, Phase phase, Decision decision)
    {
        start.Log?.Write(new(seen.Round, episode, phase, seen.Actions, decision.Interventions));
        if (decision.Interventions is null)
            episode++;
        Sender.Tell(decision);
    }

    private DesignResult Design(IReadOnlyList<Episode> episodes)
    {
        var seen = new ProbeLog(start.Brief.NamesOrIds(), episodes);
        try
        {
            return new(Designer.Design(seen, Settings.Target, Settings.Design, start.Progress, start.Cancel), null);
        }
        catch (DesignException refusal)
        {
            return new(null, refusal.Message + ProbePlans.Advice(refusal, Settings.Probe, episodes));
        }
    }
}
