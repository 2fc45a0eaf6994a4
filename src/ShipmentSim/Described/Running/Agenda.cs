using System.Runtime.CompilerServices;
using ShipmentSim.Formulas.Arithmetic;

namespace ShipmentSim.Described.Running;

/// <summary>The scheduled events, by time and then in the order of scheduling. A new one mostly goes last, so it is a sorted list.</summary>
internal sealed class Agenda
{
    public const int MostPending = 100_000;

    private (double Time, int Event)[] entries = new (double, int)[16];
    private int first,
        end;

    /// <summary>When the first is due; infinite if there is none.</summary>
    public double Next { get; private set; } = double.PositiveInfinity;

    public int Count => end - first;

    public IEnumerable<(double Time, int Event)> Entries => new ArraySegment<(double, int)>(entries, first, Count);

    public void Clear() => (first, end, Next) = (0, 0, double.PositiveInfinity);

    /// <returns>How many entries it had to pass.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Add(double time, int happening)
    {
        if (end == entries.Length)
            MakeRoom();
        int at = end++;
        for (; at > first && entries[at - 1].Time > time * (1 + Ties.Share); at--)
            entries[at] = entries[at - 1];
        entries[at] = (time, happening);
        Next = entries[first].Time;
        return end - at - 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Take()
    {
        int happening = entries[first++].Event;
        Next = first < end ? entries[first].Time : double.PositiveInfinity;
        return happening;
    }

    /// <summary>Moves the clock's zero forward, so that times stay small and keep their precision in a long run.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Rebase(double origin)
    {
        for (int i = first; i < end; i++)
            entries[i].Time -= origin;
        Next -= origin;
    }

    private void MakeRoom()
    {
        var room = Count > entries.Length / 2 ? new (double, int)[2 * entries.Length] : entries;
        Array.Copy(entries, first, room, 0, Count);
        (entries, end, first) = (room, Count, 0);
    }
}
