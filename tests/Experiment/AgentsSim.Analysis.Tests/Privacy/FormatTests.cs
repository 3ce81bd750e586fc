using AgentsSim.Analysis.Privacy.Audits;
using AgentsSim.Analysis.Privacy.Demonstrations;
using AgentsSim.Analysis.Privacy.Masks;
using AgentsSim.Core;
using AgentsSim.Regulator.Recording;
using AgentsSim.Scenarios;

namespace AgentsSim.Analysis.Tests.Privacy;

public class FormatTests
{
    private static readonly RunFolder Saved = new(Repository.PathOf("tests/Experiment/AgentsSim.Analysis.Tests/Privacy/Fixtures/v1"));

    [Fact]
    public void An_audit_and_a_demonstration_of_version_1_still_open()
    {
        AuditRecord audit = JsonFile.Read<AuditRecord>(Saved.Audit);
        Assert.Equal(2, audit.Estimate.Q[1], 1e-12);
        Assert.Equal(new LinkScore(2, 2, 0), audit.Links);

        DemonstrationRecord demonstration = JsonFile.Read<DemonstrationRecord>(DemonstrationRecord.PathIn(Saved.Root));
        Assert.Equal(["unmasked", "ε = 1"], demonstration.Levels.Select(level => level.Label));
        Assert.Equal(audit.MeanError, demonstration.Levels[1].Trials[0].MeanError);
    }

    [Fact]
    public void A_run_of_version_1_would_resume_with_the_masks_that_it_had() => Assert.Equal(
        JsonFile.Read<PrivacyRecord>(Saved.Privacy).InterventionShift,
        PrivacyRecord.Of(ResolvedScenario.Read(Saved.Scenario)).InterventionShift);
}
