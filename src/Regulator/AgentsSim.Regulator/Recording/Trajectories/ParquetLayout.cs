using Parquet;
using Parquet.Schema;

namespace AgentsSim.Regulator.Recording;

/// <summary>
/// The long layout of <c>trajectory.parquet</c>: a row for each round
/// and agent, and whole rounds in a row group.
/// </summary>
internal static class ParquetLayout
{
    private const int FormatVersion = 1;

    private const string VersionKey = "format_version";
    private const string AgentsKey = "agents";

    private static readonly DataField Round = new DataField<long>("round");
    private static readonly DataField Episode = new DataField<int>("episode");
    private static readonly DataField PhaseName = new DataField<string>("phase", nullable: false);
    private static readonly DataField Agent = new DataField<string>("agent", nullable: false);
    private static readonly DataField Action = new DataField<double>("action");
    private static readonly DataField Intervention = new DataField<double?>("intervention");
    private static readonly ParquetSchema Schema = new(Round, Episode, PhaseName, Agent, Action, Intervention);

    /// <summary>Adds the rounds as one row group to a stream that is empty or holds a whole Parquet file.</summary>
    public static async Task AppendAsync(Stream stream, IReadOnlyList<RoundRecord> rounds, ReadOnlyMemory<char>[] names)
    {
        await using ParquetWriter writer = await ParquetWriter.CreateAsync(Schema, stream, append: stream.Length > 0);
        writer.CustomMetadata = new Dictionary<string, string>
        {
            [VersionKey] = FormatVersion.ToString(CultureInfo.InvariantCulture),
            [AgentsKey] = names.Length.ToString(CultureInfo.InvariantCulture),
        };
        if (rounds.Count == 0)
            return;

        ReadOnlyMemory<T> Column<T>(Action<RoundRecord, Span<T>> fill)
        {
            var cells = new T[rounds.Count * names.Length];
            for (int k = 0; k < rounds.Count; k++)
                fill(rounds[k], cells.AsSpan(k * names.Length, names.Length));
            return cells;
        }
        using ParquetRowGroupWriter group = writer.CreateRowGroup();
        await group.WriteAsync(Round, Column<long>((round, cells) => cells.Fill(round.Round)));
        await group.WriteAsync(Episode, Column<int>((round, cells) => cells.Fill(round.Episode)));
        await group.WriteAsync(
            PhaseName, Column<ReadOnlyMemory<char>>((round, cells) => cells.Fill(round.Phase.Label().AsMemory())));
        await group.WriteAsync(Agent, Column<ReadOnlyMemory<char>>((_, cells) => names.CopyTo(cells)));
        await group.WriteAsync(Action, Column<double>((round, cells) => round.Actions.CopyTo(cells)));
        await group.WriteAsync(Intervention, Column<double?>((round, cells) =>
        {
            for (int n = 0; n < round.Interventions?.Length; n++)
                cells[n] = round.Interventions[n];
        }));
    }

    public static async Task<List<RoundRecord>> ReadGroupAsync(string path, ParquetReader reader, int index)
    {
        int? Stored(string key) => int.TryParse(reader.CustomMetadata.GetValueOrDefault(key), out int value) ? value : null;
        JsonFile.RequireKnownVersion(path, Stored(VersionKey), FormatVersion);
        using ParquetRowGroupReader group = reader.OpenRowGroupReader(index);
        int rows = checked((int)group.RowCount);
        if (Stored(AgentsKey) is not (> 0 and int agents) || rows % agents != 0)
            throw new InvalidDataException("a row group does not hold whole rounds");

        (long[] rounds, int[] episodes, string[] phases) = (new long[rows], new int[rows], new string[rows]);
        (double[] actions, double?[] interventions) = (new double[rows], new double?[rows]);
        await group.ReadAsync(Round, rounds.AsMemory());
        await group.ReadAsync(Episode, episodes.AsMemory());
        await group.ReadAsync(PhaseName, phases.AsMemory()!);
        await group.ReadAsync(Action, actions.AsMemory());
        await group.ReadAsync(Intervention, interventions.AsMemory());

        List<RoundRecord> records = [];
        for (int first = 0; first < rows; first += agents)
        {
            Range cells = first..(first + agents);
            double[]? issued = interventions[first] is null ? null : Array.ConvertAll(interventions[cells], u => u ?? double.NaN);
            records.Add(new(rounds[first], episodes[first], PhaseLabels.Parse(phases[first]), actions[cells], issued));
        }
        return records;
    }
}
