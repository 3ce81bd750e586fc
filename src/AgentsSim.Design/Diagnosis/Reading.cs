namespace AgentsSim.Design.Diagnosis;

/// <summary>One way to understand a log, and how well a game then fits it.</summary>
internal sealed record Reading(ProbeLog Log, ActionBounds? Bounds, CensoredFit Censored)
{
    // A better fit counts only if chance would give one like it less often than this.
    private const double Chance = 1e-5;

    public ResponseFit Fit => Censored.Fit;

    /// <summary>An agent answers its own intervention, and hardly the others', as in every network game.</summary>
    public bool IsGameLike
    {
        get
        {
            // In units of what each intervention varied on its own, and of what they all did to each agent.
            int n = Fit.Agents;
            double[] variation = Vectors.Of(n, agent => Math.Abs(Fit.Factor[1 + n + agent, 1 + n + agent]));
            double OwnShare(int agent)
            {
                double[] effects = Vectors.Of(n, other => Fit.Response[agent, other] * variation[other]);
                return effects[agent] * effects[agent] / Vectors.Dot(effects, effects);
            }
            return Vectors.Of(n, OwnShare).Average() > 0.5;
        }
    }

    public bool IsClose => Fit.IsExact || Log.FitsClosely(Vectors.Diagonal(Fit.Response), Censored.Residual);

    /// <summary>Whether this leaves at most a share of what the other does, by more than chance.</summary>
    public bool Improves(Reading other, double share)
    {
        double ratio = Censored.Residual / other.Censored.Residual;
        return !other.Fit.IsExact && (Fit.IsExact || (ratio <= share && Math.Pow(ratio, Censored.Freedom) <= Chance));
    }
}

/// <summary>A reading that explains a log better than the one before, with the cause and the fix in words.</summary>
internal sealed record Finding(Reading Reading, string Words);
