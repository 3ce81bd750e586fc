using AgentsSim.Analysis.Live;
using AgentsSim.Analysis.Reports;
using AgentsSim.Regulator;
using AgentsSim.Regulator.Recording;

namespace AgentsSim.Analysis.Tests;

public class LiveEndingTests
{
    [Theory]
    [InlineData(true, "Guaranteed:", Tone.Good, Tone.Good)]
    [InlineData(false, "The run is not guaranteed.", Tone.Warning, Tone.Plain)]
    [InlineData(null, "The guarantee was not checked.", Tone.Warning, Tone.Plain)]
    public void A_self_tuning_run_ends_in_green_only_if_guaranteed(bool? guaranteed, string headline, Tone verdict, Tone play)
    {
        var summary = new RunSummary { Status = RunStatus.Converged, SelfTuning = true, Guaranteed = guaranteed };

        var ending = LiveEnding.Of(summary, VerdictWords.OfRun(summary, design: null));

        Assert.Equal((headline, verdict, play), (ending.Verdict.Headline, ending.Verdict.Tone, ending.Outcome.Tone));
    }
}
