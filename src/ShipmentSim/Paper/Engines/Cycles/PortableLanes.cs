using System.Numerics;
using System.Runtime.CompilerServices;
using ShipmentSim.Sampling;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ShipmentSim.Paper.Engines.Cycles;

/// <summary>As many lanes as .NET's own vector has: four with AVX2, two on Arm, and two in software.</summary>
internal readonly struct PortableLanes(Vector<double> vector) : ILanes<PortableLanes>
{
    private readonly Vector<double> lanes = vector;

    public static int Count => Vector<double>.Count;

    public double this[int lane] => lanes[lane];

    private Vector<ulong> Bits
    {
        [MethodImpl(AggressiveInlining)]
        get => Vector.AsVectorUInt64(lanes);
    }

    [MethodImpl(AggressiveInlining)]
    public static implicit operator PortableLanes(double value) => new(Vector.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes operator +(PortableLanes left, PortableLanes right) => new(left.lanes + right.lanes);

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes operator -(PortableLanes left, PortableLanes right) => new(left.lanes - right.lanes);

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes operator -(PortableLanes value) => new(-value.lanes);

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes operator *(PortableLanes left, PortableLanes right) => new(left.lanes * right.lanes);

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes operator /(PortableLanes left, PortableLanes right) => new(left.lanes / right.lanes);

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes operator ^(PortableLanes left, PortableLanes right) => new(left.lanes ^ right.lanes);

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes Load(double[] values, int index) => new(Vector.Create<double>(values.AsSpan(index, Count)));

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes MultiplyAdd(PortableLanes left, PortableLanes right, PortableLanes addend) =>
        new(Vector.MultiplyAddEstimate(left.lanes, right.lanes, addend.lanes));

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes Xor(PortableLanes first, PortableLanes second, PortableLanes third) => first ^ second ^ third;

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes Min(PortableLanes left, PortableLanes right) => new(Vector.MinNative(left.lanes, right.lanes));

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes Max(PortableLanes left, PortableLanes right) => new(Vector.MaxNative(left.lanes, right.lanes));

    [MethodImpl(AggressiveInlining)]
    public static PortableLanes IfLess(PortableLanes left, PortableLanes right, PortableLanes then, PortableLanes otherwise) =>
        new(Vector.ConditionalSelect(Vector.LessThan<double>(left.lanes, right.lanes), then.lanes, otherwise.lanes));

    [MethodImpl(AggressiveInlining)]
    public static bool AllLess(PortableLanes left, PortableLanes right) => Vector.LessThanAll(left.lanes, right.lanes);

    [MethodImpl(AggressiveInlining)]
    public void Store(double[] values, int index) => lanes.CopyTo(values.AsSpan(index, Count));

    [MethodImpl(AggressiveInlining)]
    public PortableLanes Floor() => new(Vector.Floor(lanes));

    [MethodImpl(AggressiveInlining)]
    public PortableLanes Sqrt() => new(Vector.SquareRoot(lanes));

    [MethodImpl(AggressiveInlining)]
    public PortableLanes Log() => new(Vector.Log(lanes));

    [MethodImpl(AggressiveInlining)]
    public PortableLanes Cos() => new(Vector.Cos(lanes));

    [MethodImpl(AggressiveInlining)]
    public PortableLanes AddBits(PortableLanes other) => Of(Bits + other.Bits);

    [MethodImpl(AggressiveInlining)]
    public PortableLanes ShiftLeft17() => Of(Bits << 17);

    [MethodImpl(AggressiveInlining)]
    public PortableLanes RotateLeft23() => Of((Bits << 23) | (Bits >>> 41));

    [MethodImpl(AggressiveInlining)]
    public PortableLanes RotateLeft45() => Of((Bits << 45) | (Bits >>> 19));

    [MethodImpl(AggressiveInlining)]
    public PortableLanes ToOneToTwo() => Of((Bits >>> 12) | Vector.Create(Xoshiro.One));

    [MethodImpl(AggressiveInlining)]
    private static PortableLanes Of(Vector<ulong> bits) => new(Vector.AsVectorDouble(bits));
}
