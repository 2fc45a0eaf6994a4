using System.Runtime.CompilerServices;
using MathNet.Numerics;
using ShipmentSim.Numerics;

namespace ShipmentSim.Paper.Engines;

/// <summary>The Weibull law of a customer's patience, with mean 1 / impatience.</summary>
internal sealed class Patience(double impatience, double shape)
{
    private readonly double logRate = Math.Log(impatience) + SpecialFunctions.GammaLn(1 + 1 / shape);

    /// <summary>The cumulative hazard: patience outlasts the wait with chance exp(-hazard).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Hazard(double wait) => shape == 1 ? impatience * wait : Math.Exp(shape * (Math.Log(wait) + logRate));

    /// <summary>The chance that patience is shorter than a wait.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ShareGoneBy(double wait) => Elementary.OneLessExp(Hazard(wait));

    /// <summary>The patience with a given cumulative hazard. A standard exponential gives a sample.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double AtHazard(double hazard) => shape == 1 ? hazard / impatience : Math.Exp(Math.Log(hazard) / shape - logRate);
}
