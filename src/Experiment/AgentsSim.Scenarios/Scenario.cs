using AgentsSim.Core;
using AgentsSim.Design;
using AgentsSim.Games;
using AgentsSim.Protocol.Settings;
using AgentsSim.Regulator;

namespace AgentsSim.Scenarios;

/// <summary>A checked scenario with every draw made and every target worked out.</summary>
public sealed record Scenario(long Seed, Game Game, RegulatorSettings Regulator)
{
    public const int FormatVersion = 1;
    public const int MaxRounds = 1_000_000_000;
    public const string StartKey = "game.x0";
    public const string TargetKey = "regulator.target";

    private const string MaskedFormula = "The masks hide q, w and d alone, not game.response or game.parameters. " +
        "Their regret is that of the built-in payoff, which another response need not maximize.";

    /// <summary>Wide enough for any study, and narrow enough that no mask overflows.</summary>
    public static Bounds Epsilons { get; } = new(1e-9, 1e12);

    public SteerSettings Steer { get; init; } = new();
    public Timing Timing { get; init; } = new();
    public GameEvents Events { get; init; } = GameEvents.None;

    /// <summary>The file gave <c>max_delay</c>, even as 0, and so chose the design itself.</summary>
    public bool FixesMaxDelay { get; init; }

    public MaskSettings? Mask { get; init; }
    public SecretSource Secret { get; init; }

    /// <summary>Drawn anew by every load of a scenario that asks for one. Null for a saved run that has lost it.</summary>
    public byte[]? RandomSecret { get; init; }

    public bool HasRandomMasks => Mask is not null && Secret == SecretSource.Random;

    /// <summary>What the masks follow from; null if it is lost.</summary>
    public byte[]? MaskSecret => HasRandomMasks ? RandomSecret : Masking.SecretFromSeed(Seed);

    /// <summary>Which of game.q, game.w and game.d the seed has drawn. Noted only where there is a mask.</summary>
    public IReadOnlyList<string> DrawnFromSeed { get; init; } = [];

    public RecordKind Record { get; init; }

    /// <summary>The key <c>hosting</c>, as it was given.</summary>
    public HostingKind Hosting { get; init; }

    /// <summary>How the agents are hosted: never <see cref="HostingKind.Auto"/>.</summary>
    public HostingKind ChosenHosting => HostingChoice.For(Hosting, Timing.Mode, Game.Agents, Game.Network.Links);

    /// <summary>A title for reports.</summary>
    public string? Name { get; init; }

    /// <summary>A remark shown with the results, such as that a graph is a stand-in.</summary>
    public string? Description { get; init; }

    /// <summary>What the user should hear before the run: repaired links, a mask whose guarantee is void.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Which of <see cref="StartKey"/> and <see cref="TargetKey"/> were computed from the true parameters.</summary>
    public IReadOnlyList<string> FromTrueParameters { get; init; } = [];

    /// <summary>
    /// The regulator is told bounds on the timing if it has a use for them: for diagonal gains, or to choose a design.
    /// </summary>
    public Scenario WithTimingTold()
    {
        bool told = !FixesMaxDelay && Designer.UsesTiming(Regulator.Design);
        DesignOptions design = Regulator.Design with { Timing = told ? PublicTiming.Of(Timing, Game.Agents) : null };
        return this with { Regulator = Regulator with { Design = design } };
    }

    /// <summary>For sweeps and <c>serve</c>, which play many episodes and so take the faster hosting at any size.</summary>
    public Scenario PreferringPacked() =>
        Hosting == HostingKind.Auto && Timing.Mode != TimingMode.Free ? this with { Hosting = HostingKind.Packed } : this;

    /// <summary>The warnings that follow from the mask: the regulator sees the start and the target without one.</summary>
    public IEnumerable<string> MaskWarnings() => Mask is null
        ? []
        : FromTrueParameters.Select(key =>
            $"{key} is computed from the true parameters and the regulator sees it, so the masks' guarantee is void. " +
            "Give it as numbers.").Concat(Game.HasPayoffs ? [] : [MaskedFormula]);
}
