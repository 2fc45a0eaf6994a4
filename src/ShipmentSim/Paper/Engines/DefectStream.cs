using System.Runtime.CompilerServices;
using MathNet.Numerics;
using ShipmentSim.Sampling;

namespace ShipmentSim.Paper.Engines;

/// <summary>The defect fractions of one lane's successive lots, from a steady state.</summary>
internal sealed class DefectStream
{
    private readonly PreparedScenario prepared;
    private readonly double innovation;
    private Xoshiro random;
    private double latent,
        fraction,
        spareNormal = double.NaN;

    public DefectStream(PreparedScenario prepared, Xoshiro random)
    {
        (this.prepared, this.random) = (prepared, random);
        innovation = Math.Sqrt(1 - prepared.World.Correlation * prepared.World.Correlation);
        if (prepared.World.Correlation != 0)
            latent = NextNormal();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Next(bool beginsShipment)
    {
        if (!beginsShipment && !prepared.World.DrawsPerLot)
            return fraction;
        if (prepared.World.Correlation == 0)
            return fraction = prepared.Scenario.Defects.Quantile(random.NextUniform());
        latent = prepared.World.Correlation * latent + innovation * NextNormal();
        return fraction = prepared.Scenario.Defects.Quantile(SpecialFunctions.Erfc(-latent / Constants.Sqrt2) / 2);
    }

    /// <summary>Marsaglia's polar method, which makes two at a time.</summary>
    private double NextNormal()
    {
        double normal = spareNormal;
        spareNormal = double.NaN;
        while (double.IsNaN(normal))
        {
            double u = 2 * random.NextUniform() - 1,
                v = 2 * random.NextUniform() - 1,
                radius = u * u + v * v;
            if (radius >= 1)
                continue;
            double scale = Math.Sqrt(-2 * Math.Log(radius) / radius);
            (normal, spareNormal) = (u * scale, v * scale);
        }
        return normal;
    }
}
