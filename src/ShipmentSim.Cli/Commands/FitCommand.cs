using System.CommandLine;
using ShipmentSim.Files;
using ShipmentSim.Files.Results;
using ShipmentSim.Reports.Pages;

namespace ShipmentSim.Cli.Commands;

internal sealed class FitCommand()
    : ToolCommand(
        "fit",
        "Fits a defect distribution to inspection records.",
        ["fit records.xlsx --report out", "fit records.csv --defective rejects --inspected 3"],
        new("RECORDS") { Description = "A table with a lot in each row: CSV, TSV, text or xlsx." },
        [Defective, Inspected, Fraction, Empirical, .. Shared.Tables, .. Shared.Outputs]
    )
{
    private static readonly Option<string> Defective = Shared.Text(
        "--defective",
        "COL",
        "The column that counts defectives: a heading, or a position from 1."
    );
    private static readonly Option<string> Inspected = Shared.Text("--inspected", "COL", "The column that counts units inspected.");
    private static readonly Option<string> Fraction = Shared.Text(
        "--fraction",
        "COL",
        "The column of defect fractions, in place of counts."
    );
    private static readonly Option<bool> Empirical = new("--empirical") { Description = "Gives the observed fractions themselves." };

    public override int Run(Invocation call)
    {
        var (fit, columns) = RecordsFile.Read(
            call.Path,
            call.TableOptions(
                new RecordsOptions
                {
                    Defective = call.Get(Defective),
                    Inspected = call.Get(Inspected),
                    Fraction = call.Get(Fraction),
                    Empirical = call.Get(Empirical),
                }
            )
        );
        call.Show(FitPage.Of(fit, columns), json => json.Fields(fit), csv => ResultCsv.Write(csv, fit));
        return ExitCode.Done;
    }
}
