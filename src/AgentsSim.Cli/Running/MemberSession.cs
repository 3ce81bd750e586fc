using AgentsSim.Analysis.Reports;
using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Games.Formulas;
using AgentsSim.Hosting;
using AgentsSim.Hosting.Cluster.Files;
using AgentsSim.Hosting.Cluster.Hosts;
using AgentsSim.Hosting.Cluster.Membership;
using AgentsSim.Protocol.Settings;
using AgentsSim.Regulator.Policies;
using AgentsSim.Regulator.Recording;
using AgentsSim.Regulator.Rounds;
using Serilog;

namespace AgentsSim.Cli.Running;

/// <summary>What <c>node</c> does with a member's file and a folder, and what <c>resume</c> does in such a folder.</summary>
internal sealed class MemberSession(Terminal terminal, string path, string? listen, bool insecure, string? wait)
{
    private static readonly string[] NamesOfEveryMember = ["run.log", "checkpoints/member.json"];

    /// <summary>In place of the hosting that the node's file names.</summary>
    private HostingKind? Hosting { get; init; }

    public static Task<ExitCode> ResumeAsync(
        Terminal terminal, MemberPlan plan, RunFolder folder, HostingKind? hosting, CancellationToken interrupt)
    {
        var session = new MemberSession(terminal, plan.File, plan.Listen, plan.Insecure, plan.Wait)
        {
            Hosting = hosting ?? plan.Hosting,
        };
        return session.RunAsync(folder, force: false, interrupt);
    }

    public async Task<ExitCode> RunAsync(RunFolder folder, bool force, CancellationToken interrupt)
    {
        var deadlines = Deadlines.Of(wait);
        MemberFile file = Rehosted(MemberFile.Read(path));
        Endpoint? listening = listen is null ? null : Endpoint.Parse(listen, file.Address.Port, "--listen");
        MemberSettings settings = file.Settings(deadlines, listening, insecure);
        if (file.Node?.Response is Formula { Warning: { } warning })
            terminal.Warn(warning);
        if (file.Exposed(listening) is not null)
            terminal.Warn("no TLS: anyone on the network can read and forge this member's messages.");
        if (listening is null && file.Address.ResolvesToLoopbackHere())
            terminal.Warn(
                $"{file.Address.Host} stands for loopback on this machine, so no other can call it. Add --listen 0.0.0.0.");

        using IDisposable exclusive = Claim(folder, file, force);
        file = NodeSecret.Supply(file, folder, terminal.Note);
        using var log = new RunLog(folder.Log);
        Log.Information(
            "Starting {Name:l} of deployment {Deployment} on {Listen:l}", file.Name, file.Deployment, settings.Listen.ToString());
        try
        {
            return file.Node is null
                ? await RegulateAsync(file, settings, folder, interrupt)
                : await ServeAsync(file, settings, folder, interrupt);
        }
        catch (MachineException failure) when (failure.InnerException is IOException)
        {
            throw Failures.Resumable(failure, folder.Root);
        }
    }

    private MemberFile Rehosted(MemberFile file)
    {
        if (Hosting is not { } hosting)
            return file;
        if (file.Node is null)
            throw new InputException("--hosting: the regulator hosts no agents. Give it when you resume a node's folder.");
        return file with { Node = file.Node.HostedAs(hosting) };
    }

    // The member's own unfinished work is carried on. A try that never played a round leaves nothing worth protecting.
    private IDisposable Claim(RunFolder folder, MemberFile file, bool force)
    {
        bool own = !force && MemberPlan.Find(folder) is { } earlier
            && (earlier.Deployment, earlier.Member) == (file.Deployment, file.Name);
        bool played = Directory.Exists(folder.Checkpoints) && Directory.EnumerateFiles(folder.Checkpoints, "*.checkpoint").Any();
        IReadOnlyCollection<string> needs = file.Node is null ? RunFolder.Names : NamesOfEveryMember;
        if (file.OwnPart is not null)
            needs = [.. needs, .. OwnPartRecorder.Names];
        OutputFolder output = ResultFolder.At(folder.Root, force, needs, inputs: [path]).Sparing(NodeSecret.IsNamed);
        if (!played)
            output = output.Sparing(NamesOfEveryMember);
        IDisposable exclusive = own ? FolderLock.Take(folder.Root) : output.Claim();
        new MemberPlan(file.Deployment, file.Name, Path.GetFullPath(path), listen, insecure, wait, Hosting).Save(folder);
        return exclusive;
    }

    private async Task<ExitCode> RegulateAsync(
        MemberFile file, MemberSettings settings, RunFolder folder, CancellationToken interrupt)
    {
        terminal.Note(
            $"The regulator listens on {settings.Listen}, and waits up to {settings.Deadlines.WaitInWords} for its nodes.");
        if (!File.Exists(RunCheckpoint.PathIn(folder)) && ProbeLength.Forecast(file.Regulator!.Brief.Settings) is { } forecast)
            terminal.Note(forecast);
        RunOutcome outcome;
        var options = new RunOptions { Folder = folder, Progress = terminal };
        await using (var host = new RegulatorHost(file, settings, options, terminal.Warn))
            outcome = await host.RunAsync(interrupt);
        foreach (string warning in outcome.Summary.Warnings)
            terminal.Warn(warning);
        if (outcome.Summary.Status != RunStatus.Interrupted)
            OwnFiles.ClearSubfolder(folder.Checkpoints);
        RunReport.Write(folder, terminal.Warn);
        return ClosingTable.Print(terminal, folder, outcome, file.Regulator!.Names, file.Regulator.Brief.Settings, nash: null);
    }

    private async Task<ExitCode> ServeAsync(
        MemberFile file, MemberSettings settings, RunFolder folder, CancellationToken interrupt)
    {
        terminal.Note($"{file.Name} calls the regulator at {file.RegulatorAddress}, for up to {settings.Deadlines.WaitInWords}.");
        using OwnPartRecorder? own = file.OwnPart is { } part ? new(folder, part.Record, part.NamesOn(file.Node!)) : null;
        await new NodeHost(file, settings, folder, terminal.Note) { Recorder = own }.RunAsync(interrupt);
        OwnFiles.ClearSubfolder(folder.Checkpoints);
        if (own is null)
            terminal.Line("The run has ended. The regulator has the results.");
        else
            OwnPartTable.Print(terminal, own);
        terminal.Result(new { FormatVersion = Terminal.ResultVersion, Member = file.Name, Agents = file.Node!.Count });
        return ExitCode.Done;
    }
}
