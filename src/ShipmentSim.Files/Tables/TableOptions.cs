namespace ShipmentSim.Files.Tables;

/// <summary>The mark between a number's whole part and its decimals.</summary>
public enum DecimalMark
{
    /// <summary>1,234.5</summary>
    Point,

    /// <summary>1.234,5</summary>
    Comma,
}

/// <summary>What a table cannot always say for itself. Each is needed only if reading fails for want of it.</summary>
public record TableOptions
{
    /// <summary>The decimal mark.</summary>
    public DecimalMark? DecimalMark { get; init; }

    /// <summary>The name of the workbook's sheet to read.</summary>
    public string? Sheet { get; init; }
}
