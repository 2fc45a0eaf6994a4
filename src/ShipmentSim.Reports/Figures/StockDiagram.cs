using ShipmentSim.Simulation;

namespace ShipmentSim.Reports.Figures;

/// <summary>The saw-tooth diagram of inventory papers, drawn from a real trace.</summary>
public static class StockDiagram
{
    private const int MostPoints = 1500;

    /// <summary>Good stock less backlog over time, above the stock of defectives.</summary>
    /// <param name="name">The name of its files.</param>
    /// <param name="caption">What it shows.</param>
    /// <param name="trace">The events, from <see cref="Simulator.Trace"/>.</param>
    public static Figure Of(string name, string caption, IEnumerable<TraceEvent> trace)
    {
        static bool IsRoutine(TraceEvent step) =>
            step.Kind is EventKind.CustomerArrives or EventKind.UnitClears or EventKind.CustomerGivesUp;
        var events = trace.ToList();
        int every = 1 + events.Count / MostPoints;
        List<FigurePoint> net = [],
            defectives = [];
        foreach (var step in events.Where((step, i) => !IsRoutine(step) || i % every == 0))
        {
            // Customers move the level in steps; a flow moves it in slopes.
            if (IsRoutine(step) && every == 1 && net.Count > 0)
                net.Add(new(step.Time, net[^1].Y));
            net.Add(new(step.Time, step.GoodStock - step.Backlog));
            if (IsRoutine(step))
                continue;
            defectives.Add(new(step.Time, defectives.Count > 0 ? defectives[^1].Y : 0));
            defectives.Add(new(step.Time, step.DefectiveStock));
        }
        return new Figure(
            name,
            caption,
            [
                new Panel(
                    new Axis(""),
                    new Axis("Good stock less backlog (units)"),
                    [new Series("good stock less backlog", Mark.Line, net) { InLegend = false }]
                ),
                new Panel(
                    new Axis("Time (the scenario's unit)"),
                    new Axis("Defective stock (units)"),
                    [new Series("defective stock", Mark.Line, defectives) { InLegend = false }]
                ),
            ]
        );
    }
}
