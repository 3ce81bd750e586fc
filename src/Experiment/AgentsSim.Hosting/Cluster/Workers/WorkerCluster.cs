using AgentsSim.Hosting.Cluster.Launching;
using Akka.Actor;

namespace AgentsSim.Hosting.Cluster.Workers;

/// <summary>One cluster of workers, until its first fault.</summary>
internal sealed class WorkerCluster : IAsyncDisposable
{
    private readonly TaskCompletionSource assembled = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly List<ChildProcess> workers = [];
    private readonly Deadlines deadlines;
    private readonly ClusterMember member;
    private readonly IActorRef foreman;

    public WorkerCluster(int nodes, IReadOnlyList<string> arguments, Deadlines deadlines)
    {
        this.deadlines = deadlines;
        // The workers load the runtime while this process starts Akka.
        workers.AddRange(Enumerable.Range(0, nodes)
            .Select(node => new ChildProcess(NodeCount.Name(node), ChildProcess.StartInfo(arguments), (_, _) => { })));
        member = ClusterMember.Start(Worker.SettingsOf(deadlines));
        foreman = member.OpenGate(Props.Create<Foreman>(member, workers, assembled));
        workers.ForEach(worker => _ = WatchAsync(worker));
    }

    public async Task<string> RunAsync(long job, CancellationToken cancel)
    {
        if (!await member.ReachesAsync(assembled.Task, deadlines.Wait, cancel))
            throw new MachineException(
                $"the nodes did not start within {deadlines.WaitInWords}. Use fewer, then resume.");
        var order = new Order(job, new(TaskCreationOptions.RunContinuationsAsynchronously));
        foreman.Tell(order);
        await member.ReachesAsync(order.Answer.Task, limit: null, cancel);
        JobDone done = await order.Answer.Task;
        return done.Ending switch
        {
            JobEnding.Done => done.Text,
            JobEnding.BadInput => throw new InputException(done.Text),
            _ => throw new MachineException(done.Text),
        };
    }

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(workers.Select(worker => worker.DisposeAsync().AsTask()));
        await member.DisposeAsync();
    }

    private async Task WatchAsync(ChildProcess worker) =>
        member.Scope.Fail(
            await worker.ErrorAsync() ?? new ContactLostException($"{worker.Name} ended with exit code {await worker.Exit}"));

    private sealed record Order(long Job, TaskCompletionSource<JobDone> Answer);

    /// <summary>Founds the cluster, and gives each job to the worker that has fewest open.</summary>
    private sealed class Foreman : Gate
    {
        private readonly List<ChildProcess> processes;
        private readonly TaskCompletionSource assembled;
        private readonly Dictionary<IActorRef, int> loads = [];
        private readonly Dictionary<long, (Order Order, IActorRef Worker)> open = [];

        public Foreman(ClusterMember member, List<ChildProcess> processes, TaskCompletionSource assembled) : base(member)
        {
            (this.processes, this.assembled) = (processes, assembled);
            Receive<Order>(order =>
            {
                IActorRef worker = loads.MinBy(load => load.Value).Key;
                (loads[worker], open[order.Job]) = (loads[worker] + 1, (order, worker));
                worker.Tell(new DoJob(0, order.Job));
            });
            Receive<JobDone>(done => open.ContainsKey(done.Job), done =>
            {
                open.Remove(done.Job, out (Order Order, IActorRef Worker) job);
                loads[job.Worker]--;
                job.Order.Answer.SetResult(done);
            });
            member.Cluster.Join(member.Cluster.SelfAddress);
        }

        protected override void OnUp(Address member)
        {
            if (member.Equals(Member.Cluster.SelfAddress))
                processes.ForEach(process => process.Send(PipeMessage.Of(PipeKind.Port, "", Member.Port)));
            else
                loads[Member.GateAt(member)] = 0;
            if (loads.Count == processes.Count)
                assembled.TrySetResult();
        }

        protected override void OnLost(Address address, string how) => Member.Lose($"the node at port {address.Port} {how}");
    }
}
