using System.Numerics;

namespace ShipmentSim.Numerics;

/// <summary>A binary fraction of any length: the mantissa times two to the exponent. Sums and products are exact.</summary>
internal readonly record struct BigFloat(BigInteger Mantissa, long Exponent)
{
    /// <summary>The most bits that the functions can give, since their constants hold no more.</summary>
    public const int MostBits = 1024;

    private const int Guard = 96,
        ConstantBits = MostBits + 2 * Guard;

    private static readonly BigInteger Ln2 = 2 * InverseSeries(3, 1),
        MachinPi = 16 * InverseSeries(5, -1) - 4 * InverseSeries(239, -1);

    public static BigFloat Pi => new(MachinPi, -ConstantBits);

    public int Sign => Mantissa.Sign;

    /// <summary>The base-2 logarithm of its size, to within one; minus infinity for zero.</summary>
    public double Magnitude => Mantissa.IsZero ? double.NegativeInfinity : Exponent + Length;

    private int Length => (int)BigInteger.Abs(Mantissa).GetBitLength();

    public static BigFloat operator -(BigFloat value) => new(-value.Mantissa, value.Exponent);

    public static BigFloat operator *(BigFloat left, BigFloat right) => new(left.Mantissa * right.Mantissa, left.Exponent + right.Exponent);

    /// <summary>The exponents must be near enough for the exact sum to fit in memory.</summary>
    public static BigFloat operator +(BigFloat left, BigFloat right) =>
        left.Sign == 0 ? right
        : right.Sign == 0 ? left
        : left.Exponent >= right.Exponent ? new((left.Mantissa << (int)(left.Exponent - right.Exponent)) + right.Mantissa, right.Exponent)
        : right + left;

    public static BigFloat Of(double value)
    {
        int exponent = value == 0 ? 0 : Math.ILogB(value) - 52;
        long mantissa = (long)Math.ScaleB(value, -exponent);
        int zeros = mantissa == 0 ? 0 : BitOperations.TrailingZeroCount(mantissa);
        return new BigFloat(mantissa >> zeros, exponent + zeros);
    }

    public double ToDouble()
    {
        int dropped = Math.Max(0, Length - 64);
        return Math.ScaleB(Sign * (double)(ulong)(BigInteger.Abs(Mantissa) >> dropped), (int)Math.Clamp(Exponent + dropped, -5000, 5000));
    }

    /// <summary>The number with at most some bits.</summary>
    public BigFloat Cut(int bits) => Length - bits is > 0 and var dropped ? new(Mantissa >> dropped, Exponent + dropped) : this;

    public BigFloat Over(BigFloat divisor, int bits, out bool isExact)
    {
        int shift = Math.Max(0, bits + divisor.Length - Length);
        var quotient = BigInteger.DivRem(Mantissa << shift, divisor.Mantissa, out var remainder);
        isExact = remainder.IsZero;
        return new BigFloat(quotient, Exponent - divisor.Exponent - shift);
    }

    /// <summary>For an argument below 2^50: the series of a small part of it, squared back up.</summary>
    public BigFloat Exp(int bits)
    {
        const int Halvings = 16;
        int places = bits + Guard;
        long twos = (long)Math.Round(ToDouble() / Math.Log(2));
        BigInteger rest = (Fixed(places) - twos * (Ln2 >> (ConstantBits - places))) >> Halvings,
            sum = BigInteger.One << places,
            term = sum;
        for (int k = 1; BigInteger.Abs(term) > 1; k++)
            sum += term = (term * rest >> places) / k;
        for (int i = 0; i < Halvings; i++)
            sum = sum * sum >> places;
        return new BigFloat(sum, twos - places);
    }

    /// <summary>For a positive argument, to some binary places: Halley's method, which triples the digits in each round.</summary>
    public BigFloat Log(int bits)
    {
        long twos = (long)Magnitude;
        BigFloat rest = new(Mantissa, Exponent - twos),
            log = Of(Math.Log(rest.ToDouble()));
        for (int known = 48; known < bits + 8; known *= 3)
        {
            var power = log.Exp(bits);
            log = (log + (Of(2) * (rest + -power)).Over(rest + power, bits + 16, out _)).Cut(bits + Guard);
        }

        return log + new BigFloat(twos * Ln2, -ConstantBits);
    }

    /// <summary>For an argument below 2^50, to some binary places: the sine, or the cosine.</summary>
    public BigFloat Sine(int bits, bool isCosine)
    {
        int places = bits + Guard;
        var angle = Fixed(places) % (2 * MachinPi >> (ConstantBits - places));
        BigInteger square = angle * angle >> places,
            term = isCosine ? BigInteger.One << places : angle,
            sum = term;
        for (int k = isCosine ? 1 : 2; BigInteger.Abs(term) > 1; k += 2)
            sum += term = -(term * square >> places) / (k * (k + 1));
        return new BigFloat(sum, -places);
    }

    /// <summary>atan(1 / n) if the signs alternate, and otherwise atanh(1 / n).</summary>
    private static BigInteger InverseSeries(int n, int sign)
    {
        BigInteger power = (BigInteger.One << ConstantBits) / n,
            sum = 0;
        for (int k = 1; !power.IsZero; k += 2, power /= sign * n * n)
            sum += power / k;
        return sum;
    }

    private BigInteger Fixed(int places) =>
        Exponent + places is var shift && shift >= 0 ? Mantissa << (int)shift : Mantissa >> (int)Math.Min(-shift, Length + 1);
}
