using System.Collections.Immutable;
using System.Runtime.Serialization;
using AgentsSim.Protocol.Serialization;
using Akka.Actor;
using Akka.Cluster.Serialization;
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

    /// <summary><paramref name="onMembership"/> is told of each of Akka.Cluster's messages that arrives.</summary>
    public static SerializationSetup Setup(Action<object>? onMembership) => SerializationSetup.Create(system =>
    {
        var (membership, envelopes) = (new ClusterMessageSerializer(system), new MessageContainerSerializer(system));
        object Noted(object message)
        {
            onMembership?.Invoke(message);
            return message;
        }
        Decoder DecoderOf(int id) => new(system, id, (bytes, manifest) =>
            id == membership.Identifier ? Noted(membership.FromBinary(bytes, manifest))
            : id == envelopes.Identifier ? envelopes.FromBinary(bytes, typeof(ActorSelectionMessage))
            : throw new SerializationException($"Serializer {id} is closed."));

        return
        [
            SerializerDetails.Create("agentssim", new WireSerializer(system), [typeof(IWireMessage)]),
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
