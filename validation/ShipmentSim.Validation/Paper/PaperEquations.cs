using ShipmentSim.Scenarios;

namespace ShipmentSim.Validation.Paper;

/// <summary>
/// The paper's equations, transcribed in its own symbols and sharing no code with the library's models. n need not be
/// whole.
/// </summary>
internal sealed class PaperEquations
{
    private readonly decimal D,
        K,
        Ks,
        cb,
        cl,
        delta,
        H,
        w2,
        w3,
        w4,
        w5,
        w6;

    public PaperEquations(Scenario scenario)
    {
        (D, K, Ks, H) = (
            (decimal)scenario.DemandRate,
            (decimal)scenario.OrderingCost,
            (decimal)scenario.ShippingCost,
            (decimal)(scenario.Horizon ?? 0)
        );
        (cb, cl, delta) = ((decimal)scenario.BackorderCost, (decimal)scenario.LostSaleCost, (decimal)scenario.Impatience);
        decimal h = (decimal)scenario.HoldingCost,
            x = (decimal)scenario.ScreeningRate,
            s = (decimal)scenario.Price,
            v = (decimal)scenario.SalvagePrice;
        decimal E(Func<double, double> function) => (decimal)scenario.Defects.Expect(function);

        E1 = 1 - E(p => p);
        E2 = D * ((s - v) * E1 + (v - (decimal)scenario.UnitCost - (decimal)scenario.ScreeningCost));
        E3 = h / 2 * (E(p => (1 - p) * (1 - p)) + 2 * E(p => p) * D / x);
        E4 = h / 2 * E(p => p * (1 - p));
        E5 = h / 2 * (2 * E1 + 4 * D / x * E(p => p / (1 - p)));
        E6 = h / 2 * E(p => p);
        E7 = h / 2 * (1 + 4 * D / x * E(p => p / ((1 - p) * (1 - p))));
        (w2, w3, w4, w5, w6) = (E2 / E1, E3 / (E1 * E1), E4 / (E1 * E1), E5 / E1, E6 / E1);
    }

    public decimal E1 { get; }

    public decimal E2 { get; }

    public decimal E3 { get; }

    public decimal E4 { get; }

    public decimal E5 { get; }

    public decimal E6 { get; }

    public decimal E7 { get; }

    public decimal Eq4(decimal n, decimal y, decimal t2)
    {
        var (_, B, alpha, shortage) = Stockout(t2);
        return (
                E2 * y
                - D * (K + Ks / n)
                - E3 * y * y
                - (n + 1) * E4 * y * y
                + E5 * B * y
                - (n + 1) * E6 * alpha * y
                - E7 * B * B
                - shortage
            ) / (E1 * y + alpha);
    }

    public decimal? Eq5(decimal y, decimal t2) => Precise.Sqrt(D * Ks / (y * (E4 * y + E6 * Stockout(t2).Alpha)));

    public decimal? Eq6(decimal n, decimal t2)
    {
        var (_, B, alpha, shortage) = Stockout(t2);
        decimal L = E1 * (E3 + (n + 1) * E4),
            M = 2 * (E3 + (n + 1) * E4) * alpha;
        decimal N = D * E1 * (K + Ks / n) + alpha * (E2 + E5 * B) + E1 * (E7 * B * B + shortage) - (n + 1) * E6 * alpha * alpha;
        return (-M + Precise.Sqrt(M * M + 4 * L * N)) / (2 * L);
    }

    public decimal? Eq7(decimal n, decimal t2)
    {
        var (e, B, alpha, shortage) = Stockout(t2);
        decimal beta = E2 + E5 * B,
            gamma = E7 * B * B + shortage;
        decimal dAlpha = D * (1 - e),
            dBeta = E5 * D * e,
            dGamma = 2 * E7 * B * D * e + D * D * (cl * (1 - e) + cb * t2 * e);
        decimal U = E1 * dBeta + dAlpha * (E3 + (n + 1) * (E4 - E1 * E6)),
            V = E1 * dGamma + dAlpha * beta - alpha * dBeta;
        decimal W = alpha * dGamma - dAlpha * gamma - D * (K + Ks / n) * dAlpha;
        return (V + Precise.Sqrt(V * V + 4 * U * W)) / (2 * U);
    }

    public decimal Eq9(decimal n, decimal t2) => (D * H / n - Stockout(t2).Alpha) / E1;

    /// <summary>The first form of Eq. (10), which divides its two squared terms by w1 only once.</summary>
    public decimal Eq10FirstForm(decimal n, decimal t2)
    {
        var (_, B, alpha, shortage) = Stockout(t2);
        decimal q = D * H / n - alpha;
        return n
            / (D * H)
            * (
                (E2 * q - E3 * q * q - (n + 1) * E4 * q * q + E5 * B * q - (n + 1) * E6 * alpha * q) / E1
                - D * (K + Ks / n)
                - E7 * B * B
                - shortage
            );
    }

    public decimal Eq10(decimal n, decimal t2)
    {
        var (_, B, alpha, shortage) = Stockout(t2);
        decimal q = D * H - n * alpha;
        return (
                (w2 + w5 * B - (n + 1) * w6 * alpha) * q
                - D * (n * K + Ks)
                - (w3 / n + (1 + 1 / n) * w4) * q * q
                - n * (E7 * B * B + shortage)
            ) / (D * H);
    }

    /// <summary>The coefficients of Eq. (11): theta n² - phi n - psi = 0.</summary>
    public (decimal Theta, decimal Phi, decimal Psi) Eq11(decimal t2)
    {
        var (e, B, alpha, _) = Stockout(t2);
        return (
            2 * (w6 - w4) * alpha * (1 - e),
            (2 * (w3 + w4 - w6) * alpha + w2 + w5 * B + D * cl - D * H * (2 * w4 - w6)) * (1 - e)
                + e * (w5 * alpha + 2 * B * E7 + D * cb * t2),
            D * H * ((w6 - 2 * w3 - 2 * w4) * (1 - e) - w5 * e)
        );
    }

    /// <summary>Eq. (12), multiplied through by its conjugate so that nothing cancels.</summary>
    public decimal? Eq12(decimal t2)
    {
        var (theta, phi, psi) = Eq11(t2);
        return -2 * psi / (phi + Precise.Sqrt(phi * phi + 4 * theta * psi));
    }

    /// <summary>The left side of Eq. (13), over its constant term.</summary>
    public decimal Eq13(decimal n, decimal t2)
    {
        var (_, B, alpha, shortage) = Stockout(t2);
        decimal squared =
            (w6 - w3 - w4) * alpha * alpha + (2 * D * H * w4 - D * H * w6 - w2 - w5 * B) * alpha - (D * K + E7 * B * B + shortage);
        return (2 * (w6 - w4) * alpha * alpha * n + squared) * n * n / (D * D * H * H * (w3 + w4)) + 1;
    }

    public decimal? Eq14(decimal t2)
    {
        var (e, B, alpha, shortage) = Stockout(t2);
        decimal xi =
            ((w3 + w4 - w6) * alpha * alpha + D * cl * alpha - (D * K + E7 * B * B + shortage)) * (1 - e)
            + e * alpha * (w5 * alpha + 2 * B * E7 + D * cb * t2);
        decimal eta = D * H * alpha * ((2 * w3 + 2 * w4 - w6) * (1 - e) + w5 * e),
            zeta = D * D * H * H * (w3 + w4) * (1 - e);
        return (eta - Precise.Sqrt(eta * eta - 4 * xi * zeta)) / (2 * xi);
    }

    /// <summary>exp(-delta t2), B, D t2 - B, and the term of Eq. (4) in braces with its factor D² / delta².</summary>
    public (decimal Decay, decimal Backlog, decimal Alpha, decimal Shortage) Stockout(decimal t2)
    {
        decimal e = 1 / Precise.Exp(delta * t2),
            B = D / delta * (1 - e);
        return (e, B, D * t2 - B, D * D / (delta * delta) * ((cb - cl * delta) * (1 - e) - delta * t2 * (cb * e - cl * delta)));
    }
}
