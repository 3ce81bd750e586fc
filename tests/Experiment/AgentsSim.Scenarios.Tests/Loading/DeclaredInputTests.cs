using AgentsSim.Common;
using AgentsSim.Games;

namespace AgentsSim.Scenarios.Tests.Loading;

/// <summary>A scenario that says what its files hold, and that is told how they were matched to its agents.</summary>
public sealed class DeclaredInputTests : IDisposable
{
    private const string Linked = "game: {q: 1, w: 0.1, d: [1, 2, 3], network: {file: links.csv}}\nregulator: {target: 1}";

    private static readonly string Fixtures = Repository.PathOf("tests/Experiment/AgentsSim.Scenarios.Tests/Fixtures");
    private static readonly string ReadersFixtures = Repository.PathOf("tests/Readers/AgentsSim.Readers.Tests/Fixtures");
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Columns_say_what_a_network_file_and_an_agent_table_hold()
    {
        folder.Write("loans.csv", "year,lender,borrower,amount\n2020,a,b,7\n2020,b,a,2\n");
        folder.Write("banks.csv", "Code,Cost,d,Demand,Floor\nb,2,0,20,-2\na,1,0,10,-1\n");
        ScenarioSource source = ScenarioSource.FromFile(folder.Write("s.yaml", """
            game:
              w: 0.1
              agents: {file: banks.csv, columns: {name: Code, q: Cost, d: Demand, budget_min: 5}}
              network: {file: loans.csv, columns: {source: lender, target: borrower, weight: amount}}
            regulator: {target: 1, budget: {max: 9}}
            """));
        Scenario scenario = source.Load([]);
        Assert.Equal([2, 7], scenario.Game.Network.Weights);
        Assert.Equal(new Payoff(2, 0.1, 20), scenario.Game.PayoffOf(1));
        Assert.Equal([-1, -2], scenario.Regulator.Design.Budget.Min);
        Assert.Empty(scenario.Warnings);
        Assert.Equal([1, 1], source.Load(["game.network.columns.weight=none"]).Game.Network.Weights);
        Assert.Equal(["b", "a"], source.Load(["game.network.columns=source=borrower,target=lender"]).Game.Network.Names);
        Load.Says(Assert.Throws<InputException>(() => source.Load(["game.network.columns=null"])).Message,
            "'year', 'lender'", "game.network.columns: {source: lender, target: borrower}");
        Load.Says(Assert.Throws<InputException>(() => source.Load(["game.agents.columns={q: Price}"])).Message,
            "no column 'Price'", "'Code', 'Cost'");
        Load.Says(Assert.Throws<InputException>(() => source.Load(["game.network.columns=3"])).Message, "beside a file");
    }

    [Fact]
    public void A_table_whose_columns_are_not_known_shows_the_key_and_may_go_by_numbers()
    {
        folder.Write("firms.csv", "a,1,10\nb,2,20\n");
        const string Text = "game: {w: 0.1, agents: firms.csv, network: {matrix: [[0, 1], [1, 0]]}}\nregulator: {target: 1}";
        Load.Says(Assert.Throws<InputException>(() => Open(Text)).Message, "game.agents.columns: {name: COLUMN, q: COLUMN}");
        Assert.Equal([10, 20], Open(Text, "game.agents={file: firms.csv, columns: {q: 2, d: 3}}").Game.D);
    }

    [Theory]
    [InlineData("from,to\nc,a\na,b\nb,c", "'c', 'a', 'b'")]
    [InlineData(",3,1,2\n3,0,1,0\n1,0,0,1\n2,1,0,0", "'3', '1', '2'")]
    [InlineData("from,to\n3.00,1\n1,2\n2,3", null)]
    [InlineData("from,to\nf9,f10\nf10,g\ng,f9", null)]
    [InlineData(",c,a,b\nc,0,1,0\na,0,0,1\nb,1,0,0", null)]
    public void A_list_is_told_its_order_unless_that_is_the_obvious_one(string links, string? order)
    {
        folder.Write("links.csv", links);
        if (order is null)
            Assert.Empty(Open(Linked).Warnings);
        else
            Load.Says(Assert.Single(Open(Linked).Warnings), "game.d was given to the agents in the order " + order);
    }

    [Fact]
    public void Names_confirm_the_order_but_do_not_change_it()
    {
        folder.Write("links.csv", "from,to\nc,a\na,b\nb,c");
        Assert.Empty(Open(Linked, "game.names=[c, a, b]").Warnings);
        Load.Says(Assert.Single(Open(Linked, "game.names=[a, b, c]").Warnings), "renames the agents 'c', 'a', 'b'");
    }

    [Fact]
    public void Typed_names_meet_a_tables_ids_however_either_prints_them()
    {
        folder.Write("links.csv", "from,to\n1,2\n2,3\n3,1");
        folder.Write("firms.csv", "name,x0\n9.00,1\n8,2\n7.0,3");
        Assert.Equal([3, 2, 1], Open(Linked, "game.agents=firms.csv", "game.names=[7.00, 8.00, 9.00]").Game.Start);
    }

    [Fact]
    public void A_list_beside_a_table_in_another_order_is_told_the_networks()
    {
        folder.Write("links.csv", "from,to\na,b\nb,c\nc,a");
        folder.Write("firms.csv", "name,x0\nc,1\nb,2\na,3");
        Load.Says(Assert.Single(Open(Linked, "game.agents=firms.csv").Warnings), "in the order 'a', 'b', 'c'");
    }

    [Fact]
    public void Per_agent_values_come_from_any_stored_vector()
    {
        foreach (string name in (string[])["matrices/v7.mat", "matrices/several.npz", "networks/d_int.npy"])
            File.Copy(Path.Combine(ReadersFixtures, name), folder[Path.GetFileName(name)]);
        const string Text = "game: {q: 1, w: 0.1, d: {npy: v7.mat:d}, network: {file: v7.mat:S}}\nregulator: {target: 1}";
        Assert.Equal([12, 8, 10], Open(Text).Game.D);
        Assert.Equal([12, 8, 10], Open(Text, "game.d={npy: several.npz}").Game.D);
        Assert.Equal(
            [12, 8, 10, 6, 10], Open(Text, "game.d={npy: d_int.npy}", "game.network={generate: ring, agents: 5}").Game.D);
        Load.Says(Assert.Throws<InputException>(() => Open(Text, "game.d={npy: v7.mat:W}")).Message, "not a vector");
        Load.Says(Assert.Throws<InputException>(() => Open(Text, "game.d=v7.mat:d")).Message, "write {npy: v7.mat:d}");
    }

    [Fact]
    public void YAML_merges_yield_to_own_keys_and_to_earlier_merges()
    {
        Scenario plain = ScenarioSource.FromFile(Path.Combine(Fixtures, "merge.yaml")).Load([]);
        Assert.Equal(new Payoff(1, -0.5, 10), plain.Game.PayoffOf(0));
        const string Rest = "  network: {matrix: [[0, 1], [1, 0]]}\nregulator: {target: 3}";
        Assert.Equal(
            new Payoff(1, 0.2, 3), Open("game:\n  <<: [{q: 1, d: 9}, {<<: {w: 0.2}, q: 9}]\n  d: 3\n" + Rest).Game.PayoffOf(0));
        Load.Says(Assert.Throws<InputException>(() => Open("game:\n  <<: 3\n" + Rest)).Message, "line 2", "merges a mapping");
    }

    private Scenario Open(string text, params string[] sets) => ScenarioSource.FromFile(folder.Write("s.yaml", text)).Load(sets);
}
