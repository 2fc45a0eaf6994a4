namespace ShipmentSim.Formulas.Arithmetic;

/// <summary>A number that knows how far it may be from the true one. Formulas are evaluated in any such arithmetic.</summary>
internal interface IReal<T>
    where T : struct, IReal<T>
{
    double Value { get; }

    /// <summary>A bound on the distance from the value to the truth.</summary>
    double Error { get; }

    static abstract T operator +(T left, T right);

    static abstract T operator -(T value);

    static abstract T operator *(T left, T right);

    static abstract T operator /(T left, T right);

    /// <summary>A double that is exact, to be computed with in some bits if the arithmetic has a choice.</summary>
    static abstract T Of(double value, int bits);

    /// <summary>A number as it was written, which a double may only come near.</summary>
    static abstract T Of(Node constant, int bits);

    /// <summary>The sign of left less right, and whether the errors leave that in doubt.</summary>
    static abstract (int Sign, bool IsSure) Compare(T left, T right);

    /// <summary>The first of two values, with an error that takes in the second.</summary>
    static abstract T Either(T likely, T other);

    T Apply(Function function);

    T Power(T exponent);

    T Widen(double error);
}

internal static class Ties
{
    /// <summary>Two numbers this near, for their size, are equal: 3 × 0.1 is meant to be 0.3. A system's conditions go by it too.</summary>
    public const double Share = 2e-13;

    public static bool AreEqual(double left, double right) =>
        left == right || Math.Abs(left - right) <= Share * Math.Min(Math.Abs(left), Math.Abs(right));

    /// <summary>The floor or the ceiling, of a number that is taken as whole if it ties with a whole one.</summary>
    public static double Whole(double value, bool isUp) =>
        Math.Round(value) is var nearest && AreEqual(value, nearest) ? nearest
        : isUp ? Math.Ceiling(value)
        : Math.Floor(value);
}
