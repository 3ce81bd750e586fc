using AgentsSim.Common;
using CsCheck;

namespace AgentsSim.Scenarios.Tests.Loading;

[Trait("Speed", "Slow")]
public class ErrorTests
{
    [Theory]
    [InlineData("[1, 2, 4]", "[1, 2]", "line 2: game.q has 2 values, but there are 3 agents")]
    [InlineData("[1, 2, 4]", "[1]", "line 2: game.q has 1 values")]
    [InlineData("[1, 2, 4]", "[1,\n    0, 4]", "line 3: game.q (agent 2) must be a number above 0, but is 0")]
    [InlineData("[1, 2, 4]", "{uniform: [-1, 2]}", "line 2: game.q.uniform (entry 1) must be")]
    [InlineData("[1, 2, 4]", "{normal: [0, 100]}", "was drawn for agent")]
    [InlineData("-0.5", ".nan", "line 3: game.w must be")]
    [InlineData("-0.5", "NaN", "line 3: game.w must be a finite number")]
    [InlineData("-0.5", "1e999", "line 3: game.w must be a finite number")]
    [InlineData("-0.5", "-0,5", "decimals with a point")]
    [InlineData("d: 6", "d:", "line 4: game.d is missing")]
    [InlineData("d: 6", "d: 6\n  D: 7", "line 5: game.d is given twice, first at s.yaml, line 4")]
    [InlineData("d: 6", "d: 6\n  cournot: {alpha: 1}", "cannot stand beside game.cournot")]
    [InlineData("[0.5, 0, 0.25]", "[0.5, 1, 0.25]", "line 8: game.network.matrix (row 2, column 2) is a self-link")]
    [InlineData("[0.5, 0, 0.25]", "[0.5, 0]", "line 8: game.network.matrix (row 2) has 2 entries")]
    [InlineData("target", "traget", "line 11: regulator.traget is an unknown key. Did you mean 'target'?")]
    [InlineData("  target", "target", "or 'target' under regulator?")]
    [InlineData("[1, 2, 3]", "wellfare", "Did you mean 'welfare'?")]
    [InlineData("  w:", "\tw:", "line 3: the line is indented with a tab")]
    [InlineData("[1, 2, 4]", "[1, 2, 4", "not valid YAML")]
    [InlineData("[1, 2, 4]", "!include q.yaml", "line 2: the tag !include is not supported")]
    [InlineData("[1, 2, 4]", "&loop [*loop]", "line 2: the alias *loop has no finished anchor")]
    [InlineData("regulator:", "---\nregulator:", "second document")]
    [InlineData("game:", "version: 2\nnovelty: 1\ngame:", "line 1: version is 2, but this release reads version 1")]
    public void An_error_in_yaml_names_the_key_and_the_line(string old, string written, string expected) =>
        Load.Says(Load.Error(Load.Small.Replace(old, written, StringComparison.Ordinal)), "s.yaml, line", expected);

    [Theory]
    [InlineData("[1,\n-2]", "line 3: game.q (agent 2) must be a number above 0")]
    [InlineData("[1,\r\nNaN]", "line 3: game.q (agent 2)")]
    [InlineData("[1,\rnull]", "line 3: game.q (agent 2) must be a number above 0, but is empty")]
    [InlineData("[1, 2}", "line 2: not valid JSON")]
    public void An_error_in_json_names_the_key_and_the_line(string q, string expected)
    {
        string json = "{\"game\": {\"w\": 1, \"d\": 1,\n\"q\": " + q + ", \"network\": {\"matrix\": [[0,1],[1,0]]}}}";
        Load.Says(Assert.Throws<InputException>(() => new ScenarioSource(json, "s.json", "").Load([])).Message, expected);
    }

    [Theory]
    [InlineData("game.q=0", "game.q must be a number above 0")]
    [InlineData("steer.rouns=5", "Did you mean 'rounds'?")]
    [InlineData("timng.loss=0.1", "Did you mean 'timing'?")]
    [InlineData("steer.rounds=2.5", "steer.rounds must be a whole number")]
    [InlineData("steer.rounds", "no '='")]
    [InlineData("game.w[1]=2", "Give the whole list")]
    [InlineData("game.q=[1, 2", "not valid YAML")]
    [InlineData("record=cvs", "Did you mean 'csv'?")]
    [InlineData("regulator.budget=[8, -8]", "lower number first")]
    [InlineData("regulator.budget={min: [0, 5, 0], max: 4}", "for agent 2")]
    [InlineData("regulator.budget.max=4", "regulator.budget.min is missing")]
    [InlineData("regulator.design={decay: 0,9}", "decimals with a point")]
    [InlineData("timing.neighbor_delay=1001", "at most 1000")]
    [InlineData("timing.activation=roundrobbin", "Did you mean 'round_robin'?")]
    [InlineData("privacy.mask.epsilon=1", "masks nothing")]
    [InlineData("game.names=[a, b, a]", "game.names (agent 3)")]
    [InlineData("game.network.undirected=true", "applies only to a network from a file")]
    [InlineData("game.network.file=absent.csv", "no such file")]
    [InlineData("game.network={generate: random-regular, agents: 5, degree: 3}", "even when the number of agents is odd")]
    [InlineData("game.network={generate: ring, agents: 1e12}", "at most 20000000")]
    [InlineData("game.network={generate: complete, agents: 1e6}", "the limit is")]
    [InlineData("game.network={csr: {indptr: [0, 2, 1], indices: [1], data: 1}}", "must rise")]
    public void An_error_in_an_override_names_the_override(string set, string expected) =>
        Load.Says(Load.Error(Load.Small, set), $"--set {set}: ", expected);

    [Fact]
    public void Questions_without_an_answer_are_explained()
    {
        Load.Says(Load.Error(Load.Small, "game.w=-5", "regulator.target=welfare"), "no maximum");
        Load.Says(Load.Error(Load.Small, "game.w=0", "game.spectral_radius=0.5"), "cannot be reached");
        Load.Says(Load.Error("# nothing"), "empty");
        Load.Says(Load.Error($"```yaml\n{Load.Small}```"), "Markdown");
        Load.Says(Load.Error("a,b\n1,2"), "must be a mapping");
    }

    [Theory]
    [InlineData("a: ", "[")]
    [InlineData("", "{\"a\":")]
    [InlineData("", "- ")]
    public void Deep_nesting_is_refused(string start, string level) =>
        Load.Says(Load.Error(start + string.Concat(Enumerable.Repeat(level, 100_000))), "nested more than");

    [Fact]
    public void Aliases_that_multiply_are_refused()
    {
        IEnumerable<string> levels = Enumerable.Range(1, 30)
            .Select(level => $"a{level}: &a{level} [{string.Join(", ", Enumerable.Repeat($"*a{level - 1}", 10))}]");
        Load.Says(Load.Error("a0: &a0 1\n" + string.Join('\n', levels)), "aliases expand");
    }

    [Theory]
    [InlineData("config/saturation.yaml")]
    [InlineData("config/complements.yaml")]
    [InlineData("tests/Experiment/AgentsSim.Scenarios.Tests/Fixtures/v1/scenario.resolved.json")]
    public void A_damaged_file_gives_a_scenario_or_a_clear_error(string file)
    {
        string text = File.ReadAllText(Repository.PathOf(file));
        Gen<string> inserted = Gen.OneOf(
            "", "[", "]", "{", "}", ":", ": ", ",", "\n", "\t", "\"", "'", "&a ", "*a", "!", "-", "0", "? ", "|", "\\ud800", "\0",
            "%", "e308", "null");
        Gen.Select(Gen.Int[0, text.Length], Gen.Int[0, 6], inserted).Array[1, 3].SampleSeeded(edits =>
        {
            string damaged = text;
            foreach ((int at, int length, string insert) in edits)
                damaged = damaged[..Math.Min(at, damaged.Length)] + insert + damaged[Math.Min(at + length, damaged.Length)..];
            Exception error = Record.Exception(
                () => new ScenarioSource(damaged, "s.yaml", Path.GetDirectoryName(Repository.PathOf(file))).Load([]));
            Assert.True(
                error is null
                    || (error is InputException && error.Message.StartsWith("s.yaml", StringComparison.Ordinal)),
                    error?.ToString());
        }, count: 1500);
    }
}
