using ShipmentSim.Simulation;

namespace ShipmentSim.Validation.Trust;

/// <summary>One row of the calibration study.</summary>
internal sealed record CalibrationSetting(KnownSystem System, Engine Engine, Estimator Estimator, long Lots)
{
    private const long Short = 2_000;

    public static IReadOnlyList<CalibrationSetting> All { get; } =
    [
        .. Every(KnownSystem.Fluid, Engine.Cycles, Short, 1_000_000),
        .. Every(KnownSystem.Fluid, Engine.Events, Short, 15_000),
        .. Every(KnownSystem.Customers, Engine.Cycles, Short, 50_000),
        .. Every(KnownSystem.Customers, Engine.Events, Short, 6_000),
        new(KnownSystem.Example1, Engine.Cycles, Estimator.Auto, Short),
        new(KnownSystem.Example1, Engine.Cycles, Estimator.Auto, 36_000),
        // Long enough for the verifier to look three times.
        new(KnownSystem.Example1, Engine.Cycles, Estimator.Auto, 150_000),
        new(KnownSystem.Skewed, Engine.Cycles, Estimator.Auto, 5_000),
        new(KnownSystem.AsScreened, Engine.Cycles, Estimator.Auto, Short),
        .. Every(KnownSystem.Correlated, Engine.Cycles, Short, 30_000),
        new(KnownSystem.Correlated, Engine.Events, Estimator.Auto, Short),
        .. Every(KnownSystem.CarryOver, Engine.Cycles, 5_000, 50_000),
        new(KnownSystem.CarryOver, Engine.Events, Estimator.Auto, 5_000),
        new(KnownSystem.RandomStockouts, Engine.Cycles, Estimator.Auto, 60_000),
        new(KnownSystem.RandomStockouts, Engine.Cycles, Estimator.Auto, Short),
        .. Every(KnownSystem.RareLoss, Engine.Cycles, 500, 5_000, 50_000),
        new(KnownSystem.RareLoss, Engine.Events, Estimator.Auto, 5_000),
    ];

    /// <summary>Whether the run is too short to see its costly events often, so that its intervals are meant to be cautious.</summary>
    public bool IsRare => System == KnownSystem.RareLoss || (System == KnownSystem.RandomStockouts && Lots == Short);

    public override string ToString() => $"{System.Name}, {Engine}, {Estimator}, {Lots} lots".ToLowerInvariant();

    private static IEnumerable<CalibrationSetting> Every(KnownSystem system, Engine engine, params long[] lengths) =>
        lengths.SelectMany(lots =>
            Enum.GetValues<Estimator>().Select(estimator => new CalibrationSetting(system, engine, estimator, lots))
        );
}
