namespace ShipmentSim.Files.Tables;

/// <summary>Notices, whatever its label, a row of counts that adds up the rows since the last such row, or all of them.</summary>
internal sealed class Subtotals
{
    private const int FewestRows = 3;
    private (double Defective, double Inspected, int Rows) block,
        all;

    /// <summary>Whether the row is such a sum. If not, it is counted toward later ones.</summary>
    public bool IsSum(double defective, double inspected)
    {
        if (
            (block.Rows >= FewestRows && (defective, inspected) == (block.Defective, block.Inspected))
            || (all.Rows >= FewestRows && (defective, inspected) == (all.Defective, all.Inspected))
        )
        {
            block = default;
            return true;
        }
        block = (block.Defective + defective, block.Inspected + inspected, block.Rows + 1);
        all = (all.Defective + defective, all.Inspected + inspected, all.Rows + 1);
        return false;
    }
}
