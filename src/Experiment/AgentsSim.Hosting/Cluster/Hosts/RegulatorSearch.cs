namespace AgentsSim.Hosting.Cluster.Hosts;

/// <summary>Where a node calls its regulator, and what it has found out about a call that gets no answer.</summary>
internal sealed class RegulatorSearch(string node, MemberSettings settings, Func<Endpoint?> listed, Action<string> note)
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(2);

    private readonly Stopwatch sinceExamined = Stopwatch.StartNew();
    private volatile Endpoint? ownSpelling;
    private Finding? finding;

    /// <summary>Null while a launcher has not told it yet.</summary>
    public Endpoint? Address => ownSpelling ?? listed();

    /// <summary>The last finding, to follow a sentence that names the address.</summary>
    public string Cause => finding is { } last ? ": " + Reachability.Words(last, settings) : "";

    public void NoteAnswer()
    {
        finding = null;
        sinceExamined.Reset();
    }

    /// <summary>
    /// The regulator drops whatever is sent to another spelling of its address. Its own is taken over if it means the same
    /// place, so a greeting can never lead a node away from the address in its file.
    /// </summary>
    public void NoteGreeting(Endpoint callsItself)
    {
        if (Address is not { } called || called == callsItself)
            return;
        if (!called.IsAlso(callsItself, settings.ResolvesToIPv6()))
        {
            throw Refusal(
                $"it answers only to {callsItself}",
                "Put that in regulator_address of this node's file. If the regulator is behind a NAT or a proxy, put the " +
                "address that nodes call in its own file instead, and give it --listen.");
        }
        note($"The regulator at {called} calls itself {callsItself}, which is the same place.");
        ownSpelling = callsItself;
    }

    /// <summary>Looks at the address now and then. Throws if waiting cannot help.</summary>
    public async Task ExamineAsync(bool now, CancellationToken cancel)
    {
        sinceExamined.Start();
        if ((!now && sinceExamined.Elapsed < Interval) || Address is not { } address)
            return;
        Finding found = await Reachability.ExamineAsync(address, settings, cancel);
        sinceExamined.Restart();
        if (found == (settings.Tls is null ? Finding.TlsMember : Finding.PlainMember))
            throw Refusal(Reachability.Words(found, settings), Admission.Fix(Protocol.Refusal.OtherDeployment));
        if (found != finding && found is Finding.UnknownName or Finding.Unreachable)
            note($"No answer from {address} yet: {Reachability.Words(found, settings)}.");
        finding = found;
    }

    public InputException Refusal(string cause, string fix) =>
        new($"{node} cannot join the regulator at {Address}: {cause}. {fix}");
}
