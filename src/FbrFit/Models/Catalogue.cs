using FbrFit.Sheets;

namespace FbrFit.Models;

/// <summary>The built-in models. Each is built only when it is asked for.</summary>
internal static class Catalogue
{
    private static readonly OrderedDictionary<string, Lazy<Sheet>> Sheets = new()
    {
        ["sherwood"] = new(Sherwood.Sheet),
        ["fluidization"] = new(Fluidization.Sheet),
        ["bubbling-bed"] = new(BubblingBed.Sheet),
        ["bubbling-bed-flow"] = new(BubblingBedFlow.Sheet),
        ["bubbling-bed-transfer"] = new(BubblingBedTransfer.Sheet),
        ["shrinking-core"] = new(Solids.ShrinkingCore),
        ["solids-mixed-flow"] = new(Solids.MixedFlow),
        ["pellet"] = new(Pellet.Sheet),
        ["packed-bed"] = new(PackedBed.Sheet),
        ["space-velocity"] = new(SpaceVelocity.Sheet),
        ["trickle-bed"] = new(ThreePhase.TrickleBed),
        ["slurry"] = new(ThreePhase.Slurry),
        ["three-phase-column"] = new(ThreePhase.Column),
        ["tracer"] = new(Tracer.Sheet),
    };

    public static IEnumerable<string> Names => Sheets.Keys;

    public static Sheet? Find(string name) => Sheets.GetValueOrDefault(name)?.Value;

    public static InputException Unknown(string name, Place place) =>
        new(
            place,
            $"there is no model {Prose.Quote(name)}",
            Prose.Suggest(name, Names) + "\"fbrfit models\" lists them. The name of your own model file must end in .toml."
        );
}
