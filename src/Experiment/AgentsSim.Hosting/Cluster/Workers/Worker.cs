using AgentsSim.Hosting.Cluster.Launching;
using Akka.Actor;

namespace AgentsSim.Hosting.Cluster.Workers;

/// <summary>What a child of a <see cref="WorkerPool"/> does.</summary>
internal static class Worker
{
    // At three bytes a character this still fits a frame. A longer answer would be dropped, and its job never end.
    private const int MostTextLength = 30_000;

    /// <summary>Joins the pool's cluster and does its jobs, side by side. The pool ends this process.</summary>
    public static async Task ServeAsync(Func<long, CancellationToken, Task<string>> work, CancellationToken signal = default)
    {
        using var parent = new Parent(signal);
        await using var member = ClusterMember.Start(SettingsOf(Deadlines.Of()));
        member.OpenGate(Props.Create<Hand>(member, parent, work));
        throw await member.Scope.Failure;
    }

    /// <summary>A large run can keep a worker silent for long. One that dies is noticed at once, so silence is borne.</summary>
    public static MemberSettings SettingsOf(Deadlines deadlines) => MemberSettings.OnLoopback(new(deadlines.Round));

    private static async Task<JobDone> DoAsync(long job, Func<long, CancellationToken, Task<string>> work)
    {
        try
        {
            string result = await work(job, CancellationToken.None);
            return result.Length <= MostTextLength
                ? new(0, job, JobEnding.Done, result)
                : throw new MachineException($"the result of run {job} is too long to send. Leave out --nodes.");
        }
        catch (Exception error)
        {
            string message = error.Message[..Math.Min(error.Message.Length, MostTextLength)];
            return new(0, job, error is InputException ? JobEnding.BadInput : JobEnding.Fault, message);
        }
    }

    private sealed class Hand : Gate
    {
        private readonly Parent parent;
        private bool joining;

        public Hand(ClusterMember member, Parent parent, Func<long, CancellationToken, Task<string>> work) : base(member)
        {
            this.parent = parent;
            Receive<DoJob>(order => Task.Run(() => DoAsync(order.Job, work)).PipeTo(Sender));
        }

        protected override TimeSpan PulseInterval => joining ? Deadlines.Pulse : Deadlines.Pulse / 20;

        protected override void OnPulse()
        {
            if (joining || parent.Founder is not { } pool)
                return;
            joining = true;
            Member.Cluster.Join(Member.Settings.AddressOf(pool));
        }

        // The pool sees every fault itself, and replaces all workers.
        protected override void OnLost(Address address, string how)
        {
        }
    }
}
