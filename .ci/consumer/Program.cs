using ShipmentSim.Analytic;
using ShipmentSim.Files;
using ShipmentSim.Reports;
using ShipmentSim.Studies;

var scenario = ScenarioFile.Read(args[0]);
var best = AnalyticModel.DasRoy.Solve(scenario);
var result = Verifier.Verify(AnalyticModel.DasRoy, scenario, best.Policy);
Console.WriteLine($"{result.Verdict}: {result.Profit.Simulated}");
Report.Of(result).Save(args[1]);
return result.Verdict == Verdict.Confirmed ? 0 : 1;
