using System.Globalization;
using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Tables;

namespace AgentsSim.Networks;

/// <summary>The user's word on which column plays which role. A column is given by its name, or its number from 1.</summary>
public sealed class ColumnChoice
{
    private const string Option = "columns";

    private readonly Dictionary<string, string> given = [];

    public ColumnChoice(IEnumerable<(string Role, string Column)> pairs, string[] roles, OptionNames names)
    {
        foreach ((string typed, string column) in pairs)
        {
            string role = Array.Find(roles, each => NameText.Key(each) == NameText.Key(typed)) ?? throw new InputException(
                $"{names.Of(Option)} has no role {Wording.Quote(typed)}. The roles are {string.Join(", ", roles)}.");
            if (column.Trim() == "" || !given.TryAdd(role, column.Trim()))
                throw new InputException($"{names.Of(Option)} must give the {role} one column. Give its name or its number.");
        }
    }

    public static ColumnChoice None { get; } = new([], [], OptionNames.Flags);

    /// <summary>What a column of a list of links may hold.</summary>
    public static string[] LinkRoles => EdgeColumns.Roles;

    /// <summary>What a column of a table of agents may hold.</summary>
    public static string[] AgentRoles => AgentColumns.Roles;

    internal bool IsEmpty => given.Count == 0;

    /// <summary>Numbers alone fit any table, so they do not tell whether it has a header.</summary>
    internal bool ByNumberOnly => Named.All(pair => NumberOf(pair.Value) is not null);

    internal IEnumerable<string> Roles => given.Keys;

    private IEnumerable<KeyValuePair<string, string>> Named => given.Where(pair => !Excludes(pair.Key));

    /// <summary>The columns of a list of links, as in source=From,target=To.</summary>
    public static ColumnChoice OfLinks(string? text, OptionNames? names = null) =>
        text is null ? None : Parse(text, EdgeColumns.Roles, names ?? OptionNames.Flags);

    public static ColumnChoice Parse(string text, string[] roles, OptionNames names)
    {
        InputException Refusal(string part) => new($"{names.Of(Option)} cannot use {Wording.Quote(part)}. " +
            $"Write it as in {ColumnSyntax.Spell(names, (roles[0], "COLUMN"), (roles[1], "COLUMN"))}.");
        return new(ColumnSyntax.Parse(text, Refusal), roles, names);
    }

    internal static int? NumberOf(string column) =>
        int.TryParse(column, NumberStyles.None, CultureInfo.InvariantCulture, out int number) && number > 0 ? number - 1 : null;

    /// <summary>The column of exactly this name, else of this name whatever its case and spacing, else of this number.</summary>
    internal static int? Find(Header header, string column)
    {
        if (Array.IndexOf(header.Names, column) is >= 0 and var exact && exact == Array.LastIndexOf(header.Names, column))
            return exact;
        int? named = Header.KeyOf(column) is [_, ..] key ? header.Find(key) : null;
        return named ?? (NumberOf(column) is { } place && place < header.Names.Length ? place : null);
    }

    internal string? this[string role] => given.GetValueOrDefault(role);

    /// <summary>Whether the user said that no column plays this role.</summary>
    internal bool Excludes(string role) => "none".Equals(this[role], StringComparison.OrdinalIgnoreCase);

    internal bool Fits(Header header) => Named.All(pair => Find(header, pair.Value) is not null);

    /// <summary>The first row with all the names; failing that, with one of them, so that the fault can be named.</summary>
    internal Header? FindHeader(Table table) =>
        table.FindHeader(Fits)
        ?? table.FindHeader(header => Named.Any(pair => NumberOf(pair.Value) is null && Find(header, pair.Value) is not null));

    /// <summary>The column of each role that has one. Refuses a column that is not there, or that has two roles.</summary>
    internal Dictionary<string, int> PlacesIn(Table table, Header header)
    {
        string option = table.Options.Names.Of(Option);
        Dictionary<string, int> places = [];
        foreach ((string role, string column) in Named)
        {
            int place = Find(header, column) ?? throw table.Error(header.Line,
                $"it has no column {Wording.Quote(column)} for the {role}. " +
                $"Give {option} a number from 1 to {header.Names.Length}{NamesOf(header)}.{table.DelimiterHint}");
            if (places.FirstOrDefault(other => other.Value == place).Key is { } first)
                throw table.Error($"{option} makes column {place + 1} both the {first} and the {role}. Give each its own.");
            places[role] = place;
        }
        return places;
    }

    /// <summary>Refuses names that may stand above the wrong columns, unless the columns were given by number.</summary>
    internal void RequireAligned(Header header, int[] used, string byNumber)
    {
        if (used.Except(Named.Select(pair => NumberOf(pair.Value) ?? -1)).Any())
            header.RequireAligned(used, byNumber);
    }

    private static string NamesOf(Header header) =>
        header.Names.Any(name => name != "") ? $", or one of {ColumnHints.List(header.Names)}" : "";
}
