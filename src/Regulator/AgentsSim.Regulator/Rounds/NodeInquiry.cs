namespace AgentsSim.Regulator.Rounds;

/// <summary>
/// How a regulator without an experimenter comes by the features for its <see cref="Facts"/>. Its brief has those of
/// the timing and the bounds. For the rest, each node says yes or no to what the certificates assume of the agents.
/// </summary>
internal static class NodeInquiry
{
    private const string Objection = "agents that, as their node reports, ";

    public static async Task<IReadOnlyList<PlayFeature>> FeaturesAsync(
        RegulatorSetup setup, IReadOnlyList<ControllerDesign> designs, NodeLinks nodes)
    {
        List<PlayFeature> features = [.. setup.Timing.Departures];
        List<string> allowed = [PlayFeature.LinearResponses];
        if (setup.Brief.Settings.Design.Bounds is not null)
        {
            features.Add(new(PlayFeature.Bounds, "bounded actions"));
            allowed.Add(PlayFeature.Bounds);
        }

        // Without a certificate at stake there is nothing to ask.
        ControllerDesign[] covering = [.. designs.Where(design => design.ReasonNotCovered(features) is null)];
        if (covering is [])
            return features;
        PlayFeature[] withMixedSigns = [.. features, new(PlayFeature.MixedSigns, "an agent with links of both signs")];
        bool allowsMixedSigns = covering.All(design => design.ReasonNotCovered(withMixedSigns) is null);
        if (allowsMixedSigns)
            allowed.Add(PlayFeature.MixedSigns);

        var question = new ConfirmAssumptions(nodes.Attempt, [.. allowed]);
        List<AssumptionsChecked> answers = await nodes.AskAllAsync<AssumptionsChecked>(question);
        if (answers.TrueForAll(answer => answer.Hold))
            return features;
        string fault = allowsMixedSigns ? "do not play best responses" : "have links of both signs or do not play best responses";
        return [.. features, new("objection", Objection + fault)];
    }
}
