using System.Collections.Immutable;
using System.Runtime.Serialization;
using AgentsSim.Protocol.Serialization;
using Akka.Actor;
using Akka.Cluster;
using Akka.Remote.Serialization;
using Akka.Serialization;

namespace AgentsSim.Hosting.Cluster.Membership;

/// <summary>
/// Decides what a member will decode: our messages, Akka.Cluster's, and the envelope that the latter travel in. A frame
/// chooses its serializer by number, and for most of Akka's own its manifest is then loaded as a type name, whatever the
/// bindings say. So every other number, remote deployment's among them, goes to a serializer that refuses.
/// </summary>
internal static class SerializerAllowList
{
    private const int AkkasLastIdentifier = 40;

    public static SerializationSetup Setup(MemberSettings member) => SerializationSetup.Create(system =>
    {
        var ours = new WireSerializer(system) { ReadsOnlyTotals = member.ReadsOnlyTotals, OnRead = member.OnWireMessage };
        var envelopes = new MessageContainerSerializer(system);
        object Decode(int id, byte[] bytes, string manifest)
        {
            if (id == envelopes.Identifier)
                return envelopes.FromBinary(bytes, typeof(ActorSelectionMessage));

            // The serializer that Akka.Cluster binds to its own messages. It exists only once this setup has run.
            var membership = (SerializerWithStringManifest)system.Serialization.FindSerializerForType(typeof(IClusterMessage));
            if (id != membership.Identifier)
                throw new SerializationException($"Serializer {id} is closed.");
            object message = membership.FromBinary(bytes, manifest);
            member.OnMembershipMessage?.Invoke(message);
            return message;
        }
        Decoder DecoderOf(int id) => new(system, id, (bytes, manifest) => Decode(id, bytes, manifest));

        return
        [
            SerializerDetails.Create("agentssim", ours, [typeof(IWireMessage)]),
            .. Enumerable.Range(0, AkkasLastIdentifier + 1)
                .Select(id => SerializerDetails.Create($"decoder-{id}", DecoderOf(id), ImmutableHashSet<Type>.Empty)),
        ];
    });

    // Bound to no type, so it only ever reads. Akka hands a serializer of this base class the manifest as plain text.
    private sealed class Decoder(ExtendedActorSystem system, int id, Func<byte[], string, object> decode)
        : SerializerWithStringManifest(system)
    {
        public override int Identifier => id;

        public override object FromBinary(byte[] bytes, string manifest) => decode(bytes, manifest);

        public override string Manifest(object o) => throw new NotSupportedException();

        public override byte[] ToBinary(object obj) => throw new NotSupportedException();
    }
}
