using System.Globalization;
using System.Text;
using AgentsSim.Common;
using AgentsSim.Design;
using AgentsSim.Games;
using AgentsSim.Networks;
using AgentsSim.Tables;

namespace AgentsSim.Readers.Tests;

/// <summary>Writes files, reads them back, and spells the results as short strings.</summary>
public abstract class InputTest : IDisposable
{
    private readonly TempFolder folder = new();

    protected List<string> Warnings { get; } = [];

    public void Dispose()
    {
        folder.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static void Refused(string expected, Func<object> read) =>
        Assert.Contains(expected, Assert.Throws<InputException>(read).Message, StringComparison.Ordinal);

    protected static string Fixture(string name) =>
        Path.Combine(Repository.PathOf("tests/Readers/AgentsSim.Readers.Tests/Fixtures"), name);

    protected void Warned(string expected) =>
        Assert.Contains(Warnings, warning => warning.Contains(expected, StringComparison.Ordinal));

    protected string Save(string text, string name = "input.txt") => Save(Encoding.UTF8.GetBytes(text), name);

    protected string Save(byte[] bytes, string name = "input.txt")
    {
        File.WriteAllBytes(folder[name], bytes);
        return folder[name];
    }

    /// <summary>"a b | a>b:2" is the agents a and b, and a link from a to b of weight 2.</summary>
    private protected static string Spell(Network network) => string.Join(' ', network.Names) + " |" + string.Concat(
        from to in Enumerable.Range(0, network.Agents)
        from link in Enumerable.Range(network.RowStarts[to], network.SourcesOf(to).Length)
        orderby network.Sources[link], to
        select $" {network.Names[network.Sources[link]]}>{network.Names[to]}:{Spell([network.Weights[link]])}");

    /// <summary>"a b | 1,2 (5,6) 3,4" is one episode of two rounds, with the interventions in brackets.</summary>
    private protected static string Spell(ProbeLog log) =>
        string.Join(' ', log.Names) + string.Concat(log.Episodes.Select(episode =>
        " | " + Spell(episode.Actions[0]) + string.Concat(episode.Interventions.Select((u,
            k) => $" ({Spell(u)}) {Spell(episode.Actions[k + 1])}"))));

    private protected static string Spell(IEnumerable<double> values) =>
        string.Join(',', values.Select(value => value.ToString(CultureInfo.InvariantCulture)));

    private protected Network ReadNetwork(string path, NetworkOptions? options = null) => NetworkFile.Read(
        path, options ?? new(), Warnings.Add);

    private protected string NetworkOf(string text, NetworkOptions? options = null) => Spell(ReadNetwork(Save(text), options));

    private protected string NetworkOf(byte[] bytes, NetworkOptions? options = null) => Spell(ReadNetwork(Save(bytes), options));

    private protected string LogOf(string text, LogOptions? options = null) => LogOf(Encoding.UTF8.GetBytes(text), options);

    private protected string LogOf(byte[] bytes, LogOptions? options = null) => Spell(
        LogReader.Read(Save(bytes), options ?? new(), Warnings.Add));
}
