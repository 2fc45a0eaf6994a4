namespace ShipmentSim.Systems;

/// <summary>One of the user's formulas as it was read, for a report to show.</summary>
/// <param name="Key">Its key in the file.</param>
/// <param name="Markup">MathML, in which all of the user's text is escaped.</param>
internal sealed record TypesetFormula(string Key, string Markup);
