using System.Globalization;
using AgentsSim.Core;
using AgentsSim.Tables;

namespace AgentsSim.Networks;

/// <summary>Picks the links of one relation from a file that holds several.</summary>
internal sealed class RelationChoice(NetworkDraft draft)
{
    public const string All = "all";

    // What the links that name no relation go by, beside those that do.
    private const string Unnamed = "none";
    private const int MostRemembered = 1000;

    private readonly string? chosen = draft.Options.Relation?.Trim();
    private readonly HashSet<string> seen = new(StringComparer.OrdinalIgnoreCase);
    private bool found;

    /// <summary>Attributes that always name a relation, so that one must be chosen.</summary>
    public static string[] FirmKeys { get; } = ["relation", "layer"];

    /// <summary>Attributes that may only describe a link. Unless one value is chosen, all are read with a warning.</summary>
    public static string[] LooseKeys { get; } = ["relationship", "kind", "type", "interaction"];

    public bool MustChoose { get; set; }

    public static int AmongGraphs(NetworkDraft draft)
    {
        string? chosen = draft.Options.Relation?.Trim();
        int index = draft.Graphs.FindIndex(name => name.Equals(chosen, StringComparison.OrdinalIgnoreCase));
        if (index < 0 && int.TryParse(chosen, CultureInfo.InvariantCulture, out int number) && number <= draft.Graphs.Count)
            index = number - 1;
        return index >= 0 ? index : throw draft.File.Error($"it holds several graphs: {Wording.List(draft.Graphs)}. " +
            $"Choose one by name or number, as in {draft.Options.Names.Of("relation", "1")}.");
    }

    /// <summary>Whether a link of this relation is wanted. Pajek gives a relation a number as well as a name.</summary>
    public bool Admits(ReadOnlySpan<char> name, ReadOnlySpan<char> number = default)
    {
        name = name.IsEmpty ? Unnamed : name;
        if (seen.Count < MostRemembered)
            seen.GetAlternateLookup<ReadOnlySpan<char>>().Add(name);
        bool admitted = chosen is null || chosen.Equals(All, StringComparison.OrdinalIgnoreCase)
            || name.Equals(chosen, StringComparison.OrdinalIgnoreCase) || number.SequenceEqual(chosen);
        found |= admitted;
        return admitted;
    }

    public void Conclude()
    {
        OptionNames names = draft.Options.Names;
        if (!MustChoose || seen.Count == 1)
            seen.Remove(Unnamed);
        if (All.Equals(chosen, StringComparison.OrdinalIgnoreCase) && seen.Count == 0 && draft.Graphs.Count < 2)
            draft.Warn($"it names no relations, so {names.Of("relation")} has no effect.");
        if (chosen is not null && !found && !chosen.Equals(All, StringComparison.OrdinalIgnoreCase))
        {
            string option = names.Of("relation");
            string fix = seen.Count == 0 ? $"Leave out {option}." : $"Give {option} one of {Wording.List(seen)}.";
            throw draft.File.Error($"it has no relation {Wording.Quote(chosen)}. {fix}");
        }
        if (chosen is not null || seen.Count < 2)
            return;
        if (MustChoose)
        {
            throw draft.File.Error($"it holds several relations: {Wording.List(seen)}. " +
                $"Choose one with {names.Of("relation")}, or sum them with {names.Of("relation", All)}.");
        }
        draft.Warn($"links of the kinds {Wording.List(seen)} were all read. {names.Of("relation")} chooses one.");
    }
}
