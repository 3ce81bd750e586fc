namespace AgentsSim.Hosting.Cluster.Launching;

/// <summary>A node's reports, on the pipe to the launcher. The first numbers are the kind, the attempt and the node.</summary>
internal static class ReportMessages
{
    private const int Joined = 0;
    private const int Played = 1;
    private const int Save = 2;
    private const int Ended = 3;

    public static PipeMessage Of(NodeReport report)
    {
        PipeMessage With(int kind, long[] numbers, double[][] rows) =>
            new(PipeKind.Report, "", [kind, report.Attempt, report.Node, .. numbers], rows);
        switch (report)
        {
            case NodeReport.Joined joined:
                return With(Joined, joined.ResumeFrom is { } round ? [round] : [], []);
            case NodeReport.Played played:
                RoundMarks marks = played.Marks;
                return With(
                    Played, [played.Round, marks.InformedAsOf, marks.LastEvent, marks.EventsAhead ? 1 : 0],
                    played.Interventions is { } issued ? [played.Actions, issued, played.Prices] : [played.Actions]);
            case NodeReport.Save save:
                return With(Save, [save.Round, save.Keep], []);
            case NodeReport.Ended { FreePlay: { Agents: var agents } free }:
                double[] seconds =
                [
                    free.Seconds, agents.NeighborMean, agents.NeighborMax, agents.InterventionMean, agents.InterventionMax,
                    free.ObservationMean, free.ObservationMax,
                ];
                return With(Ended, [agents.Turns, free.Observations], [seconds]);
            default:
                return With(Ended, [], []);
        }
    }

    public static NodeReport ReportIn(PipeMessage message)
    {
        long attempt = message.Numbers[1];
        int node = (int)message.Numbers[2];
        long[] numbers = message.Numbers[3..];
        double[][] rows = message.Rows;
        switch (message.Numbers[0])
        {
            case Joined:
                return new NodeReport.Joined(attempt, node, numbers is [long round] ? round : null);
            case Played:
                var marks = new RoundMarks((int)numbers[1], (int)numbers[2], numbers[3] == 1);
                return new NodeReport.Played(attempt, node, (int)numbers[0], rows[0], rows.ElementAtOrDefault(1), marks)
                {
                    Prices = rows.ElementAtOrDefault(2) ?? [],
                };
            case Save:
                return new NodeReport.Save(attempt, node, numbers[0], numbers[1]);
            case Ended when rows is [double[] seconds]:
                var agents = new FreePlayStopped(attempt, node, numbers[0], seconds[1], seconds[2], seconds[3], seconds[4]);
                return new NodeReport.Ended(attempt, node, new(seconds[0], agents, numbers[1], seconds[5], seconds[6]));
            default:
                return new NodeReport.Ended(attempt, node, FreePlay: null);
        }
    }
}
