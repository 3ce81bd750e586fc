namespace AgentsSim.Design.Methods;

/// <summary>The responses x(k+1) = c + Mx(k) + Bu(k) on a declared network, fitted agent by agent. B is diagonal.</summary>
internal sealed class NetworkFit
{
    // A small model is as easy to read and to export as that of any other design.
    private const int MostDenseAgents = 200;

    private const int AgentsPerPiece = 64;

    private NetworkFit(AgentResponse[] agents)
    {
        Agents = agents;
        int[] starts = new int[agents.Length + 1];
        for (int n = 0; n < agents.Length; n++)
            starts[n + 1] = starts[n] + agents[n].Heard.Length;
        Coupling = new(starts, [.. agents.SelectMany(each => each.Heard)], [.. agents.SelectMany(each => each.Couplings)]);
        CouplingErrors = Coupling with { Weights = [.. agents.SelectMany(each => each.CouplingErrors)] };
    }

    public AgentResponse[] Agents { get; }

    /// <summary>M, with an entry for each link and each agent's own last action.</summary>
    public CompressedRows Coupling { get; }

    public CompressedRows CouplingErrors { get; }

    public CompressedRows Response => CompressedRows.OfDiagonal(Each(agent => agent.Response.Value));

    public double Residual => Agents.Max(agent => agent.Residual.Value);

    public bool IsSmall => Agents.Length <= MostDenseAgents;

    public FittedModel Model => IsSmall
        ? new([Coupling.ToDense()], [Response.ToDense()], Each(agent => agent.Constant.Value))
        : new([Coupling.ToMatrix()], [Response.ToMatrix()], Each(agent => agent.Constant.Value));

    /// <exception cref="DesignException">The log is too short or not exciting.</exception>
    public static NetworkFit Of(DesignRequest request)
    {
        KnownNetwork network = request.Options.Network!;
        Transition[] rounds = Transition.Of(request.Log);
        SparseNeeds.RequireEnough(request, rounds);
        request.Report("fitting the log on the declared network");

        var agents = new AgentResponse?[request.Agents];
        double operations = 10.0 * rounds.Length * SparseNeeds.Effort(network);
        Workers.Run((agents.Length + AgentsPerPiece - 1) / AgentsPerPiece, Workers.For(operations), piece =>
        {
            int end = Math.Min(agents.Length, (piece + 1) * AgentsPerPiece);
            for (int n = piece * AgentsPerPiece; n < end && !request.Cancel.IsCancellationRequested; n++)
                agents[n] = FitAgent(request with { Cancel = default }, rounds, n);
        });
        request.Cancel.ThrowIfCancellationRequested();

        int[] undetermined = [.. Enumerable.Range(0, agents.Length).Where(n => agents[n] is null)];
        return undetermined.Length == 0 ? new(agents!) : throw SparseNeeds.Unexciting(request, undetermined);
    }

    public double[] Each(Func<AgentResponse, double> value) => Array.ConvertAll(Agents, agent => value(agent));

    /// <summary>The unit of each agent's action: how far probing moved it, or 1 where it did not.</summary>
    public double[] Units() => Each(agent => double.IsNormal(agent.Moved) ? agent.Moved : 1);

    private static AgentResponse? FitAgent(DesignRequest request, Transition[] rounds, int agent)
    {
        KnownNetwork network = request.Options.Network!;
        (Transition[] linear, Transition[] cutOff) = (rounds, []);
        if (request.Options.Bounds is { } bounds)
        {
            linear = Array.FindAll(rounds, round => !bounds.Holds(agent, round.Next[agent]));
            cutOff = Array.FindAll(rounds, round => bounds.Holds(agent, round.Next[agent]));
            if (!SparseNeeds.HasEnough(linear, network.Unknowns(agent)))
                return null;
        }
        AgentResponse? response = AgentRegression.Of(network, agent, linear, request.Cancel)?.Response(request, cutOff);
        return response is { UStar.Value: var uStar } && double.IsFinite(uStar) ? response : null;
    }
}
