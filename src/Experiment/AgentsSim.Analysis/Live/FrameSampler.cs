using AgentsSim.Analysis.Reports;
using AgentsSim.Protocol.Settings;
using AgentsSim.Regulator;
using AgentsSim.Regulator.Choosing;
using AgentsSim.Regulator.Prices;

namespace AgentsSim.Analysis.Live;

/// <summary>An agent that the page follows. Its private parameters are absent where the scenario is not at hand.</summary>
internal sealed record LiveAgent(string Name, string Color, double Target, Payoff? Payoff, int? Neighbors);

/// <summary>A cap that the page follows, with its limits of the moment as numbers and in words.</summary>
internal sealed record LiveCap(string Name, string Color, double Min, double Max, string Limits);

/// <summary>What the page is told once. Arrays are laid out as <see cref="CrossSection"/> says.</summary>
internal sealed record LiveSetup(
    string Title, string? Description, int Agents, IReadOnlyList<LiveAgent> Followed, double[] Target, double[]? Budget,
    string? Network, int AgentsPictured, bool Masked, bool Free, bool Replay)
{
    /// <summary>What the regulator was told of the network, in words. Null if nothing.</summary>
    public string? Told { get; init; }

    /// <summary>The network as the regulator was told it, laid out as <see cref="Network"/> is.</summary>
    public string? ToldNetwork { get; init; }

    /// <summary>The first few of <see cref="AllCaps"/>.</summary>
    public IReadOnlyList<LiveCap> Caps { get; init; } = [];

    public int AllCaps { get; init; }

    public bool ByPrices { get; init; }

    public bool SeesTotals { get; init; }

    /// <summary>The regulator has a goal, so each frame of steering brings its target.</summary>
    public bool Chooses { get; init; }
}

/// <summary>One side's view of a round: a cross section of the actions, and those of the agents in the network picture.</summary>
internal sealed record LiveView(double[] Actions, float[] Pictured);

internal sealed record LiveFrame(
    long Round, int Episode, Phase Phase, double Error, LiveView True, LiveView? Observed, double[]? Interventions,
    double[]? Payoffs, LiveSegment? Segment, CapRound? Caps)
{
    /// <summary>A cross section of the target in force, if the regulator has chosen one.</summary>
    public double[]? Chosen { get; init; }

    /// <summary>What a regulator with targets that sees only totals has in place of <see cref="Observed"/>.</summary>
    public int? Unsettled { get; init; }
}

/// <summary>
/// What stands since an event. It opened segment <c>Number</c> in round <c>From</c>, which is counted as a frame's round is.
/// </summary>
internal sealed record LiveSegment(
    int Number, long From, EventMark Event, IReadOnlyList<LiveAgent> Followed, double[]? Budget, IReadOnlyList<LiveCap> Caps);

/// <summary>Reduces a run to what the page shows, in a size that does not depend on the number of agents.</summary>
internal sealed class FrameSampler
{
    private const int MostCaps = 4;

    private readonly IReadOnlyList<string> names;
    private readonly RegulatorSettings regulator;
    private readonly IReadOnlyList<EventMark> events;
    private readonly CrossSection section;
    private readonly int[] pictured;
    private readonly GameReplay? games;
    private readonly UnsettledCount? unsettled;
    private Game? game;
    private Goal goal;
    private LiveSegment? segment;
    private long? firstOfSteering;
    private double[]? offered;

    public FrameSampler(
        Scenario? scenario, IReadOnlyList<string> names, RegulatorSettings regulator, bool replay,
        IReadOnlyList<EventMark>? events = null)
    {
        this.names = names;
        this.regulator = regulator;
        this.events = events ?? EventMark.Of(regulator, scenario);
        (game, goal, section) = (scenario?.Game, regulator.FirstGoal, new(names.Count));
        games = scenario is null ? null : new(scenario.Game, scenario.Events);
        bool seesTotals = regulator.Sees == Visibility.Totals;
        unsettled = seesTotals && !regulator.SteersByPrices && scenario is not null
            ? new(regulator, scenario.Steer.Tolerance)
            : null;
        NetworkLayout? layout = game is null ? null : NetworkLayout.Of(game.Network);
        pictured = layout?.Agents ?? [];
        Setup = new(
            scenario?.Name ?? "A network game",
            scenario?.Description,
            names.Count,
            Followed(),
            section.OfTargets(goal.Target),
            OuterLimits(),
            game is null ? null : NetworkPicture.Draw("network", "Who hears whom", game.Network, layout).Svg,
            pictured.Length,
            Masked: scenario?.Mask is not null,
            Free: !replay && scenario?.Timing.Mode == TimingMode.Free,
            replay)
        {
            Caps = FollowedCaps(),
            AllCaps = regulator.Caps.Count,
            ByPrices = regulator.SteersByPrices,
            SeesTotals = seesTotals,
            Chooses = regulator.EconomicGoal is not null,
            Told = regulator.Design.Network is { } told ? ToldWords.Sentence(told) : null,
            ToldNetwork = layout is not null && regulator.Design.Network is { } known ? Picture(known, names, layout) : null,
        };
    }

    public LiveSetup Setup { get; }

    /// <summary>Call it with the rounds in order: a payoff includes the intervention of the round before.</summary>
    public LiveFrame FrameOf(RoundRecord round, double[] observed)
    {
        FollowEvents(round);
        double[] x = round.Actions;
        double[]? chosen = round.Phase == Phase.Steer ? round.Chosen.At(round.Round - firstOfSteering!.Value)?.Target : null;
        double error = Setup.Chooses && chosen is null ? double.NaN : CrossSection.Largest(section.Of(x, chosen ?? goal.Target));
        double[]? payoffs = game is not { HasPayoffs: true } ? null : Array.ConvertAll(section.Sampled, agent =>
            game.PayoffOf(agent).Utility(x[agent], game.Network.Aggregate(agent, x), offered?[agent] ?? 0));
        offered = round.Interventions;
        CapRound? caps = round.Caps is { } all
            ? new([.. all.Totals.Take(MostCaps)], all.Prices?.Take(MostCaps).ToArray(), all.Error)
            : null;
        return new(
            round.Round, round.Episode, round.Phase, caps?.Error ?? error, ViewOf(x), Setup.SeesTotals ? null : ViewOf(observed),
            round.Interventions is { } issued ? section.Of(issued) : null, payoffs, segment, caps)
        {
            Chosen = chosen is null ? null : section.Of(chosen),
            Unsettled = unsettled?.Of(round),
        };
    }

    private static string Picture(KnownNetwork told, IReadOnlyList<string> names, NetworkLayout layout)
    {
        var network = new Network(names, told.RowStarts, told.Sources, told.Weights ?? Array.ConvertAll(told.Sources, _ => 1.0));
        string title = told.Weights is null ? "Links, but no weights" : "Links and weights";
        return NetworkPicture.Draw("told", title, network, layout).Svg;
    }

    // Rounds may come again, so the segment is looked up and not counted on.
    private void FollowEvents(RoundRecord round)
    {
        if (round.Phase == Phase.Steer)
            firstOfSteering ??= round.Round - (round.SteerRound ?? 0);
        EventMark? latest = firstOfSteering is { } first ? events.LastUpTo(round.Round - first, mark => mark.Round) : null;
        if (latest == segment?.Event)
            return;
        int since = latest?.Round ?? -1;
        int number = 1 + events.CountUpTo(since, mark => mark.Round) - events.CountUpTo(0, mark => mark.Round);
        game = games?.At(since);
        goal = regulator.GoalAt(since);
        segment = latest is null
            ? null
            : new(number, firstOfSteering!.Value + since, latest, Followed(), OuterLimits(), FollowedCaps());
    }

    private LiveAgent[] Followed() => [.. section.Sampled.Select((agent, k) => new LiveAgent(
        Words.Short(names[agent], 40), Palette.Series(k).Css(), goal.Target[agent], game?.PayoffOf(agent),
        game?.Network.SourcesOf(agent).Length))];

    private LiveCap[] FollowedCaps() => [.. goal.Caps.Take(MostCaps).Select((cap, k) =>
        new LiveCap(Words.Short(cap.Name, 40), Palette.Series(k).Css(), cap.Min, cap.Max, CapWords.Limits(cap)))];

    private double[]? OuterLimits() => goal.Budget is { } budget ? [budget.Min.Min(), budget.Max.Max()] : null;

    private LiveView ViewOf(double[] actions) =>
        new(section.Of(actions), Array.ConvertAll(pictured, agent => (float)actions[agent]));
}
