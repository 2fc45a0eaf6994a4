using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using ShipmentSim.Scenarios.Distributions;

namespace ShipmentSim.Tests.Statistics;

public class DefectFitterTests
{
    private readonly Random random = new(1);

    [Fact]
    public void Counts_give_back_the_beta_behind_them_and_not_its_sampling_noise()
    {
        var records = Counts(30_000, () => Beta.Sample(random, 4, 36));
        var fit = DefectFitter.FromCounts(records);
        var beta = Assert.IsType<BetaDefects>(fit.Defects);
        Near(4, beta.Alpha, 0.1);
        Near(36, beta.BetaShape, 0.1);
        Assert.True(DefectFitter.FromCounts(records, empirical: true).Defects.Variance > 1.5 * beta.Variance);
        Assert.True(fit.Distance < fit.ChanceDistance && fit.UniformDistance > fit.ChanceDistance);

        // And it is the maximum of the likelihood, as a library computes that.
        double Likelihood(double a, double b) =>
            records.Sum(lot =>
                SpecialFunctions.BetaLn(lot.Defective + a, lot.Inspected - lot.Defective + b) - SpecialFunctions.BetaLn(a, b)
            );
        foreach (var (a, b) in new[] { (1.001, 1.0), (0.999, 1), (1, 1.001), (1, 0.999), (1.001, 1.001), (0.999, 0.999) })
            Assert.True(Likelihood(beta.Alpha, beta.BetaShape) > Likelihood(a * beta.Alpha, b * beta.BetaShape));
    }

    [Fact]
    public void Counts_with_no_spread_beyond_noise_give_a_constant()
    {
        Assert.Equal(DefectDistribution.Constant(0.1), DefectFitter.FromCounts([(4, 50), (5, 50), (6, 50), (3, 50), (7, 50)]).Defects);
        Assert.Equal(DefectDistribution.Constant(0), DefectFitter.FromCounts([(0, 50), (0, 20)]).Defects);
        Assert.Equal(DefectDistribution.Constant(0.25), DefectFitter.FromCounts([(0, 1), (1, 1), (0, 1), (0, 1)]).Defects);
    }

    [Fact]
    public void Fractions_give_back_their_beta()
    {
        var beta = Assert.IsType<BetaDefects>(DefectFitter.FromFractions([.. Beta.Samples(random, 0.8, 30).Take(40_000)]).Defects);
        Near(0.8, beta.Alpha, 0.05);
        Near(30, beta.BetaShape, 0.05);
    }

    [Fact]
    public void Exact_zeros_are_kept()
    {
        var fit = DefectFitter.FromFractions([0, 0, 0.02, 0.06]);
        Near(0.02, fit.Defects.Mean, 1e-5);
        Near(0.0006, fit.Defects.Variance, 1e-5);
        Assert.Contains(fit.Warnings, warning => warning.Contains("exactly 0"));
    }

    [Fact]
    public void Correlated_lots_are_reported()
    {
        var fit = DefectFitter.FromFractions([.. Enumerable.Range(0, 40).Select(lot => lot < 20 ? 0.01 : 0.03)]);
        Near(37 / 40.0, fit.Autocorrelation!.Value, 1e-12);
        Assert.Contains("defect_correlation", Assert.Single(fit.Warnings));
        Assert.Null(DefectFitter.FromFractions([0.1, 0.1, 0.1]).Autocorrelation);
    }

    [Fact]
    public void A_long_empirical_list_is_thinned_to_fit_a_scenario_file_and_keeps_its_mean()
    {
        double[] fractions = [.. Beta.Samples(random, 2, 60).Take(123_457)];
        var defects = DefectFitter.FromFractions(fractions, empirical: true).Defects;
        Near(fractions.Average(), defects.Mean, 1e-6);
        Assert.InRange(ScenarioFile.Format(Example1 with { Defects = defects }).Length, 1000, 500_000);
    }

    [Fact]
    public void Impossible_records_are_refused()
    {
        Assert.Contains("Record 2", Assert.Throws<InputException>(() => DefectFitter.FromCounts([(1, 5), (6, 5)])).Message);
        Assert.Throws<InputException>(() => DefectFitter.FromFractions([0.1, double.NaN]));
        Assert.Throws<InputException>(() => DefectFitter.FromFractions([0.1]));
        Assert.Throws<InputException>(() => DefectFitter.FromFractions([0, 1]));
    }

    private List<(long Defective, long Inspected)> Counts(int lots, Func<double> fraction) =>
        [
            .. Enumerable
                .Range(0, lots)
                .Select(lot => 30 + 10 * (lot % 3))
                .Select(size => ((long)Binomial.Sample(random, fraction(), size), (long)size)),
        ];
}
