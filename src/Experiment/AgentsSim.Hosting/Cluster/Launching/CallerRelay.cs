using AgentsSim.Protocol.Settings;
using AgentsSim.Regulator;

namespace AgentsSim.Hosting.Cluster.Launching;

/// <summary>
/// Puts the questions of the regulator's process to the caller. After a fault the cluster plays again from round 0, and the
/// moves that were already made come from a temporary file, so the caller notices nothing but a pause. Thread-safe.
/// </summary>
internal sealed class CallerRelay(ICaller caller, TimingMode mode, CancellationToken interrupt) : IDisposable
{
    private readonly Lock gate = new();
    private readonly CancellationTokenSource ended = CancellationTokenSource.CreateLinkedTokenSource(interrupt);
    private readonly FileStream moves = Temporary();
    private readonly List<long> positions = [];

    public PipeMessage Answer(PipeMessage question)
    {
        Sight seen = CallerMessages.SightIn(question);
        lock (gate)
        {
            long index = seen.Round - Sight.BeforePlay.Round;
            if (index < positions.Count)
                return Recall((int)index, isPlayed: seen.Round >= 0);
            PipeMessage answer = CallerMessages.Of(seen.Round, caller.Answer(seen, ended.Token));
            positions.Add(moves.Seek(0, SeekOrigin.End));
            moves.Write(answer.ToBytes());
            return answer;
        }
    }

    public void Dispose()
    {
        ended.Cancel();
        lock (gate)
        {
            moves.Dispose();
            ended.Dispose();
        }
    }

    // Deleted while open, so that even a kill leaves nothing behind.
    private static FileStream Temporary()
    {
        string path = Path.GetTempFileName();
        var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete);
        File.Delete(path);
        return file;
    }

    private PipeMessage Recall(int index, bool isPlayed)
    {
        if (isPlayed && mode == TimingMode.Free)
            throw new MachineException("a member of the cluster was lost, and free play cannot be played again. Start anew.");
        moves.Position = positions[index];
        using var reader = new BinaryReader(moves, System.Text.Encoding.UTF8, leaveOpen: true);
        return PipeMessage.TryRead(reader)
            ?? throw new MachineException("the caller's moves could not be read back. Start anew.");
    }
}
