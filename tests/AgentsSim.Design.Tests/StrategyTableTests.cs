using AgentsSim.Design.Strategies;
using AgentsSim.Design.Tests.Support;

namespace AgentsSim.Design.Tests;

/// <summary>The table of strategies says what the manual's table of guarantees says, on both sides of every threshold.</summary>
public class StrategyTableTests
{
    private const CertificateKind None = CertificateKind.None, Papers = CertificateKind.Papers;

    private static readonly Dictionary<string, TimingBounds[]> Timings = new()
    {
        ["Lock step"] = [new() { WhileProbing = true }, new()],
        ["Inertia alone"] = [new() { Inertia = 0.3, WhileProbing = true }],
        ["Constant delays of up to D rounds"] =
            [new() { NeighborDelay = 1, WhileProbing = true }, new() { InterventionDelay = 6, WhileProbing = true }],
        ["Random activation"] = [new() { Activation = 0.5, Chances = [0.5], WhileProbing = true }],
        ["Loss, delays drawn per message, agents that take turns, delay with activation"] =
        [
            new() { Loss = 0.2, WhileProbing = true },
            new() { NeighborDelay = 2, VaryingDelays = true, WhileProbing = true },
            new() { Activation = 0.01, WhileProbing = true },
            new() { Activation = 0.5, InterventionDelay = 1, WhileProbing = true },
        ],
        ["steering: Random activation"] = [new() { Activation = 0.5, Chances = [0.5] }],
        ["steering: Any other of the above"] = [new() { Inertia = 0.3 }, new() { NeighborDelay = 1 }, new() { Loss = 0.2 }],
    };

    // Each stands beside its successor: 100 agents, N(3D + 2) = 2,500 for both delays, and the two dense limits.
    private static readonly int[] Sizes = [2, 100, 101, 125, 126, 500, 501, 1500, 1501, 3000, 3001, 1_000_000];

    [Fact]
    public void Every_cell_of_the_manual_is_what_the_table_gives()
    {
        Dictionary<string, string[]> manual = ManualRows();

        // These are refused by the certificates' assumptions, whichever row made the design.
        Assert.True(manual.Remove(
            "either: Observation delays drawn per message; exponential, lognormal or Pareto delays; loss in bursts; free mode"));
        Assert.Equal(Timings.Keys.Order(), manual.Keys.Order());
        var cases =
            from row in manual
            from timing in Timings[row.Key]
            from agents in Sizes
            from hasBudget in new[] { false, true }
            select (row.Key, Cells: row.Value, timing, agents, hasBudget);
        Assert.All(cases, each =>
        {
            var options = new DesignOptions { Timing = each.timing, Budget = each.hasBudget ? new([], []) : null };
            var situation = new Situation(each.agents, options);

            // A machine with little memory has lower dense limits.
            bool isDense = each.agents <= (each.hasBudget ? 1500 : 3000);
            if (isDense && SizeLimits.Obstacle(each.agents, options) is { } limit
                && limit.Contains("machine", StringComparison.Ordinal))
                return;
            string weakCell = each.Cells[each.agents <= 100 ? 0 : 1];
            string otherCell = each.Cells[2] == "The same" ? each.Cells[1] : each.Cells[2];
            Assert.Equal(Promised(weakCell, each.agents, isDense, each.timing), Sought(situation, isWeak: true));
            Assert.Equal(Promised(otherCell, each.agents, isDense, each.timing), Sought(situation, isWeak: false));
        });
    }

    [Fact]
    public void Every_row_is_reached_and_every_plan_ends_in_gains_or_a_refusal()
    {
        Situation[] situations =
        [
            .. from timing in Timings.Values.SelectMany(each => each).Append(null)
               from agents in Sizes
               from method in Enum.GetValues<DesignMethod>()
               from maxDelay in new[] { 0, 2 }
               from knowsLinks in agents <= 3001 ? new[] { false, true } : [false]
               from bounds in new[] { null, new ActionBounds([], []) }
               let network = knowsLinks ? new KnownNetwork(new int[agents + 1], [], null) : null
               select new Situation(
                   agents, new() { Timing = timing, Method = method, MaxDelay = maxDelay, Network = network, Bounds = bounds }),
            new(500, new() { Timing = new(), Network = Complete(500) }),
        ];

        Assert.All(StrategyTable.Rows, row => Assert.Contains(situations, each => row.Applies(each)));
        Assert.All(situations, each =>
        {
            IReadOnlyList<Strategy> rows = new DesignPlan(each).Rows;
            Assert.IsAssignableFrom<ISizedMethod>(rows[^1].MethodIn(each));
            Assert.Contains(rows, row => row.Probe(each) is not null);
        });
    }

    [Theory]
    [InlineData(0.5, true, DesignMethod.Auto, ProbeKind.Holds)]
    [InlineData(1.5, true, DesignMethod.Auto, ProbeKind.Holds, ProbeKind.Random)]
    [InlineData(0.5, false, DesignMethod.Auto, ProbeKind.Random)]
    [InlineData(0.5, false, DesignMethod.Diagonal, ProbeKind.Positive)]
    [InlineData(1.02, false, DesignMethod.Diagonal, ProbeKind.Positive, ProbeKind.Estimating)]
    public void Episodes_name_their_probe_and_a_log_without_names_gives_the_same_design(
        double radius, bool whileProbing, DesignMethod method, params ProbeKind[] probes)
    {
        var timing = new TimingBounds { Activation = 0.8, Chances = [0.8], WhileProbing = whileProbing };
        var options = new DesignOptions { Method = method, Timing = timing };
        KnownGame game = KnownGame.Random(4, radius);
        (ControllerDesign named, ProbeLog log) = new RandomPlay(game, timing).Design(options);
        ProbeLog unnamed = log with { Episodes = [.. log.Episodes.Select(episode => episode with { Probe = null })] };

        Assert.Equal(probes, log.Episodes.Select(episode => episode.Probe.Value).Distinct());
        Assert.Equal(named.Kz, Designer.Design(unnamed, game.Target, options).Kz);
    }

    // Links that cost more to use than to ignore.
    private static KnownNetwork Complete(int agents) => new(
        [.. Enumerable.Range(0, agents + 1).Select(agent => agent * (agents - 1))],
        [.. Enumerable.Range(0, agents).SelectMany(agent => Enumerable.Range(0, agents).Where(other => other != agent))],
        null);

    // A weakly coupled game stops at the first row that is probed for. Any other fails every bound on the coupling.
    private static CertificateKind Sought(Situation situation, bool isWeak) => new DesignPlan(situation).Rows
        .First(row => row.Probe(situation) is not null && (isWeak || row.Certificate != CertificateKind.SmallGain)).Certificate;

    private static CertificateKind Promised(string cell, int agents, bool isDense, TimingBounds timing) => cell.TrimEnd('¹') switch
    {
        "None" => None,
        "The paper's" => Papers,
        "Diagonal" => CertificateKind.SmallGain,
        "The paper's; beyond the dense limits, diagonal" => isDense ? Papers : CertificateKind.SmallGain,
        "The paper's, up to the dense limits" => isDense ? Papers : None,
        "For those delays, if N(3D + 2) ≤ 2,500" =>
            (long)agents * ((3 * timing.LongestDelay) + 2) <= 2500 ? CertificateKind.ForDelays : None,
        "Mean square, up to 100 agents" => agents <= 100 ? CertificateKind.MeanSquare : None,
        "Mean square, up to the dense limits" => isDense ? CertificateKind.MeanSquare : None,
        _ => throw new InvalidDataException($"The manual has a new kind of cell: {cell}"),
    };

    private static Dictionary<string, string[]> ManualRows()
    {
        Dictionary<string, string[]> rows = [];
        string section = "";
        IEnumerable<string> lines = File.ReadLines(Repository.PathOf("docs/guarantees.md"))
            .SkipWhile(line => !line.StartsWith("| Timing |", StringComparison.Ordinal)).Skip(2).TakeWhile(line => line != "");
        foreach (string[] cells in lines.Select(line => line.Split('|', StringSplitOptions.TrimEntries)[1..^1]))
        {
            if (cells[0].Contains("during: steering", StringComparison.Ordinal))
                section = "steering: ";
            else if (cells[0].Contains("Either way", StringComparison.Ordinal))
                section = "either: ";
            else if (cells[1] != "")
                rows.Add(section + cells[0], cells[1..]);
        }
        return rows;
    }
}
