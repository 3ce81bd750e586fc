using System.CommandLine;
using AgentsSim.Common;
using AgentsSim.Design;
using AgentsSim.Networks;
using AgentsSim.Scenarios.Networks;

namespace AgentsSim.Cli.Designing;

/// <summary>A network file, and how much of it the design is to know. It is read once the log has named the agents.</summary>
internal sealed record NetworkSource(string File, NetworkOptions Options, Knowledge Knows)
{
    public KnownNetwork? For(IReadOnlyList<string> names, Action<string> warn) =>
        DeclaredNetwork.Of(LogNetwork.Read(File, Options, names, warn), Knows);
}

/// <summary>The flags of <c>design</c> that declare the network.</summary>
internal sealed class KnownNetworkFlags
{
    private readonly Option<string> file = new("--network")
    {
        HelpName = "FILE",
        Description = "Who hears whom, matched to the log's agents by name. A far shorter log then suffices. " +
            "The flags that begin with --network- say how to read it.",
    };

    private readonly Option<string> knows =
        new("--knows") { Description = "What to take from --network: its links (the default), or their weights too." };

    private readonly NetworkFlags howToRead;

    public KnownNetworkFlags(Command command)
    {
        knows.AcceptOnlyFromAmong("links", "weights");
        command.Options.Add(file);
        command.Options.Add(knows);
        howToRead = new(command, new("--network-", " "));
    }

    public NetworkSource? Read(ParseResult parsed)
    {
        if (parsed.GetValue(file) is { } path)
            return new(path, howToRead.Read(parsed), parsed.GetValue(knows) == "weights" ? Knowledge.Weights : Knowledge.Links);
        return howToRead.All.Prepend(knows).FirstOrDefault(flag => parsed.GetResult(flag) is { Implicit: false }) is { } stray
            ? throw new InputException($"{stray.Name} needs the network's file. Add --network FILE, or leave it out.")
            : null;
    }
}
