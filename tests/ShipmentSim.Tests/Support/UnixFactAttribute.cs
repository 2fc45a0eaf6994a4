namespace ShipmentSim.Tests.Support;

/// <summary>A test that needs signals or pipes as Linux and macOS have them.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "Needs Unix." : null;
}
