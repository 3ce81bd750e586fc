using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace AgentsSim.Agents.Packed;

/// <summary>
/// Works out <see cref="AgentStep.Aggregate"/> for consecutive agents that all read one board. Four agents with the same number
/// of links are summed at once, one in each lane of a vector, and their links are stored in the order in which that reads them.
/// Each sum is still taken in link order, and each product is rounded before it is added, so the bits are those of the plain sum.
/// </summary>
internal sealed class LinkSums
{
    private const int Lanes = 4;

    private readonly BlockAgents agents;
    private readonly int[] slots;
    private readonly int from;
    private readonly Team[] teams;
    private readonly int[] leftOver;

    // For one team after another, its members' first links, then their second links, and so on.
    private readonly Four[] teamSlots;
    private readonly Vector256<double>[] teamWeights;

    /// <summary>
    /// For <paramref name="count"/> agents of a block, starting at place <paramref name="from"/>. <paramref name="slots"/> says for
    /// each of the node's links where on a board its source is.
    /// </summary>
    public LinkSums(BlockAgents agents, int[] slots, int from, int count)
    {
        this.agents = agents;
        this.slots = slots;
        this.from = from;
        List<Team> formed = [];
        List<int> rest = [];
        foreach (IGrouping<int, int> sameDegree in Enumerable.Range(0, count).GroupBy(agent => WeightsOf(agent).Length))
        {
            ReadOnlySpan<int> waiting = sameDegree.ToArray();
            for (; waiting.Length >= Lanes; waiting = waiting[Lanes..])
                formed.Add(new(new(waiting[0], waiting[1], waiting[2], waiting[3]), Degree: sameDegree.Key));
            rest.AddRange(waiting);
        }
        teams = [.. formed];
        leftOver = [.. rest];
        teamSlots = new Four[formed.Sum(team => team.Degree)];

        // With one weight for all links, two thirds of their memory need not be read.
        teamWeights = agents.CommonWeight is null ? new Vector256<double>[teamSlots.Length] : [];
        CopyLinks();
    }

    /// <summary>Takes the links as they are now. To be called after an event has changed a weight.</summary>
    public void CopyLinks()
    {
        int at = 0;
        foreach ((Four members, int degree) in teams)
        {
            ReadOnlySpan<int> a = SlotsOf(members.A), b = SlotsOf(members.B), c = SlotsOf(members.C), d = SlotsOf(members.D);
            for (int link = 0; link < degree; link++, at++)
            {
                teamSlots[at] = new(a[link], b[link], c[link], d[link]);
                if (teamWeights.Length > 0)
                    teamWeights[at] = WeightsOf(members, link);
            }
        }
    }

    public void Sum(double[] board, Span<double> sums)
    {
        if (agents.CommonWeight is { } weight)
            SumTeams(weight, board, sums);
        else
            SumTeams(board, sums);
        foreach (int agent in leftOver)
            sums[agent] = SumOne(SlotsOf(agent), WeightsOf(agent), board);
    }

    private static double SumOne(ReadOnlySpan<int> slots, ReadOnlySpan<double> weights, double[] board)
    {
        double sum = 0;
        for (int link = 0; link < slots.Length; link++)
            sum += weights[link] * board[slots[link]];
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumTeams(double weight, ReadOnlySpan<double> board, Span<double> sums)
    {
        Vector256<double> weights = Vector256.Create(weight);
        ReadOnlySpan<Four> ahead = teamSlots;
        foreach (ref readonly Team team in teams.AsSpan())
        {
            Vector256<double> sum = Vector256<double>.Zero;
            foreach (ref readonly Four sources in ahead[..team.Degree])
                sum += weights * sources.Read(board);
            team.Members.Write(sum, sums);
            ahead = ahead[team.Degree..];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumTeams(ReadOnlySpan<double> board, Span<double> sums)
    {
        int at = 0;
        foreach (ref readonly Team team in teams.AsSpan())
        {
            ReadOnlySpan<Four> sources = teamSlots.AsSpan(at, team.Degree);
            ReadOnlySpan<Vector256<double>> weights = teamWeights.AsSpan(at, sources.Length);
            Vector256<double> sum = Vector256<double>.Zero;
            for (int link = 0; link < sources.Length; link++)
                sum += weights[link] * sources[link].Read(board);
            team.Members.Write(sum, sums);
            at += sources.Length;
        }
    }

    private ReadOnlySpan<int> SlotsOf(int agent) => slots.AsSpan(agents.LinksOf(from + agent));

    private ReadOnlySpan<double> WeightsOf(int agent) => agents.WeightsOf(from + agent);

    private Vector256<double> WeightsOf(Four members, int link) => Vector256.Create(
        WeightsOf(members.A)[link], WeightsOf(members.B)[link], WeightsOf(members.C)[link], WeightsOf(members.D)[link]);

    /// <summary>Four agents that each have <paramref name="Degree"/> links.</summary>
    private readonly record struct Team(Four Members, int Degree);

    /// <summary>An index for each lane of a vector.</summary>
    private readonly record struct Four(int A, int B, int C, int D)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector256<double> Read(ReadOnlySpan<double> values) => Vector256.Create(values[A], values[B], values[C], values[D]);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Write(Vector256<double> lanes, Span<double> values)
        {
            values[A] = lanes[0];
            values[B] = lanes[1];
            values[C] = lanes[2];
            values[D] = lanes[3];
        }
    }
}
