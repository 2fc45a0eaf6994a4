using ShipmentSim.Scenarios;
using ShipmentSim.Studies;

namespace ShipmentSim.Validation.Trust;

/// <summary>Plants a small error in each line of a true ledger in turn, and sees whether the verifier puts its finger on it.</summary>
internal static class PowerStudy
{
    public static IReadOnlyList<(KnownSystem System, double Tolerance, double Error)> Cases { get; } =
    [
        (KnownSystem.Example1, 6.63, 10),
        (KnownSystem.ByFormula("example-1, fluid", "", Scenario.Example1.With("demand", "fluid"), KnownSystem.Example1.Policy), 0.01, 0.02),
    ];

    /// <summary>Whether the error, of either sign, is refuted in its own line while every other line is confirmed.</summary>
    public static bool IsCaught(KnownSystem system, double tolerance, double error, LedgerLine planted) =>
        new[] { error, -error }.All(signed =>
        {
            var wrong = system.With(planted, system.Lines[planted] + signed);
            var result = Verifier.Verify(
                wrong.Claim(_ => 0, 0),
                system.Scenario,
                system.Policy,
                new() { Tolerance = Tolerance.Money(tolerance), Seed = (int)planted }
            );
            return result.Verdict == Verdict.Refuted
                && result.Lines.All(line => line.Value.Verdict == (line.Key == planted ? Verdict.Refuted : Verdict.Confirmed));
        });

    public static void Write(Markdown page)
    {
        page.Heading(2, "Power: is a small error found, and in the right line?");
        page.Say(
            """
            An error is added to one line of Example 1's true ledger, and then subtracted. It counts as caught if both times that
            line is refuted and the other nine are confirmed.
            """
        );
        page.Table(
            [
                "Line",
                ">True rate",
                .. Cases.Select(known =>
                    $"{known.Error} with {(known.System == KnownSystem.Example1 ? "customers" : "steady demand")}, tolerance "
                    + $"{known.Tolerance}"
                ),
            ],
            Enum.GetValues<LedgerLine>()
                .Select(line =>
                    (string[])
                        [
                            $"`{Markdown.NameOf(line)}`",
                            $"{KnownSystem.Example1.Lines[line]:N2}",
                            .. Cases.Select(known => IsCaught(known.System, known.Tolerance, known.Error, line) ? "caught" : "**missed**"),
                        ]
                )
        );
    }
}
