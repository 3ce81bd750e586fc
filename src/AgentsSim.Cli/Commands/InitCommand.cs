using System.CommandLine;
using System.Text;
using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Scenarios;

namespace AgentsSim.Cli.Commands;

internal static class InitCommand
{
    public static Command Create()
    {
        var example = new Argument<string?>("EXAMPLE")
        {
            Description = $"Which example to write; --list shows them. [default: {Examples.DefaultName}]",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var output = new Option<string?>("--out")
        {
            Description = "The file to write, or a folder for it. [default: EXAMPLE.yaml]",
        };
        var force = new Option<bool>("--force") { Description = "Replace an earlier example. Edits go to a .bak file." };
        var list = new Option<bool>("--list") { Description = "List the examples, and write nothing." };
        var command = new Command("init", "Write a commented example scenario to start from.") { example, output, force, list };
        return command.Does((parsed, terminal, _) =>
        {
            if (parsed.GetValue(list))
                return List(terminal);
            string name = Examples.Find(parsed.GetValue(example) ?? Examples.DefaultName);
            return Write(name, parsed.GetValue(output), parsed.GetValue(force), terminal);
        });
    }

    private static ExitCode List(Terminal terminal)
    {
        int width = Examples.Names.Max(name => name.Length);
        foreach (string name in Examples.Names)
            terminal.Line($"{name.PadRight(width)}  {Examples.Summary(name)}");
        terminal.Result(Examples.Names.Select(name => new Listed(name, Examples.Summary(name))));
        return ExitCode.Done;
    }

    private static ExitCode Write(string example, string? output, bool force, Terminal terminal)
    {
        string path = output is not null && Path.HasExtension(output) && !Directory.Exists(output)
            ? output
            : Path.Combine(output ?? "", example + Examples.Extension);
        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!, schema = Path.Combine(folder, Examples.SchemaFile);
        if (Paths.IsTaken(path))
            MakeRoom(path, force, terminal);
        OutputFolder.RequireFolder(folder);
        Directory.CreateDirectory(folder);
        WriteText(path, Examples.Text(example), replace: force);
        if (!Paths.IsTaken(schema))
            WriteText(schema, Examples.Schema, replace: false);

        terminal.Line($"Wrote {path}. Beside it, {Examples.SchemaFile} gives editors completion.");
        terminal.Line($"Run it: agentssim run {path}");
        terminal.Line("Other examples: agentssim init --list");
        terminal.Result(new Written(example, path, schema));
        return ExitCode.Done;
    }

    // A scenario is there to be edited, so no list names it: it is known by the comment that points editors to the schema.
    private static void MakeRoom(string path, bool force, Terminal terminal)
    {
        if (Paths.StartOf(path)?.Contains($"$schema={Examples.SchemaFile}", StringComparison.Ordinal) != true)
        {
            throw new InputException(
                $"{path} already exists, and is no example from 'init', so even --force leaves it. Give --out another name.");
        }
        if (!force)
            throw new InputException($"{path} already exists. Give --out another name, or add --force to replace it.");
        if (Examples.Names.Select(Examples.Text).Contains(File.ReadAllText(path)))
            return;
        string backup = Enumerable.Range(1, int.MaxValue - 1).Select(n => $"{path}.{n}.bak").First(name => !Paths.IsTaken(name));
        FileMove.Move(path, backup, overwrite: false);
        terminal.Note($"{path} differed from the examples, and is kept as {backup}.");
    }

    private static void WriteText(string path, string text, bool replace) =>
        AtomicFile.WriteUnlisted(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)), replace);

    private sealed record Listed(string Name, string Summary);

    private sealed record Written(string Example, string Path, string Schema);
}
