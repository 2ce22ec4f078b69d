using static FbrFit.Numerics.Pellets.LobattoBasis;

namespace FbrFit.Numerics.Pellets;

/// <summary>
/// The edge of a pellet's empty core, where a reactant of an order below one has run out. At order n the profile outside it is a
/// power of the distance, u = c dᵖ with p = 2/(1 - n), and its mean rate is 1/(p - 1) of the rate at d. The flux past a node further
/// out then tells how thick a shell it feeds. Once an element ends at the front, the profile is smooth on both sides.
/// </summary>
/// <param name="Species">The one that has run out.</param>
/// <param name="Radius">Where.</param>
/// <param name="Power">p, which is 2 at zero order.</param>
/// <param name="Factor">c.</param>
internal sealed record PelletFront(int Species, double Radius, double Power, double Factor)
{
    // Beyond this the order is so near one that the profile is smooth as it is.
    private const double MostPower = 8;

    // The mesh's own last empty node is within this many nodes of the front, or as far from it as from the probe.
    private const int NodesOff = 2;

    /// <summary>The outermost front of a species, if it has one. A value up to <paramref name="trace"/> counts as none.</summary>
    public static PelletFront? Find(PelletMesh mesh, int species, double trace)
    {
        int surface = mesh.Nodes - 1;
        int empty = surface;
        while (empty >= 0 && mesh.At(empty)[species] > trace)
            empty--;
        if (empty < 0 || empty == surface)
            return null;

        int probe = ProbeOutside(mesh, empty);
        double value = mesh.At(probe)[species];
        var (slope, use, order) = mesh.BalanceAt(probe, species);
        double power = 2 / (1 - order);
        double outer = mesh.RadiusOf(probe);
        double shellShare = mesh.Dimensions * slope * (power - 1) / (use * outer);
        double radius = outer * Math.Pow(1 - shellShare, 1.0 / mesh.Dimensions);
        double distance = outer - radius;

        double innermost = Math.Min(mesh.RadiusOf(Math.Max(empty - NodesOff, 0)), 2 * mesh.RadiusOf(empty) - outer);
        bool isNear = radius > Math.Max(innermost, 0) && radius < outer;
        return isNear && power is > 1 and < MostPower ? new(species, radius, power, value / Math.Pow(distance, power)) : null;
    }

    /// <summary>The profile at some distance outside the front. Inside it is zero.</summary>
    public double ValueAt(double distance) => distance > 0 ? Factor * Math.Pow(distance, Power) : 0;

    // Within an element the values beside the front are mostly error, so they are read half an element further out.
    // Within a node of an edge they are sound, and the nearest node depends least on how the rate changes outwards.
    private static int ProbeOutside(PelletMesh mesh, int empty)
    {
        int surface = mesh.Nodes - 1;
        int edge = (empty + 1) / Degree * Degree;
        if (Math.Abs(edge - empty) <= 1)
            return Math.Min(Math.Max(edge, empty) + 1, surface);
        double reach = mesh.RadiusOf(empty) + mesh.WidthOf(empty / Degree) / 2;
        int probe = empty + 1;
        while (probe < surface && mesh.RadiusOf(probe) < reach)
            probe++;
        return probe;
    }
}
