using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using ShipmentSim.Sampling;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ShipmentSim.Paper.Engines.Cycles;

/// <summary>Eight lanes in one AVX-512 register.</summary>
internal readonly struct WideLanes(Vector512<double> vector) : ILanes<WideLanes>
{
    private readonly Vector512<double> lanes = vector;

    public static int Count => Vector512<double>.Count;

    public double this[int lane] => lanes[lane];

    private Vector512<ulong> Bits
    {
        [MethodImpl(AggressiveInlining)]
        get => lanes.AsUInt64();
    }

    [MethodImpl(AggressiveInlining)]
    public static implicit operator WideLanes(double value) => new(Vector512.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static WideLanes operator +(WideLanes left, WideLanes right) => new(left.lanes + right.lanes);

    [MethodImpl(AggressiveInlining)]
    public static WideLanes operator -(WideLanes left, WideLanes right) => new(left.lanes - right.lanes);

    [MethodImpl(AggressiveInlining)]
    public static WideLanes operator -(WideLanes value) => new(-value.lanes);

    [MethodImpl(AggressiveInlining)]
    public static WideLanes operator *(WideLanes left, WideLanes right) => new(left.lanes * right.lanes);

    [MethodImpl(AggressiveInlining)]
    public static WideLanes operator /(WideLanes left, WideLanes right) => new(left.lanes / right.lanes);

    [MethodImpl(AggressiveInlining)]
    public static WideLanes operator ^(WideLanes left, WideLanes right) => new(left.lanes ^ right.lanes);

    [MethodImpl(AggressiveInlining)]
    public static WideLanes Load(double[] values, int index) => new(Vector512.Create<double>(values.AsSpan(index, Count)));

    [MethodImpl(AggressiveInlining)]
    public static WideLanes MultiplyAdd(WideLanes left, WideLanes right, WideLanes addend) =>
        new(Vector512.MultiplyAddEstimate(left.lanes, right.lanes, addend.lanes));

    [MethodImpl(AggressiveInlining)]
    public static WideLanes Xor(WideLanes first, WideLanes second, WideLanes third) =>
        Of(Avx512F.TernaryLogic(first.Bits, second.Bits, third.Bits, 0x96));

    [MethodImpl(AggressiveInlining)]
    public static WideLanes Min(WideLanes left, WideLanes right) => new(Vector512.MinNative(left.lanes, right.lanes));

    [MethodImpl(AggressiveInlining)]
    public static WideLanes Max(WideLanes left, WideLanes right) => new(Vector512.MaxNative(left.lanes, right.lanes));

    [MethodImpl(AggressiveInlining)]
    public static WideLanes IfLess(WideLanes left, WideLanes right, WideLanes then, WideLanes otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.LessThan<double>(left.lanes, right.lanes), then.lanes, otherwise.lanes));

    [MethodImpl(AggressiveInlining)]
    public static bool AllLess(WideLanes left, WideLanes right) => Vector512.LessThanAll(left.lanes, right.lanes);

    [MethodImpl(AggressiveInlining)]
    public void Store(double[] values, int index) => lanes.CopyTo(values.AsSpan(index, Count));

    [MethodImpl(AggressiveInlining)]
    public WideLanes Floor() => new(Vector512.Floor(lanes));

    [MethodImpl(AggressiveInlining)]
    public WideLanes Sqrt() => new(Vector512.Sqrt(lanes));

    [MethodImpl(AggressiveInlining)]
    public WideLanes Log() => new(Vector512.Log(lanes));

    [MethodImpl(AggressiveInlining)]
    public WideLanes Cos() => new(Vector512.Cos(lanes));

    [MethodImpl(AggressiveInlining)]
    public WideLanes AddBits(WideLanes other) => Of(Bits + other.Bits);

    [MethodImpl(AggressiveInlining)]
    public WideLanes ShiftLeft17() => Of(Bits << 17);

    [MethodImpl(AggressiveInlining)]
    public WideLanes RotateLeft23() => Of(Avx512F.RotateLeft(Bits, 23));

    [MethodImpl(AggressiveInlining)]
    public WideLanes RotateLeft45() => Of(Avx512F.RotateLeft(Bits, 45));

    [MethodImpl(AggressiveInlining)]
    public WideLanes ToOneToTwo() => Of((Bits >>> 12) | Vector512.Create(Xoshiro.One));

    [MethodImpl(AggressiveInlining)]
    private static WideLanes Of(Vector512<ulong> bits) => new(bits.AsDouble());
}
