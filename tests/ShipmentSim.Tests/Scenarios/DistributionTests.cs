using ShipmentSim.Paper.Engines;

namespace ShipmentSim.Tests.Scenarios;

public class DistributionTests
{
    [Theory]
    [InlineData(2, 98)]
    [InlineData(0.5, 0.5)]
    [InlineData(0.01, 0.02)]
    [InlineData(1e-4, 3)]
    [InlineData(0.715, 35)]
    [InlineData(300, 2)]
    [InlineData(1e6, 1e8)]
    [InlineData(1, 1e9)]
    public void A_beta_samples_and_integrates_to_its_moments(double alpha, double beta)
    {
        var defects = DefectDistribution.Beta(alpha, beta);
        var sampled = FractionMoments.Of(defects);
        Near(defects.Mean, defects.Expect(p => p), 1e-12);
        Near(defects.Mean, sampled.Mean, 1e-12, 1e-15);
        Near(defects.Variance, sampled.Variance, 1e-7);
    }

    [Fact]
    public void The_far_tail_of_a_beta_is_right() => Near(0.2708, DefectDistribution.Beta(2, 98).Quantile(1 - 1e-12), 2e-4);

    [Fact]
    public void A_beta_with_a_known_quantile_meets_it()
    {
        var defects = DefectDistribution.Beta(1, 4, 0.5);
        foreach (double share in new[] { 1e-4, 0.1, 0.5, 0.77, 0.999 })
        {
            Near(0.5 * (1 - Math.Pow(1 - share, 0.25)), defects.Quantile(share), 1e-9);
            Near(share, defects.ShareUpTo(defects.Quantile(share)), 1e-9);
        }
        Near(0.5 * (1 - Math.Pow(1e-6, 0.25)), defects.Top, 1e-12);
    }

    [SeededProperty]
    public void The_formulas_for_the_moments_agree_with_the_sampler(CoveredCase given)
    {
        var defects = given.Scenario.Defects;
        Near(defects.Mean, FractionMoments.Of(defects).Mean, 1e-12);
        Near(defects.Variance, FractionMoments.Of(defects).Variance, 1e-9, 1e-24);
    }

    [SeededProperty]
    public void Appendix_E_holds(CoveredCase given)
    {
        var defects = given.Scenario.Defects;
        Near(defects.Expect(p => (1 - p) * (1 - p)), Math.Pow(1 - defects.Mean, 2) + defects.Variance, 1e-13);
    }

    [Fact]
    public void Values_are_valid_once_made()
    {
        Assert.Throws<InputException>(() => Example1 with { HoldingCost = double.NaN });
        Assert.Throws<InputException>(() => PaperPolicy with { LotsPerShipment = 10_001 });
        Assert.Throws<InputException>(() => new Policy(1, 0, 0));
        Assert.Throws<InputException>(() => new Assumptions { DefectCorrelation = 1 });
        Assert.Throws<InputException>(() => DefectDistribution.Triangular(0, 0.3, 0.2));
        Assert.Throws<InputException>(() => DefectDistribution.Empirical([]));
    }
}
