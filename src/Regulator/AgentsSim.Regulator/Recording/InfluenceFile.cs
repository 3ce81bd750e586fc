namespace AgentsSim.Regulator.Recording;

/// <summary>Writes <c>influence.csv</c>: a row for each agent, in the log's order. What is not known is an empty cell.</summary>
public static class InfluenceFile
{
    public const string Name = "influence.csv";

    public const string Doubt = $"{Name} rests on the same fit, which is too poor to rank the agents by.";

    public static string PathIn(string folder) => Path.Combine(folder, Name);

    /// <summary>Whether there was an influence to write. If not, an earlier file of ours is removed.</summary>
    public static bool Write(string folder, IReadOnlyList<string> names, Influence? influence)
    {
        if (influence is null)
        {
            OwnFiles.Delete(PathIn(folder));
            return false;
        }
        AtomicFile.Write(PathIn(folder), stream =>
        {
            using var writer = new StreamWriter(stream, leaveOpen: true);
            writer.Write("agent,multiplier,key_player\n");
            for (int n = 0; n < names.Count; n++)
            {
                string name = PlainText.ForCsvCell(names[n]);
                writer.Write($"{name},{Cell(influence.Multiplier[n])},{Cell(influence.KeyPlayer[n])}\n");
            }
        });
        return true;
    }

    private static string Cell(double value) => double.IsFinite(value) ? value.ToString(CultureInfo.InvariantCulture) : "";
}
