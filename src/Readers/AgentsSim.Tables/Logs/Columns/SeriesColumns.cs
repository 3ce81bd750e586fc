using System.Text.RegularExpressions;
using AgentsSim.Core;

namespace AgentsSim.Tables;

/// <summary>A column of actions or interventions, and the agent or round that its name adds to the stem.</summary>
internal readonly record struct LabelledColumn(string Label, int Column);

/// <summary>The columns whose names are a stem and a label, as x_Acme and u_Acme are.</summary>
internal sealed partial record SeriesColumns(List<LabelledColumn> Actions, List<LabelledColumn> Interventions)
{
    private static readonly Func<string, string, string?>[] Spellings = [After, InOTree, InTuple, Before];

    public bool HasBoth => Actions.Count > 0 && Interventions.Count > 0;

    public int First => Math.Min(Actions[0].Column, Interventions[0].Column);

    private bool HasPair => Actions.Select(each => each.Label).Intersect(Interventions.Select(each => each.Label)).Any();

    public static string[] Stems(LogRole role, LogOptions options) =>
        options.Columns.TryGetValue(role, out string? declared) ? [declared.TrimEnd('_', '.')]
        : role == LogRole.Action ? ["action", "x"]
        : ["intervention", "u"];

    /// <summary>In the first spelling that finds both kinds, else as far as the usual one gets.</summary>
    public static SeriesColumns Of(Header header, LogOptions options)
    {
        List<LabelledColumn> Columns(LogRole role, Func<string, string, string?> spelling)
        {
            string[] stems = Stems(role, options);
            string? Written(string name) => stems.Select(stem => spelling(name, stem)).OfType<string>().FirstOrDefault();
            List<LabelledColumn> Labelled(Func<string?, string> label) =>
            [
                .. header.Names.Select((name, at) => new LabelledColumn(label(Written(name)), at)).Where(each => each.Label != ""),
            ];
            static int Distinct(List<LabelledColumn> columns) => columns.DistinctBy(each => each.Label).Count();

            // Columns x_1 and x_1.0 side by side are two agents, whose names must then stay as they are written.
            List<LabelledColumn> ids = Labelled(label => NameText.FromCell(label).ToString());
            List<LabelledColumn> texts = Labelled(label => NameText.Tidy(label).ToString());
            return Distinct(ids) < Distinct(texts) ? texts : ids;
        }
        SeriesColumns Spelled(Func<string, string, string?> spelling) =>
            new(Columns(LogRole.Action, spelling), Columns(LogRole.Intervention, spelling));

        SeriesColumns usual = Spelled(After);
        return usual.HasBoth
            ? usual
            : Spellings[1..].Select(Spelled).Append(Spelled(Joined).WithoutWords()).FirstOrDefault(each => each.HasPair) ?? usual;
    }

    /// <summary>The labels in names such as x_Acme, if all the names are like that.</summary>
    public static string[]? WithoutStem(string[]? names, LogRole role) =>
        Stems(role, new()).Select(stem => names?.Select(name => After(name, stem) ?? "").ToArray())
            .FirstOrDefault(labels => labels?.Contains("") == false) ?? names;

    /// <summary>The name of one of oTree's fields without the round in it, or null for any other name.</summary>
    public static string? OTreeField(string name) =>
        OTreeName().Match(name) is { Success: true } match ? $"{match.Groups["app"]}.{match.Groups["field"]}" : null;

    /// <summary>The labels in the order of the actions, and the two columns of each.</summary>
    public (string[] Labels, int[] Actions, int[] Interventions) Pair(Table table, Header header)
    {
        static IEnumerable<LabelledColumn> Repeats(List<LabelledColumn> all) => all.Except(all.DistinctBy(each => each.Label));
        IEnumerable<string> repeated = Repeats(Actions).Concat(Repeats(Interventions)).Select(each => header.Names[each.Column]);
        if (repeated.FirstOrDefault() is { } twice)
        {
            throw table.Error(header.Line, OTreeField(twice) is { } field
                ? $"several apps have that field. Give --columns its full name, such as {field}."
                : $"two columns are named {Wording.Quote(twice)}. Rename or remove one.");
        }
        string[] labels = [.. Actions.Select(each => each.Label)], partners = [.. Interventions.Select(each => each.Label)];
        var match = NameMatch.Of(labels, partners);
        if (!match.IsComplete)
        {
            throw table.Error(header.Line, $"{match.Describe(partners, "the x_ columns", "the u_ columns")} " +
                "Each agent needs x_NAME for its actions and u_NAME for its interventions.");
        }
        return (labels, [.. Actions.Select(each => each.Column)], [.. match.Places.Select(place => Interventions[place].Column)]);
    }

    // Besides x_a: "X a" and x.a as spreadsheets and R respell it, x[a] and x1.
    private static string? After(string name, string stem) => Joined(name, stem).AsSpan().TrimStart() switch
    {
        ['_' or '.', .. var label] => label.ToString(),
        ['[' or '(', .. var label, ']' or ')'] => label.ToString(),
        [var first, ..] label when char.IsAsciiDigit(first) || name[stem.Length] == ' ' => label.ToString(),
        _ => null,
    };

    private static string? Before(string name, string stem) =>
        name.EndsWith(stem, StringComparison.OrdinalIgnoreCase) && name[..^stem.Length] is [.. var label, '_' or '.' or ' ']
            ? label
            : null;

    // Stata's reshape puts nothing between the two: xAcme.
    private static string? Joined(string name, string stem) =>
        name.StartsWith(stem, StringComparison.OrdinalIgnoreCase) ? name[stem.Length..] : null;

    // How pandas spells a pivot's columns where there is room for only one name: ('x', 'Acme').
    private static string? InTuple(string name, string stem) =>
        name is ['(', .. var pair, ')'] && pair.Split(", ", 2) is [var first, var second]
            && first.Trim('\'').Equals(stem, StringComparison.OrdinalIgnoreCase)
            ? second.Trim('\'')
            : null;

    private static string? InOTree(string name, string stem) =>
        OTreeField(name) is { } field && $".{field}".EndsWith($".{stem}", StringComparison.OrdinalIgnoreCase)
            ? OTreeName().Match(name).Groups["round"].Value
            : null;

    // "utility" is no intervention of agent "tility".
    private SeriesColumns WithoutWords()
    {
        HashSet<string> paired = [.. Actions.Select(each => each.Label).Intersect(Interventions.Select(each => each.Label))];
        bool IsName(LabelledColumn each) => paired.Contains(each.Label) || char.IsUpper(each.Label[0]);
        return new(Actions.FindAll(IsName), Interventions.FindAll(IsName));
    }

    [GeneratedRegex(@"^(?<app>\w+)\.(?<round>[0-9]+)\.(?<field>(player|group|subsession)\.\w+)$")]
    private static partial Regex OTreeName();
}
