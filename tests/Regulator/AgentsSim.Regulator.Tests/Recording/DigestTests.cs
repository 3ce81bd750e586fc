using AgentsSim.Core;
using AgentsSim.Regulator;
using AgentsSim.Regulator.Recording;
using CsCheck;

namespace AgentsSim.Analysis.Tests.Reports;

public sealed class DigestTests : IDisposable
{
    private readonly TempFolder temp = new();

    public void Dispose() => temp.Dispose();

    [Fact]
    public void Money_is_the_intervention_times_the_action_that_answers_it_within_an_episode()
    {
        RunDigest digest = Digest(
        [
            new(0, 0, Phase.Probe, [1, 1], [5, 5]),
            new(1, 0, Phase.Probe, [2, 3], null),
            new(2, 1, Phase.Steer, [9, -10], [1, -2]),
            new(3, 1, Phase.Steer, [4, 1], [3, 0.5]),
            new(4, 1, Phase.Steer, [2, -6], null),
        ]);
        Assert.Equal([0, 25], digest.Probe.Select(frame => frame.Paid));
        Assert.Equal([0, 2, 3], digest.Steer.Select(frame => frame.Paid));
        Assert.Equal([0, 2, 5], digest.Steer.Select(frame => frame.PaidSoFar));
        Assert.Equal([10, 4, 6], digest.Steer.Select(frame => frame.Error));
        Assert.Equal([2, -6], digest.LastActions);
        Assert.Equal([3, 0.5], digest.LastInterventions);
        Assert.Equal(3, digest.Opening.Count);
    }

    [Fact]
    public void A_long_run_is_thinned_but_keeps_its_ends_and_both_sides_of_an_oscillation()
    {
        RunDigest digest = Digest([.. Enumerable.Range(0, 20_000).Select(k => new RoundRecord(k, 0, Phase.Steer, [k % 2], [1]))]);
        Assert.InRange(digest.Steer.Count, 334, 1001);
        Assert.Equal((0, 19_999), (digest.Steer[0].Step, digest.Steer[^1].Step));
        Assert.Equal([0, 1, 0, 1], digest.Steer.Take(4).Select(frame => frame.Error));
        Assert.Equal(10_000, digest.Steer[^1].PaidSoFar);
    }

    [Fact]
    public void A_checkpoint_does_not_grow_with_the_rounds()
    {
        using TrajectoryRecorder recorder = Rounds.Open(temp.Path, RecordKind.Summary, 3);
        long round = 0;
        int SizeAt(int rounds)
        {
            for (; round < rounds; round++)
                recorder.Write(new(round, 0, Phase.Steer, [1, 2, 3], [1, 2, 3]));
            return recorder.Checkpoint().Length;
        }
        Assert.Equal(SizeAt(3000), SizeAt(81_000));
    }

    [Fact]
    public void Extremes_of_many_agents_are_exact_and_percentiles_are_close()
    {
        double[] values = [.. Enumerable.Range(0, 100_000).Select(n => (n % 100) / 100.0)];
        (values[777], values[54_321]) = (-5, 8);
        var section = new CrossSection(values.Length);
        double[] reduced = section.Of(values);
        Assert.Equal((-5, 8), (reduced[CrossSection.Least], reduced[CrossSection.Greatest]));
        Assert.Equal(0.1, reduced[CrossSection.Low], 0.06);
        Assert.Equal(0.5, reduced[CrossSection.Median], 0.06);
        Assert.Equal(0.9, reduced[CrossSection.High], 0.06);
        Assert.Equal(section.Sampled.Select(agent => values[agent]), reduced[CrossSection.FirstSample..]);
    }

    private RunDigest Digest(List<RoundRecord> rounds) =>
        JsonFile.Read<RunDigest>(Rounds.Record(temp.Path, RecordKind.Summary, rounds).Digest);

    [Fact]
    public void A_small_sections_figures_are_those_of_its_sorted_values()
    {
        Gen.Int[-9, 9].Select(value => (double)value).Array[1, 70].SampleSeeded(values =>
        {
            double[] sorted = [.. values.Order()], shares = [0, 0.1, 0.5, 0.9, 1];
            Assert.Equal(
                shares.Select(share => sorted[(int)Math.Round(share * (values.Length - 1))]),
                new CrossSection(values.Length).Of(values)[..CrossSection.FirstSample]);

            values[values.Length / 2] = double.NaN;
            Assert.True(double.IsNaN(CrossSection.Largest(new CrossSection(values.Length).Of(values))));
        }, count: 200);
    }
}
