namespace AgentsSim.Design.Strategies;

/// <summary>What the regulator was told, as the facts that <see cref="StrategyTable"/> asks for.</summary>
internal sealed class Situation
{
    /// <summary>Up to this size, holds and a dense fit cost little, and need no assumption about signs.</summary>
    public const int SmallGame = 100;

    /// <summary>A fit in place of void positive probes takes some 4N rounds of O(N²) each.</summary>
    public const int MostFittedAfterVoidProbes = 1000;

    private readonly bool isBeyondThePaper;

    /// <exception cref="InputException">The declared network is malformed.</exception>
    public Situation(int agents, DesignOptions options)
    {
        Agents = agents;
        Options = options;
        DelaysToFit = options.MaxDelay;
        if (!ChoosesByTiming)
            return;
        DesignRequest.RequireWellFormed(options.Network, agents);
        TimingBounds timing = options.Timing!;
        bool isTooLarge = SizeLimits.Obstacle(agents, options) is not null;
        bool papersIsTooLarge = options.Network is null ? isTooLarge : SparseNeeds.Obstacle(agents, options) is not null;
        isBeyondThePaper = !timing.IsThePapers || papersIsTooLarge;

        // Free clocks leave nothing in a log for a dense fit, and irregular play leaves too little for a large one.
        bool defiesFit = timing is { FreeClocks: true, WhileProbing: true }
            || (timing.DisturbsProbe && !timing.IsRegular && agents > SmallGame);
        if (!isBeyondThePaper || defiesFit)
            return;

        // A missed revision or a lost message shows in a fit as a delay.
        int longest = Math.Max(timing.LongestDelay, timing.DisturbsProbe && !timing.IsThePapers ? 1 : 0);
        DelaysToFit = DelayMethod.Takes(agents, longest) ? longest : 0;
        FallsBackOnLockStep = !isTooLarge && (timing.IsThePapers || !timing.DisturbsProbe);
    }

    public int Agents { get; }

    public DesignOptions Options { get; }

    /// <summary>The user fixed the number of probing rounds.</summary>
    public bool HasAskedLength { get; init; }

    /// <summary>The longest delay that a dense design allows for.</summary>
    public int DelaysToFit { get; }

    /// <summary>Method auto, with nothing else fixed that would decide the design.</summary>
    public bool ChoosesByTiming => Options is { Method: DesignMethod.Auto, Timing: not null, Decay: null, MaxDelay: 0 };

    public bool AsksForDiagonal => Options.Method == DesignMethod.Diagonal;

    public bool AsksForDelays => !AsksForDiagonal && Options.MaxDelay > 0;

    public bool TriesDiagonal => AsksForDiagonal || isBeyondThePaper;

    public bool TakesLockStep => !TriesDiagonal && !AsksForDelays;

    public bool UsesNetwork => Options is { Network: not null, Method: not DesignMethod.Sdp };

    public bool FallsBackOnDelays => isBeyondThePaper && DelaysToFit > 0;

    public bool FallsBackOnLockStep { get; }

    public bool HasDenseFallback => FallsBackOnDelays || FallsBackOnLockStep;

    /// <summary>The probe is not played in lock step.</summary>
    public bool IsProbeDisturbed => Options.Timing is { DisturbsProbe: true };

    public bool SuitsHolds => IsProbeDisturbed && Agents <= SmallGame && HoldProbe.FitsInLog(Agents, Options.Timing!);

    /// <summary>An exact fit of single rounds can measure the coupling as well as holds can.</summary>
    public bool DelaysShowExactly =>
        FallsBackOnDelays && Options is { Timing.HasConstantDelaysInLog: true, NoiseBound: null or 0, Bounds: null };

    /// <summary>A bound that binds voids a positive probe, while a fit only leaves that response out.</summary>
    public bool FitsCouplingFirst => (Options.NeedsWholeGame && !IsProbeDisturbed)
        || (IsProbedInLockStep && Agents <= SmallGame && (Options.Bounds is not null || HasDenseFallback));

    /// <summary>Some probe gives a fit of the whole game, and not only of each agent's answer to its own intervention.</summary>
    public bool CanFitWholeGame => !TriesDiagonal || !IsProbeDisturbed || SuitsHolds || HasDenseFallback;

    public bool PlaysPositiveProbes => IsProbedInLockStep && !FitsCouplingFirst;

    public bool FitsAfterVoidProbes => Options.Bounds is not null && (Agents <= MostFittedAfterVoidProbes || HasDenseFallback);

    private bool IsProbedInLockStep => Options.Timing is { DisturbsProbe: false };

    /// <summary>Diagonal gains are certified for the timing, and method auto chooses by it.</summary>
    public static bool UsesTiming(DesignOptions options) =>
        options is { Method: DesignMethod.Diagonal } or { Method: DesignMethod.Auto, Decay: null };
}
