using ShipmentSim.Validation;
using ShipmentSim.Validation.Trust;

const string Folder = "validation";
if (args is not ([] or ["--keep-calibration"]) || !Directory.Exists(Path.Combine(Folder, "scenarios")))
{
    Console.Error.WriteLine(
        "From the repository's root: dotnet run --project validation/ShipmentSim.Validation -c Release [-- --keep-calibration]"
    );
    return 2;
}

List<CalibrationRecord> kept = args is [] ? [] : CalibrationRecord.Load(Folder),
    records = [];
foreach (var setting in CalibrationSetting.All(Folder))
{
    var record = kept.Find(known => Calibration.IsCurrent(known, setting)) ?? Calibration.Run(setting, setting.Seeds);
    Console.Error.WriteLine($"{setting}: {record.ProfitCovered} of {record.Seeds} covered, worst line {record.LeastLineCovered}");
    records.Add(record);
    CalibrationRecord.Save(Folder, [.. records, .. kept.ExceptBy(records.Select(done => done.Setting), known => known.Setting)]);
}

CalibrationRecord.Save(Folder, records);

var report = new ValidationReport(Folder);
string figures = Directory.CreateDirectory(Path.Combine(Folder, "figures")).FullName;
foreach (var figure in report.Figures)
{
    File.WriteAllBytes(Path.Combine(figures, figure.Name + ".png"), figure.ToPng());
    File.WriteAllText(Path.Combine(figures, figure.Name + ".csv"), figure.ToCsv());
}
File.WriteAllText(Path.Combine(Folder, "README.md"), report.Text);
Console.Error.WriteLine($"Wrote {Folder}/README.md and {report.Figures.Count} figures.");
return 0;
