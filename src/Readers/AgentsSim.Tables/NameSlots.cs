using System.Buffers;
using System.Runtime.InteropServices;
using System.Text;

namespace AgentsSim.Tables;

/// <summary>
/// A hash table from names to numbers. Reading a large edge list is mostly waiting for memory, so a short name is kept
/// in its slot: that is one cache miss a look-up, where a <c>Dictionary</c> has three.
/// </summary>
internal sealed class NameSlots
{
    private Slot[] slots = new Slot[64];
    private int count;

    /// <summary>The name's number. A new name is appended to <paramref name="names"/>, and gets its place there.</summary>
    public int NumberOf(ReadOnlySpan<char> name, List<string> names)
    {
        int hash = string.GetHashCode(name);
        UInt128 packed = Pack(name);
        int at = hash & (slots.Length - 1);
        for (; slots[at].Name is not null; at = (at + 1) & (slots.Length - 1))
        {
            ref Slot slot = ref slots[at];
            if (slot.Hash == hash && slot.Packed == packed && (packed != 0 || name.SequenceEqual(slot.Name)))
                return slot.Number;
        }
        names.Add(name.ToString());
        slots[at] = new(packed, names[^1], hash, names.Count - 1);
        if (++count > slots.Length / 2)
            Grow();
        return names.Count - 1;
    }

    // Up to 15 ASCII characters and their count, or 0 for any other name.
    private static UInt128 Pack(ReadOnlySpan<char> name)
    {
        Span<byte> bytes = stackalloc byte[16];
        bytes[^1] = (byte)name.Length;
        return name.Length < bytes.Length && Ascii.FromUtf16(name, bytes, out _) == OperationStatus.Done
            ? MemoryMarshal.Read<UInt128>(bytes)
            : 0;
    }

    private void Grow()
    {
        Slot[] old = slots;
        slots = new Slot[2 * old.Length];
        foreach (Slot slot in old.Where(slot => slot.Name is not null))
        {
            int at = slot.Hash & (slots.Length - 1);
            while (slots[at].Name is not null)
                at = (at + 1) & (slots.Length - 1);
            slots[at] = slot;
        }
    }

    private readonly record struct Slot(UInt128 Packed, string? Name, int Hash, int Number);
}
