using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace AgentsSim.Agents.Dispatch;

internal static class Prefetch
{
    private const int CacheLine = 64, ActorBytes = 448;

    /// <summary>
    /// Asks for the memory after an actor's reference, where its other objects were allocated. It is only a hint: nothing is
    /// read, so it does no harm if the collector has moved them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Actor(ActorRefBase actor)
    {
        if (!Sse.IsSupported)
            return;
        byte* start = (byte*)Unsafe.As<ActorRefBase, nint>(ref actor);
        for (int offset = 0; offset < ActorBytes; offset += CacheLine)
            Sse.Prefetch0(start + offset);
    }
}
