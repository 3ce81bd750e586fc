using AgentsSim.Core;
using AgentsSim.Games;
using AgentsSim.Games.Formulas;
using AgentsSim.Scenarios.Documents;
using AgentsSim.Scenarios.Fields;

namespace AgentsSim.Scenarios.Sections;

/// <summary><c>game.response</c> and <c>game.parameters</c>: users' own agents.</summary>
internal sealed class ResponseSection
{
    private readonly Section? parameters;
    private readonly string[] names;
    private readonly LoadContext context;

    public ResponseSection(Section game, LoadContext context)
    {
        this.context = context;
        names = game["parameters"] is { } listed ? NamesIn(listed) : [];
        parameters = game["parameters"] is { } known ? new(known, names) : null;
        names = Array.FindAll(names, name => parameters![name] is not null);
        Response = context.Supply?.Invoke(names) ?? (game["response"] is { } field ? Compile(field) : Responses.Best);
    }

    public IResponse Response { get; }

    public AgentParameter[] Parameters(int agents)
    {
        AgentParameter[] given = Array.ConvertAll(names, name => Parameter(name, agents));
        return Response is SuppliedResponse
            ? [.. given, new(SuppliedResponse.AgentIndex, [.. Enumerable.Range(0, agents).Select(agent => (double)agent)])]
            : given;
    }

    private AgentParameter Parameter(string name, int agents)
    {
        Field field = parameters![name]!;
        if (!Response.Uses(name))
            context.Warnings.Add($"{field.Origin}: {field.Key} has no effect, since game.response does not use it.");
        return new(name, context.Numbers.Each(field, agents, Bounds.Any));
    }

    private static string[] NamesIn(Field field)
    {
        if (field.Node is not Mapping mapping)
            throw field.MustBe("a mapping of names to per-agent values, such as {c: [1, 2, 3]}");
        string[] names = [.. mapping.Entries.Select(entry => entry.Key)];
        if (names.Length > Formula.MostParameters)
            throw field.Error($"has {names.Length} parameters, and may have at most {Formula.MostParameters}.");
        return Array.Find(names, name => !Formula.IsFreeName(name)) is not { } taken ? names : throw field.Error(
            $"cannot have the name '{Excerpt.Of(taken)}'. Use letters, digits and _, beginning with a letter; " +
            "s, u, x, q, w, d and the words of logic are taken.");
    }

    private IResponse Compile(Field field)
    {
        if (field.Node is not Scalar)
            throw field.MustBe("best_response, or a formula in quotes such as \"(d + u + w*tanh(s)) / q\"");
        if (field.Text() == SuppliedResponse.Absent.Text)
            return SuppliedResponse.Absent;
        if (Responses.All.FirstOrDefault(known => field.Is(known.Text)) is { } named)
            return named;
        try
        {
            var formula = new Formula(field.Text().TrimEnd(), names, context.WasSaved(field));
            if (formula.Warning is { } warning)
                context.Warnings.Add(warning);
            return formula;
        }
        catch (FormulaException mistake)
        {
            bool isWord = field.Text().All(letter => char.IsAsciiLetter(letter) || letter is '_' or ' ');
            string kinds = string.Join(", ", Responses.All.Select(known => known.Text));
            throw field.Error(mistake.Message + (isWord ? $" The built-in agents are {kinds}." : ""));
        }
    }
}
