namespace AgentsSim.Design.Identification;

/// <summary>The regulator's model of play in the agents' own time, where no lag is negative.</summary>
/// <param name="Responses">How each agent revises.</param>
/// <param name="ObservationDelays">How late each agent's action is seen, as far as the log shows.</param>
/// <param name="Activation">The share of rounds in which each agent revises.</param>
internal sealed record DelayedPlay(Response[] Responses, int[] ObservationDelays, double[] Activation)
{
    public int Agents => Responses.Length;

    public bool EveryoneRevises => Activation.All(share => share == 1);

    public string ActivationInWords => $"{Math.Min(99, Math.Round(100 * Activation.Average()))}%";

    public CoveredTiming Timing => CoveredTiming.Logged(
        DelayRange.Of(
            Responses.SelectMany((response, agent) => response.Actions.Where(tap => tap.Source != agent)).Select(tap => tap.Lag)),
        DelayRange.Of(Responses.SelectMany(response => response.Interventions).Select(tap => tap.Lag)),
        DelayRange.Of(ObservationDelays));

    /// <summary>
    /// The play behind responses as the regulator saw them, with the shortest observation delays, from
    /// <paramref name="atLeast"/> up, under which no agent acts on the future. Null if there are none.
    /// </summary>
    public static DelayedPlay? Behind(Response[] seen, int[] atLeast, double[] activation)
    {
        int[] late = [.. atLeast];
        for (bool raised = true; raised;)
        {
            raised = false;
            for (int agent = 0; agent < seen.Length; agent++)
            {
                if (seen[agent].Interventions.Any(tap => tap.Lag < late[agent]))
                    return null;
                foreach (Tap tap in seen[agent].Actions.Where(tap => late[tap.Source] < late[agent] - tap.Lag))
                    (late[tap.Source], raised) = (late[agent] - tap.Lag, true);
            }
        }
        return new([.. seen.Select((response, agent) => response with
        {
            Actions = [.. response.Actions.Select(tap => tap with { Lag = tap.Lag - late[agent] + late[tap.Source] })],
            Interventions = [.. response.Interventions.Select(tap => tap with { Lag = tap.Lag - late[agent] })],
        })], late, activation);
    }

    /// <summary>The play of a model without delays.</summary>
    public static DelayedPlay Undelayed(FittedModel model)
    {
        Tap[][] actions = SparseRows.Of(model.ActionLags[0]), interventions = SparseRows.Of(model.InterventionLags[0]);
        return new([.. model.Constant.Select((constant, agent) => new Response(actions[agent], interventions[agent], constant))],
            new int[actions.Length], [.. actions.Select(_ => 1.0)]);
    }

    /// <summary>The response averaged over whether the agent revises.</summary>
    public Response Expected(int agent)
    {
        (Response response, double share) = (Responses[agent], Activation[agent]);
        IEnumerable<Tap> Scaled(Tap[] taps) => taps.Select(tap => tap with { Weight = share * tap.Weight });
        return share == 1 ? response
            : new([.. Scaled(response.Actions), new(agent, 0, 1 - share)], [.. Scaled(response.Interventions)],
                share * response.Constant);
    }

    /// <summary>u*: the interventions under which the target is everyone's best response.</summary>
    public double[] InterventionsHolding(double[] target) => [.. Responses.Select((response, agent) =>
        (target[agent] - response.Constant - response.Actions.Sum(tap => tap.Weight * target[tap.Source]))
        / response.Sensitivity)];

    /// <summary>The expected next observation, from observations and interventions up to now.</summary>
    public FittedModel AsObserved()
    {
        int SeenLag(int agent, Tap tap) => tap.Lag + ObservationDelays[agent] - ObservationDelays[tap.Source];
        int OldestAction(Response response, int agent) => response.Actions.Select(tap => SeenLag(agent, tap)).Append(0).Max();
        int OldestIntervention(Response response, int agent) =>
            response.Interventions.Max(tap => tap.Lag) + ObservationDelays[agent];
        int actionLags = 1 + Responses.Select(OldestAction).Max();
        int interventionLags = 1 + Responses.Select(OldestIntervention).Max();
        int width = (Agents * (actionLags + interventionLags)) + 1;

        // A forecast weighs [actions by lag; interventions by lag; 1]. Actions that have not been seen yet are forecast in turn.
        Dictionary<(int, int), double[]> known = [];
        double[] Forecast(int agent, int further)
        {
            if (known.TryGetValue((agent, further), out double[]? forecast))
                return forecast;
            Response response = Expected(agent);
            forecast = new double[width];
            forecast[^1] = response.Constant;
            foreach (Tap tap in response.Interventions)
                forecast[((actionLags + tap.Lag + ObservationDelays[agent] - further) * Agents) + agent] += tap.Weight;
            foreach (Tap tap in response.Actions)
            {
                int lag = SeenLag(agent, tap) - further;
                if (lag >= 0)
                    forecast[(lag * Agents) + tap.Source] += tap.Weight;
                else
                    Spans.Add(forecast, tap.Weight, Forecast(tap.Source, -lag - 1));
            }
            return known[(agent, further)] = forecast;
        }

        Matrix<double> all =
            Matrix<double>.Build.DenseOfRowArrays(Enumerable.Range(0, Agents).Select(agent => Forecast(agent, 0)));
        Matrix<double>[] Blocks(int first, int count) =>
            [.. Enumerable.Range(first, count).Select(block => all.Block(0, Agents, block * Agents, Agents).ToMatrix())];
        return new(Blocks(0, actionLags), Blocks(actionLags, interventionLags), all.Column(width - 1).ToArray());
    }
}
