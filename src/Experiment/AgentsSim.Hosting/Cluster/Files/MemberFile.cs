using System.Text.Json.Serialization;
using AgentsSim.Protocol.Settings;
using AgentsSim.Regulator;

namespace AgentsSim.Hosting.Cluster.Files;

/// <summary>
/// All that one member of a deployment is given: it holds either <see cref="Regulator"/> or <see cref="Node"/>. The
/// deployment's id is random, since a hash of the scenario would let the regulator test guesses at the parameters.
/// </summary>
public sealed record MemberFile(Guid Deployment, int Nodes, Endpoint Address, Endpoint RegulatorAddress)
{
    public const string RegulatorName = "regulator";

    private static readonly JsonSerializerOptions Options = new(JsonFile.Options)
    {
        Converters = { new PackedArrays<double>(), new PackedArrays<int>(), new EndpointAsText() },
    };

    /// <summary><c>split --insecure</c> allowed addresses other than loopback without TLS.</summary>
    public bool Insecure { get; init; }

    public TlsIdentity? Tls { get; init; }

    public RegulatorSetup? Regulator { get; init; }

    public NodeSetup? Node { get; init; }

    /// <summary>Set for a node whose regulator sees only totals.</summary>
    public OwnPart? OwnPart { get; init; }

    public string Name => Node is null ? RegulatorName : NodeCount.Name(Node.Node);

    /// <summary>It holds agents' parameters, or a key.</summary>
    public bool IsPrivate => Node is not null || Tls is not null;

    public static MemberFile Read(string path)
    {
        if (Directory.Exists(path) || Path.GetExtension(path) is ".yaml" or ".yml")
            throw new InputException(
                $"{path} is not a member's file. Name one of those that 'agentssim split' writes, such as node-1.json.");
        InputException Faulty(string fault) => new($"{path}: {fault}. Restore the file, or run 'agentssim split' again.");
        MemberFile file;
        Timing? wholeTiming;
        try
        {
            Stored stored = JsonFile.Read<Stored>(path, Options);
            file = stored.Restore();
            wholeTiming = stored.Regulator?.Timing?.Restore(Options);
        }
        catch (JsonException)
        {
            throw Faulty("its timing, response, peers or events are damaged, or from a newer release");
        }
        if (MemberFileCheck.FaultIn(file, wholeTiming) is { } found)
            throw Faulty(found);
        if (file.Node?.Metering?.Objection(agent => $"{agent + 1}") is { } objection)
            throw new InputException($"{path}: {file.Name} refuses the caps in this file. {objection}");
        return wholeTiming is null ? file : file with { Regulator = Briefed(file.Regulator!, wholeTiming) };
    }

    public string PathIn(string folder) => Path.Combine(folder, Name + ".json");

    public void WriteTo(string folder) => JsonFile.Write(PathIn(folder), Stored.Of(this), IsPrivate, Options);

    /// <summary>How this member connects. It refuses to leave loopback unprotected, unless that was asked for.</summary>
    public MemberSettings Settings(Deadlines deadlines, Endpoint? listen = null, bool insecure = false)
    {
        if (Exposed(listen) is { } exposed && !(Insecure || insecure))
        {
            throw new InputException($"{exposed} is not a loopback address, and the file of {Name} has no certificate. " +
                "Split with --tls, or add --insecure to let anyone on the network read and forge the messages.");
        }
        return new(Address, listen ?? Address, deadlines, Tls) { Regulator = RegulatorAddress };
    }

    /// <summary>An address beyond loopback that would be used without TLS.</summary>
    public Endpoint? Exposed(Endpoint? listen) =>
        Tls is null ? Array.Find([listen ?? Address, Address, RegulatorAddress], address => !address.IsLoopback) : null;

    // A regulator's file of version 1 holds the scenario's whole timing. Only what a brief would say of it is kept.
    private static RegulatorSetup Briefed(RegulatorSetup setup, Timing timing) => setup with
    {
        Timing = BriefedTiming.Of(timing, setup.Brief.Settings),
        FormerFingerprint = RunCheckpoint.FormerFingerprintOf(setup, timing),
    };

    [Format(2)]
    private sealed record Stored(
        Guid Deployment, int Nodes, Endpoint Address, Endpoint RegulatorAddress, bool Insecure = false, TlsIdentity? Tls = null,
        StoredRegulator? Regulator = null, StoredNode? Node = null, HostingKind? Hosting = null) : VersionedFile
    {
        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        public OwnPart? OwnPart { get; init; }

        public static Stored Of(MemberFile file) => new(
            file.Deployment, file.Nodes, file.Address, file.RegulatorAddress, file.Insecure, file.Tls,
            file.Regulator is null ? null : StoredRegulator.Of(file.Regulator),
            file.Node is null ? null : StoredNode.Of(file.Node), file.Node?.Hosting)
        {
            OwnPart = file.OwnPart,
        };

        public MemberFile Restore() => new(Deployment, Nodes, Address, RegulatorAddress)
        {
            Insecure = Insecure,
            Tls = Tls,
            OwnPart = OwnPart,
            Regulator = Regulator?.Restore(),
            Node = Node?.Restore(Options).HostedAs(Hosting ?? HostingKind.Auto),
        };
    }

    private sealed class EndpointAsText : JsonConverter<Endpoint>
    {
        public override Endpoint Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            Endpoint.TryParse(reader.GetString()!, defaultPort: -1) ?? throw new JsonException();

        public override void Write(Utf8JsonWriter writer, Endpoint value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value.ToString());
    }
}
