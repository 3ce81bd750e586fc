using System.Buffers;
using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Serialization;
using MessagePack;

namespace AgentsSim.Protocol.Serialization;

/// <summary>
/// Writes a message as a number for its kind, followed by its fields in MessagePack. The number selects a line of
/// <see cref="Read"/>, never a type, and the manifest is not used.
/// </summary>
public sealed class WireSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    /// <summary>Akka.Remote's frames hold 128,000 bytes, of which the envelope with its two addresses takes some.</summary>
    public const int MostBytes = 120_000;

    // The kinds of the messages that are IToRegulatorOfTotals.
    private static readonly int[] KindsOfTotals = [1, 5, 14, 25, 26];

    /// <summary>For the process of a regulator that sees only totals. Of any other message it reads just the kind.</summary>
    public bool ReadsOnlyTotals { get; init; }

    /// <summary>Told of each message that has been read, and of its length in bytes.</summary>
    public Action<object, int>? OnRead { get; init; }

    /// <summary>Akka keeps the numbers up to 40 for itself.</summary>
    public override int Identifier => 2409;

    public override string Manifest(object o) => "";

    public override byte[] ToBinary(object obj)
    {
        var buffer = new ArrayBufferWriter<byte>();
        Write(new FieldWriter(buffer), (IWireMessage)obj);
        return buffer.WrittenCount <= MostBytes
            ? buffer.WrittenSpan.ToArray()
            : throw new SerializationException(
                $"{obj.GetType().Name} takes {buffer.WrittenCount} bytes, more than a frame holds.");
    }

    public override object FromBinary(byte[] bytes, string manifest)
    {
        try
        {
            var reader = new FieldReader(bytes);
            IWireMessage message = Read(ref reader);
            if (!reader.End)
                throw new SerializationException("Bytes follow the message.");
            OnRead?.Invoke(message, bytes.Length);
            return message;
        }
        catch (Exception error) when (error is MessagePackSerializationException or EndOfStreamException or OverflowException)
        {
            throw new SerializationException("The message is damaged.", error);
        }
    }

    private static void Write(FieldWriter to, IWireMessage message)
    {
        _ = message switch
        {
            Hello m => to.Kind(1, m).Int(m.Node).Array([m.Deployment]).Int(m.Protocol),
            Refused m => to.Kind(2, m).Int((int)m.Reason),
            Admitted m => to.Kind(3, m),
            Roster m => to.Kind(4, m).Texts(m.Addresses).Optional(m.ResumeFrom),
            Heartbeat m => to.Kind(5, m).Int(m.Node).Int(m.Sent).Int((int)m.Stage),
            Dismissed m => to.Kind(6, m).Array(m.Missing),
            StartEpisode m => to.Kind(7, m).Int(m.Round).Flag(m.Timed).Flag(m.Free)
                .Optional(m.Reset?.Seed).Optional(m.Reset?.Since),
            InterventionBatch m => to.Kind(8, m).Int(m.Round).Int(m.Offset).Array(m.Interventions).Int(m.SteerRound),
            SaveCheckpoint m => to.Kind(9, m).Int(m.Round).Int(m.Keep),
            StopFreePlay m => to.Kind(10, m),
            NeighborBatch m => to.Kind(11, m).Int(m.Node).Int(m.Round).Int(m.Offset).Array(m.Actions),
            NeighborUpdates m => to.Kind(12, m).Int(m.Node).Int(m.Episode)
                .Array(m.Positions).Array(m.Actions).Array(m.RevisedAt).Array(m.Steps),
            ActionBatch m => to.Kind(13, m).Int(m.Node).Int(m.Round).Int(m.Offset).Array(m.Actions)
                .Int(m.InformedAsOf).Int(m.LastEvent).Flag(m.EventsAhead),
            CheckpointSaved m => to.Kind(14, m).Int(m.Node).Int(m.Round),
            ActionUpdates m => to.Kind(15, m).Int(m.Node).Int(m.Episode)
                .Array(m.Positions).Array(m.Actions).Array(m.RevisedAt).Int(m.InformedAsOf).Int(m.LastEvent).Flag(m.EventsAhead),
            FreePlayStopped m => to.Kind(16, m).Int(m.Node).Int(m.Turns)
                .Real(m.NeighborMean).Real(m.NeighborMax).Real(m.InterventionMean).Real(m.InterventionMax),
            DoJob m => to.Kind(17, m).Int(m.Job),
            JobDone m => to.Kind(18, m).Int(m.Job).Int((int)m.Ending).Text(m.Text),
            ConfirmAssumptions m => to.Kind(19, m).Texts(m.Allowed),
            AssumptionsChecked m => to.Kind(20, m).Int(m.Node).Flag(m.Hold),
            GoalBatch m => to.Kind(21, m).Int(m.Round).Int(m.Offset).Array(m.Target).Array(m.Min).Array(m.Max).Array(m.Step)
                .Real(m.Terms.Tolerance).Real(m.Terms.OpenStep).Flag(m.Terms.Taxes).Real(m.Terms.RunawayDistance)
                .Array(m.Terms.Caps),
            Advance m => to.Kind(22, m).Int(m.Round).Array(m.Prices).Int(m.CalmSince).Int(m.RestSince),
            EndSteering m => to.Kind(23, m),
            PublicKeys m => to.Kind(24, m).Int(m.Node).Int(m.Parties).Array(m.Keys),
            MaskedShares m => to.Kind(25, m).Int(m.Node).Int(m.Round).Array(m.Shares),
            SteeringEnded m => to.Kind(26, m).Int(m.Node),
            _ => throw new SerializationException($"{message.GetType().Name} has no wire format."),
        };
    }

    private IWireMessage Read(ref FieldReader r)
    {
        int kind = r.Int();
        if (ReadsOnlyTotals && !KindsOfTotals.Contains(kind))
            throw new SerializationException($"A regulator that sees only totals reads no message of kind {kind}.");
        long attempt = r.Long();
        return kind switch
        {
            1 => new Hello(attempt, r.Int(), r.Array<Guid>() is [Guid id] ? id : Guid.Empty, r.Int()),
            2 => new Refused(attempt, (Refusal)r.Int()),
            3 => new Admitted(attempt),
            4 => new Roster(attempt, r.Texts(), r.Optional()),
            5 => new Heartbeat(attempt, r.Int(), r.Long(), (NodeStage)r.Int()),
            6 => new Dismissed(attempt, r.Array<int>()),
            7 => new StartEpisode(attempt, r.Long(), r.Flag(), r.Flag(), ResetOf(r.Optional(), r.Optional())),
            8 => new InterventionBatch(attempt, r.Long(), r.Int(), r.Array<double>(), r.Int()),
            9 => new SaveCheckpoint(attempt, r.Long(), r.Long()),
            10 => new StopFreePlay(attempt),
            11 => new NeighborBatch(attempt, r.Int(), r.Long(), r.Int(), r.Array<double>()),
            12 => new NeighborUpdates(
                attempt, r.Int(), r.Long(), r.Array<int>(), r.Array<double>(), r.Array<long>(), r.Array<int>()),
            13 => new ActionBatch(attempt, r.Int(), r.Long(), r.Int(), r.Array<double>(), r.Int(), r.Int(), r.Flag()),
            14 => new CheckpointSaved(attempt, r.Int(), r.Long()),
            15 => new ActionUpdates(
                attempt, r.Int(), r.Long(), r.Array<int>(), r.Array<double>(), r.Array<long>(), r.Int(), r.Int(), r.Flag()),
            16 => new FreePlayStopped(attempt, r.Int(), r.Long(), r.Real(), r.Real(), r.Real(), r.Real()),
            17 => new DoJob(attempt, r.Long()),
            18 => new JobDone(attempt, r.Long(), (JobEnding)r.Int(), r.Text()),
            19 => new ConfirmAssumptions(attempt, r.Texts()),
            20 => new AssumptionsChecked(attempt, r.Int(), r.Flag()),
            21 => new GoalBatch(
                attempt, r.Int(), r.Int(), r.Array<double>(), r.Array<double>(), r.Array<double>(), r.Array<double>(),
                new(r.Real(), r.Real(), r.Flag(), r.Real(), r.Array<byte>())),
            22 => new Advance(attempt, r.Int(), r.Array<double>(), r.Int(), r.Int()),
            23 => new EndSteering(attempt),
            24 => new PublicKeys(attempt, r.Int(), r.Int(), r.Array<byte>()),
            25 => new MaskedShares(attempt, r.Int(), r.Int(), r.Array<byte>()),
            26 => new SteeringEnded(attempt, r.Int()),
            _ => throw new SerializationException($"No message is of kind {kind}."),
        };
    }

    private static Reset? ResetOf(long? seed, long? since) => since is { } resets ? new(seed, resets) : null;
}
