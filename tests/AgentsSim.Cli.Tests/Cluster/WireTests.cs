using System.Reflection;
using System.Runtime.Serialization;
using System.Text.Json;
using AgentsSim.Agents.Dispatch;
using AgentsSim.Hosting;
using AgentsSim.Hosting.Cluster.Membership;
using AgentsSim.Protocol;
using AgentsSim.Protocol.Serialization;
using Akka.Actor;
using CsCheck;

namespace AgentsSim.Cli.Tests.Cluster;

[Collection(Sample.Collection)]
public sealed class WireTests(WireTests.Member member) : IClassFixture<WireTests.Member>
{
    private static readonly IWireMessage[] Messages =
    [
        new Hello(1, 2, Guid.NewGuid(), 3),
        new Refused(1, Refusal.SeatTaken),
        new Admitted(long.MaxValue),
        new Roster(1, ["a", "b"], 7),
        new Roster(1, [], null),
        new Heartbeat(1, -1, 3, NodeStage.Ready),
        new Dismissed(1, [2, 3]),
        new StartEpisode(1, 2, true, false),
        new StartEpisode(1, 2, true, false, new(Seed: -3, Since: 4)),
        new InterventionBatch(1, 2, 3, [0.1, -0.0]),
        new SaveCheckpoint(1, 2, -1),
        new StopFreePlay(1),
        new NeighborBatch(1, 2, 3, 4, [double.Epsilon]),
        new NeighborUpdates(1, 2, 3, [4], [5.5], [6], [7]),
        new ActionBatch(1, 2, 3, 4, [1.0 / 3, double.MaxValue], -1),
        new CheckpointSaved(1, 2, 3),
        new ActionUpdates(1, 2, 3, [4], [5.5], [6], 7),
        new FreePlayStopped(1, 2, 3, 0.4, 0.5, 0.6, 0.7),
        new ConfirmAssumptions(1, ["bounds"]),
        new AssumptionsChecked(1, 2, true),
        new GoalBatch(1, 2, 3, [4.5], [-1], [1], [], new(1e-6, 2, Taxes: true, 1e12, [7])),
        new Advance(1, 2, [0.5], 3, -1),
        new EndSteering(1),
        new PublicKeys(1, 2, 1, [3, 4]),
        new MaskedShares(1, 2, 3, [4, 5]),
        new SteeringEnded(1, 2),
        new DoJob(1, 2),
        new JobDone(1, 2, JobEnding.Fault, "naïve"),
    ];

    private Akka.Serialization.Serialization Wire => member.System.Serialization;

    [Fact]
    public void Every_message_is_bound_to_our_serializer_and_comes_back_the_same()
    {
        IEnumerable<Type> kinds = typeof(IWireMessage).Assembly.GetTypes()
            .Where(type => type.IsClass && type.IsAssignableTo(typeof(IWireMessage)));
        Assert.Equal(kinds.ToHashSet(), Messages.Select(message => message.GetType()).ToHashSet());
        foreach (object message in Messages)
        {
            var serializer = Assert.IsType<WireSerializer>(Wire.FindSerializerFor(message));
            object back = Wire.Deserialize(serializer.ToBinary(message), serializer.Identifier, "");
            Assert.IsType(message.GetType(), back);
            Assert.Equal(JsonSerializer.Serialize(message), JsonSerializer.Serialize(back));
        }
    }

    [Fact]
    public void A_regulator_that_sees_only_totals_decodes_nothing_but_the_messages_meant_for_it()
    {
        var serializer = new WireSerializer(member.System) { ReadsOnlyTotals = true };
        foreach (IWireMessage message in Messages)
        {
            byte[] bytes = serializer.ToBinary(message);
            if (message is IToRegulatorOfTotals)
                Assert.IsType(message.GetType(), serializer.FromBinary(bytes, ""));
            else
                Assert.Throws<SerializationException>(() => serializer.FromBinary(bytes, ""));
        }
    }

    [Fact]
    public void The_largest_batches_fit_a_frame_and_a_larger_one_is_an_error()
    {
        const int Updates = Batches.MostUpdates;
        Assert.InRange(
            Wire.Serialize(new NeighborBatch(1, 2, 3, 4, new double[Batches.MostValues])).Length, 1, WireSerializer.MostBytes);
        var updates = new NeighborUpdates(1, 2, 3, new int[Updates], new double[Updates], new long[Updates], new int[Updates]);
        Assert.InRange(Wire.Serialize(updates).Length, 1, WireSerializer.MostBytes);
        double[] each = new double[GoalBatch.MostAgents];
        var goal = new GoalBatch(1, 2, 3, each, each, each, each, new(1e-6, 2, Taxes: false, 1e12, new byte[32]));
        Assert.InRange(Wire.Serialize(goal).Length, 1, WireSerializer.MostBytes);
        Assert.Throws<SerializationException>(() => Wire.Serialize(new ActionBatch(1, 2, 3, 4, new double[16_000], 5)));
    }

    [Fact]
    public void A_damaged_message_is_a_message_or_a_serialization_error()
    {
        var serializer = new WireSerializer(member.System);
        Gen.Select(Gen.Int[0, Messages.Length - 1], Gen.Int[0, 1000], Gen.Byte, Gen.Bool).SampleSeeded((kind, at, value, cut) =>
        {
            byte[] bytes = serializer.ToBinary(Messages[kind]);
            bytes[at % bytes.Length] = value;
            Exception? error = Record.Exception(() => serializer.FromBinary(cut ? bytes[..(at % bytes.Length)] : bytes, ""));
            Assert.True(cut ? error is SerializationException : error is null or SerializationException);
        }, count: 2000);
    }

    [Fact]
    public async Task No_serializer_loads_a_type_that_a_frame_names()
    {
        Assert.Empty(SerializersThatLoadTypes(member.System));

        // The same probe does find them in a system without the guard.
        using ActorSystem plain = ActorSystems.Local();
        Assert.NotEmpty(SerializersThatLoadTypes((ExtendedActorSystem)plain));
        await plain.Terminate();
    }

    [Fact]
    public void What_Akka_itself_can_send_is_not_decoded_even_inside_an_envelope()
    {
        object[] others =
            [PoisonPill.Instance, "text", new byte[1], new Status.Failure(new InvalidOperationException()), new Identify(1)];
        foreach (object message in others.Concat(
            others.Select(inner => new ActorSelectionMessage(inner, [new SelectChildName("user")]))))
        {
            Akka.Serialization.Serializer serializer = Wire.FindSerializerFor(message);
            (byte[] bytes, string manifest) =
                (Wire.Serialize(message), Akka.Serialization.Serialization.ManifestFor(serializer, message));
            Exception error = Assert.ThrowsAny<Exception>(() => Wire.Deserialize(bytes, serializer.Identifier, manifest));
            Assert.Contains("is closed", error.ToString());
        }
        Assert.ThrowsAny<Exception>(() => Wire.Serialize(new Version(1, 2)));
    }

    [Fact]
    public async Task Agents_do_not_work_on_the_threads_that_heartbeats_need()
    {
        var onThreadPool = new TaskCompletionSource<bool>(TaskCreationOptions.RunContinuationsAsynchronously);

        member.System.Dispatchers.Lookup(AgentDispatch.BlockDispatcher)
            .Schedule(() => onThreadPool.SetResult(Thread.CurrentThread.IsThreadPoolThread));

        Assert.False(await onThreadPool.Task.WaitAsync(Sample.Patience));
    }

    private static List<string> SerializersThatLoadTypes(ExtendedActorSystem system)
    {
        List<string> loaders = [];
        string canary = "Canary" + Guid.NewGuid().ToString("N");
        Assembly? Note(object? sender, ResolveEventArgs sought)
        {
            if (sought.Name.StartsWith(canary, StringComparison.Ordinal))
                loaders.Add(sought.Name);
            return null;
        }
        AppDomain.CurrentDomain.AssemblyResolve += Note;
        IEnumerable<int> configured = system.Settings.Config.GetConfig("akka.actor.serialization-identifiers").AsEnumerable()
            .Select(id => id.Value.GetInt());
        foreach (int id in configured.Union(Enumerable.Range(0, 100)).Append(new WireSerializer(system).Identifier))
            _ = Record.Exception(() => system.Serialization.Deserialize([], id, $"Some.Type, {canary}x{id}"));
        AppDomain.CurrentDomain.AssemblyResolve -= Note;
        return loaders;
    }

    /// <summary>An actor system that is set up as every member's is.</summary>
    public sealed class Member : IAsyncLifetime
    {
        public ExtendedActorSystem System { get; } =
            (ExtendedActorSystem)ActorSystem.Create(ActorSystems.Name, MemberSettings.OnLoopback(new(Sample.Patience)).ToSetup());

        public Task InitializeAsync() => Task.CompletedTask;

        public Task DisposeAsync() => System.Terminate();
    }
}
