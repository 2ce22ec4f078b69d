using FbrFit.Sheets;
using FbrFit.Studies;

namespace FbrFit.Inference;

internal static class Masking
{
    private static readonly string[] RateNames = ["k_cat", "k_mass", "k_area", "rate", "k_2", "k_s"];

    /// <summary>Transport that hides the reaction is a fault only if the reaction is what is being fitted.</summary>
    public static bool FitsKinetics(Problem problem) =>
        Entry
            .Trace(Entry.Trace(problem.Entries).Where(entry => RateNames.Contains(entry.Name)))
            .Any(entry =>
                entry.Origin == Origin.Parameter && problem.Parameters.Any(parameter => parameter.Family == entry.Name && !parameter.IsHeld)
            );
}
