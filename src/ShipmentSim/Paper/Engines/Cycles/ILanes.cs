namespace ShipmentSim.Paper.Engines.Cycles;

/// <summary>
/// A vector of doubles, each lane an independent run. .NET has no public interface over its vector types, so this one
/// lets the kernel be written once. The random generator keeps its 64-bit words in the same type.
/// </summary>
internal interface ILanes<T>
    where T : struct, ILanes<T>
{
    static abstract int Count { get; }

    double this[int lane] { get; }

    static abstract implicit operator T(double value);

    static abstract T operator +(T left, T right);

    static abstract T operator -(T left, T right);

    static abstract T operator -(T value);

    static abstract T operator *(T left, T right);

    static abstract T operator /(T left, T right);

    static abstract T operator ^(T left, T right);

    static abstract T Load(double[] values, int index);

    /// <summary>left × right + addend, fused where the processor can.</summary>
    static abstract T MultiplyAdd(T left, T right, T addend);

    /// <summary>One instruction with AVX-512, which the compiler does not find by itself.</summary>
    static abstract T Xor(T first, T second, T third);

    static abstract T Min(T left, T right);

    static abstract T Max(T left, T right);

    /// <summary>In each lane, one value if left is less than right, and otherwise another.</summary>
    static abstract T IfLess(T left, T right, T then, T otherwise);

    static abstract bool AllLess(T left, T right);

    void Store(double[] values, int index);

    T Floor();

    T Sqrt();

    T Log();

    T Cos();

    T AddBits(T other);

    T ShiftLeft17();

    T RotateLeft23();

    T RotateLeft45();

    /// <summary>The top 52 bits as a double in [1, 2).</summary>
    T ToOneToTwo();
}
