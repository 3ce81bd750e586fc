namespace AgentsSim.Scenarios.Tests.Loading;

/// <summary>Overrides that reach into lists, and text that YAML takes for more than text.</summary>
public class TypingTests
{
    private const string WithEvent = Load.Small + "events:\n  - {round: 20, add: {d: -1}}\n";

    [Theory]
    [InlineData("events.0.round=40", "events=[{round: 40, add: {d: -1}}]")]
    [InlineData("events[0].add.d=-3", "events=[{round: 20, add: {d: -3}}]")]
    [InlineData("game.q[1]=3", "game.q=[1, 3, 4]")]
    [InlineData("game.network.matrix[1][2]=0.1", "game.network.matrix=[[0, 1, 0], [0.5, 0, 0.1], [0, 1, 0]]")]
    public void One_entry_of_a_list_can_be_set(string entry, string whole) =>
        Assert.Equal(Load.Contents(Load.Text(WithEvent, whole)), Load.Contents(Load.Text(WithEvent, entry)));

    [Fact]
    public void Setting_an_entry_leaves_the_document_as_it_was()
    {
        const string Json = """
            {"game": {"q": [1, 0.1], "w": 0, "d": 1, "network": {"matrix": [[0, 1], [1, 0]]}}, "regulator": {"target": 1}}
            """;
        var source = new ScenarioSource(Json, "s.json", "");
        Assert.Equal([5, 0.1], source.Load(["game.q.0=5"]).Game.Q);
        Assert.Equal([1, 0.1], source.Load([]).Game.Q);
    }

    [Theory]
    [InlineData("events.1.round=40", "events has 1 item, counted from 0")]
    [InlineData("game.q[-1]=2", "no item -1")]
    [InlineData("events.round=40", "as in events.0.round")]
    [InlineData("game.w.0=1", "game.w is not a list")]
    public void An_entry_that_is_not_there_is_refused(string set, string expected) =>
        Load.Says(Load.Error(WithEvent, set), expected);

    [Theory]
    [InlineData("game:\n  response: s > 0 ? d + u : d  # note\n", "as in response: 's > 0 ? d + u : d'")]
    [InlineData("game:\n  response: [d + u] / q\n", "as in response: '[d + u] / q'")]
    [InlineData("game:\n  response: - x + u\n", "as in response: '- x + u'")]
    [InlineData("name: Cournot: the firms' view\n", "as in name: 'Cournot: the firms'' view'")]
    [InlineData("game: {q: 1, response: s > 0 ? d + u : d}\n", "formula in quotes")]
    [InlineData("game: {response: max(0, d + u)}\n", "formula in quotes")]
    [InlineData("game:\n  network: {file: \"C:\\data\\links.csv\"}\n", "single quotes")]
    [InlineData("game:\n  q: [1, 2\n  w: 3\n", "Check the indentation, brackets")]
    public void Text_that_needs_quotes_is_told_so(string text, string advice) => Load.Says(Load.Error(text), advice);
}
