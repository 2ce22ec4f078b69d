using FbrFit.Units;

namespace FbrFit.Studies;

internal static class Temperatures
{
    /// <summary>A name such as dT, delta_T or ΔT is a difference, so its °C gets no offset.</summary>
    public static bool IsDifference(string name) =>
        name.StartsWith("dT", StringComparison.Ordinal)
        || name.StartsWith("DT", StringComparison.Ordinal)
        || name.StartsWith('Δ')
        || name.StartsWith("delta", StringComparison.OrdinalIgnoreCase);

    public static Unit? ForName(string name, Unit? unit) => IsDifference(name) ? unit?.Difference : unit;
}
