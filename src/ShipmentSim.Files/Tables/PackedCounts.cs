using System.Collections;

namespace ShipmentSim.Files.Tables;

/// <summary>Pairs of counts at eight bytes each, since a file at the size limit has tens of millions.</summary>
internal sealed class PackedCounts(int capacity) : IReadOnlyList<(long Defective, long Inspected)>
{
    private readonly List<(int Defective, int Inspected)> small = new(capacity);
    private readonly Dictionary<int, (long, long)> large = [];

    public int Count => small.Count;

    public (long Defective, long Inspected) this[int index]
    {
        get => small[index].Inspected < 0 ? large[index] : small[index];
        set
        {
            bool fits = Math.Max(Math.Abs(value.Defective), value.Inspected) <= int.MaxValue;
            small[index] = fits ? ((int)value.Defective, (int)value.Inspected) : (0, -1);
            if (!fits)
                large[index] = value;
        }
    }

    public void Add((long, long) counts)
    {
        small.Add(default);
        this[Count - 1] = counts;
    }

    public IEnumerator<(long Defective, long Inspected)> GetEnumerator()
    {
        for (int index = 0; index < Count; index++)
            yield return this[index];
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
