namespace ShipmentSim.Systems;

/// <summary>The events of one run, a row for each. The first two columns are the time and the event.</summary>
internal sealed record TraceTable(IReadOnlyList<string> Columns, IEnumerable<object[]> Rows);

/// <summary>The path of one stock over time.</summary>
/// <param name="Name">Its name in the figure's data.</param>
/// <param name="Label">The label of its axis.</param>
/// <param name="Points">Its level at each time; a jump has two points.</param>
internal sealed record StockPath(string Name, string Label, IReadOnlyList<(double Time, double Level)> Points);

/// <summary>The saw-tooth diagram of a system, before it is drawn.</summary>
internal sealed record StockChart(string Caption, string TimeLabel, IReadOnlyList<StockPath> Paths)
{
    /// <summary>When each phase ran, if the system has phases.</summary>
    public IReadOnlyList<(string Phase, double From, double To)> Phases { get; init; } = [];
}
