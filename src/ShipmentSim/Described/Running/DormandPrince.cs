using System.Runtime.CompilerServices;
using ShipmentSim.Described.Compiling;

namespace ShipmentSim.Described.Running;

/// <summary>
/// One step of Dormand and Prince's method of order 5, with its error and its interpolant, for the flows of a phase. The
/// components are the stocks, the lines and the hazards; only the stocks feed back.
/// </summary>
internal sealed class DormandPrince
{
    private const int Stages = 7;

    private static readonly double[] Times = [0, 1.0 / 5, 3.0 / 10, 4.0 / 5, 8.0 / 9, 1, 1];

    // The rows of the tableau, each padded to six. The last is the step itself.
    private static readonly double[] Tableau =
    [
        .. Row(),
        .. Row(1.0 / 5),
        .. Row(3.0 / 40, 9.0 / 40),
        .. Row(44.0 / 45, -56.0 / 15, 32.0 / 9),
        .. Row(19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729),
        .. Row(9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656),
        .. Row(35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84),
    ];
    private static readonly double[] ErrorWeights = [71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40];
    private static readonly double[] BulgeWeights =
    [
        -12715105075.0 / 11282082432,
        0,
        87487479700.0 / 32700410799,
        -10690763975.0 / 1880347072,
        701980252875.0 / 199316789632,
        -1453857185.0 / 822651844,
        69997945.0 / 29380423,
    ];

    private readonly Machine machine;
    private readonly CompiledPhase phase;
    private readonly double[] values,
        slopes,
        bulges;
    private readonly int time,
        elapsed;
    private Routine? rates;

    public DormandPrince(Machine machine, CompiledPhase phase)
    {
        (this.machine, this.phase, values) = (machine, phase, machine.Values);
        (time, elapsed) = (machine.Setup.Blueprint.Names.Time, machine.Setup.Blueprint.Names.Elapsed);
        Count = phase.Targets.Length + phase.Hazards.Count();
        (slopes, bulges, Start, Change, Error) = (
            new double[Stages * Count],
            new double[Count],
            new double[Count],
            new double[Count],
            new double[Count]
        );
    }

    public int Count { get; }

    /// <summary>Each component as the step begins. A line or a hazard counts from where the integration began.</summary>
    public double[] Start { get; }

    public double[] Change { get; }

    public double[] Error { get; }

    public double Length { get; private set; }

    /// <summary>The times in the cycle and in the phase at which the step begins.</summary>
    public (double Time, double Elapsed) From { get; set; }

    public double SlopeAtStart(int component) => slopes[component * Stages];

    public double SlopeAtEnd(int component) => slopes[component * Stages + Stages - 1];

    /// <summary>Takes the slopes at the state that the machine is in, and says whether all are finite.</summary>
    public bool Begin() => Evaluate(0);

    /// <summary>Tries a step, and says whether every slope on the way was finite. If not, the machine is left where one was not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Try(double length)
    {
        Length = length;
        machine.Spend(6 * (phase.RatesWork + 3 * Count) + 20);
        for (int stage = 1; stage < Stages; stage++)
        {
            for (int i = 0; i < phase.Stocks; i++)
                values[phase.Targets[i]] = Start[i] + length * Weighted(i, Tableau.AsSpan(6 * stage, stage));
            (values[time], values[elapsed]) = (From.Time + Times[stage] * length, From.Elapsed + Times[stage] * length);
            if (!Evaluate(stage))
                return false;
        }

        for (int i = 0; i < Count; i++)
        {
            (Change[i], Error[i], bulges[i]) = (
                length * Weighted(i, Tableau.AsSpan(36)),
                length * Weighted(i, ErrorWeights),
                length * Weighted(i, BulgeWeights)
            );
        }

        return true;
    }

    /// <summary>A component at a share of the way through the step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(int component, double share)
    {
        double change = Change[component],
            early = Length * SlopeAtStart(component) - change,
            late = change - Length * SlopeAtEnd(component) - early;
        return Start[component] + share * (change + (1 - share) * (early + share * (late + (1 - share) * bulges[component])));
    }

    /// <summary>Puts the machine's stocks and clocks at a share of the way through the step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Show(double share)
    {
        for (int i = 0; i < phase.Stocks; i++)
            values[phase.Targets[i]] = share == 0 ? Start[i] : At(i, share);
        (values[time], values[elapsed]) = (From.Time + share * Length, From.Elapsed + share * Length);
    }

    /// <summary>Makes a point of this step the start of the next. Its slopes are known only if it is the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Accept(double share)
    {
        for (int i = 0; i < Count; i++)
            (Start[i], slopes[i * Stages]) = (At(i, share), SlopeAtEnd(i));
        From = (From.Time + share * Length, From.Elapsed + share * Length);
    }

    private static double[] Row(params double[] weights) => [.. weights, .. new double[6 - weights.Length]];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Weighted(int component, ReadOnlySpan<double> weights)
    {
        var own = slopes.AsSpan(component * Stages, weights.Length);
        double sum = 0;
        for (int stage = 0; stage < own.Length; stage++)
            sum += weights[stage] * own[stage];
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Evaluate(int stage)
    {
        (rates ??= phase.Rates.Value)(ref values[0], machine);
        double sum = 0;
        for (int i = 0; i < Count; i++)
            sum += slopes[i * Stages + stage] = values[phase.FirstRate + i];
        return double.IsFinite(sum);
    }
}
