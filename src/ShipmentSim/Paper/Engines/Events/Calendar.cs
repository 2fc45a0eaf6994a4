using System.Runtime.CompilerServices;
using ShipmentSim.Simulation;

namespace ShipmentSim.Paper.Engines.Events;

/// <summary>Something due to happen. The order is total: by time, then kind, then when it was scheduled.</summary>
/// <param name="Time">When it is due.</param>
/// <param name="Kind">What it is.</param>
/// <param name="Sequence">How many were scheduled before it.</param>
/// <param name="Amount">The units in a shipment.</param>
internal readonly record struct Appointment(double Time, EventKind Kind, long Sequence, double Amount) : IComparable<Appointment>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CompareTo(Appointment other) =>
        Time < other.Time ? -1
        : Time > other.Time ? 1
        : Kind != other.Kind ? Kind - other.Kind
        : Sequence.CompareTo(other.Sequence);
}

/// <summary>The events to come. The newest is kept out of the heap, since it is nearly always the next customer, and next.</summary>
internal sealed class Calendar
{
    private readonly PriorityQueue<Appointment, Appointment> heap = new();
    private readonly List<Appointment> scratch = [];
    private Appointment newest;
    private bool hasNewest;
    private double firstInHeap = double.PositiveInfinity;
    private long scheduled;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Schedule(double time, EventKind kind, double amount = 0)
    {
        if (hasNewest)
            FileNewest();
        newest = new Appointment(time, kind, scheduled++, amount);
        hasNewest = true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Appointment Next()
    {
        if (!hasNewest || !(newest.Time < firstInHeap))
            return NextFromHeap();
        hasNewest = false;
        return newest;
    }

    /// <summary>Moves the clock's zero forward, so that times stay small and keep their precision in a long run.</summary>
    public void Rebase(double origin)
    {
        foreach (var appointment in Drain())
            File(appointment with { Time = appointment.Time - origin });
    }

    /// <summary>Takes every event of one kind off the calendar.</summary>
    public List<Appointment> Cancel(EventKind kind)
    {
        var all = Drain();
        foreach (var appointment in all.Where(appointment => appointment.Kind != kind))
            File(appointment);
        return all.FindAll(appointment => appointment.Kind == kind);
    }

    private List<Appointment> Drain()
    {
        scratch.Clear();
        while (hasNewest || heap.Count > 0)
            scratch.Add(NextFromHeap());
        return scratch;
    }

    private Appointment NextFromHeap()
    {
        var next = hasNewest ? heap.EnqueueDequeue(newest, newest) : heap.Dequeue();
        hasNewest = false;
        firstInHeap = heap.TryPeek(out var first, out _) ? first.Time : double.PositiveInfinity;
        return next;
    }

    private void FileNewest() => File(newest);

    private void File(Appointment appointment)
    {
        heap.Enqueue(appointment, appointment);
        firstInHeap = Math.Min(firstInHeap, appointment.Time);
    }
}
