using OxyPlot;

namespace AgentsSim.Analysis.Reports;

/// <summary>The pictures that an audit and the demonstration share.</summary>
internal static class PrivacyPictures
{
    public const string NetworkCaption =
        "An arrow from m to n is the coupling wₙPₙₘ: wider with its size, and red if it is negative.";

    private const int MostPoints = 300;

    public static Picture TrueNetwork(Game truth, NetworkLayout layout) =>
        NetworkPicture.Draw("true-network", "True network", truth.Network.WithRowsScaled(truth.W), layout);

    public static Network? InferredNetwork(AuditRecord audit)
    {
        if (audit.Estimate is not { Neighbors: { } neighbors, Coupling: { } coupling })
            return null;
        var builder = new NetworkBuilder();
        for (int agent = 0; agent < neighbors.Length; agent++)
        {
            foreach (int source in neighbors[agent])
                builder.Add(source, agent, coupling[agent][source]);
        }
        return builder.Build(audit.Names);
    }

    public static Picture AgainstTruth(
        string name, Parameter parameter, Game truth, IEnumerable<(string Label, AuditRecord Audit)> audits)
    {
        var chart =
            new Chart(name, $"True and inferred {parameter.Name}", $"true {parameter.Name}", $"inferred {parameter.Name}");
        foreach ((int index, (string label, AuditRecord audit)) in audits.Index())
        {
            DataPoint[] points = [.. parameter.Values(truth, audit.Estimate!).Take(MostPoints)
                .Select(pair => new DataPoint(pair.True, pair.Inferred))];
            IEnumerable<DataPoint> diagonal = points.Select(point => point.X).Order().Select(x => new DataPoint(x, x));
            if (index == 0)
                chart.Line("exact", diagonal, Palette.Muted, LineStyle.Dash, width: 1);
            // The first audit's points are rings, so that the others do not cover them.
            chart.Points(label, points, Palette.Series(index), size: index == 0 ? 5.5 : 3, hollow: index == 0);
        }
        return chart.Draw();
    }

    public static Picture Growth(
        string name, IEnumerable<(string Label, AuditRecord Audit, Parameter Parameter)> lines, string of = "")
    {
        var chart = new Chart(
            name, "The error as the log grows", new("rounds of the log") { Log = true },
            new("largest error" + of) { Log = true });
        foreach ((int index, (string label, AuditRecord audit, Parameter parameter)) in lines.Index())
        {
            DataPoint[] points =
                [.. audit.Growth.Select(point => new DataPoint(point.Rounds, parameter.Error(point.Error) ?? double.NaN))];
            chart.Line(label, points, Palette.Series(index)).Points(null, points, Palette.Series(index), size: 2.5);
        }
        return chart.Draw();
    }
}
