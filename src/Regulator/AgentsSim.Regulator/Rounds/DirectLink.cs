using AgentsSim.Regulator.Policies;

namespace AgentsSim.Regulator.Rounds;

/// <summary>Calls a policy on the conductor's own thread.</summary>
internal sealed class DirectLink(IPolicy policy, IProgress<ProgressReport>? progress, CancellationToken cancel) : IRegulatorLink
{
    public ValueTask<Decision> DecideAsync(Observation seen) => new(policy.Decide(seen));

    public ValueTask<Decision> AnswerAsync(RunPhase phase) => new(policy.Answer(phase));

    public Task<DesignResult?> DesignAsync()
    {
        try
        {
            return Task.FromResult<DesignResult?>(policy.Design(progress, cancel));
        }
        catch (OperationCanceledException)
        {
            return Task.FromResult<DesignResult?>(null);
        }
    }
}
