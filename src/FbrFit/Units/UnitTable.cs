namespace FbrFit.Units;

/// <summary>The unit symbols FbrFit knows. Factors follow NIST Special Publication 811.</summary>
internal static class UnitTable
{
    private const double Pound = 0.45359237,
        Foot = 0.3048,
        Inch = 0.0254,
        Gravity = 9.80665,
        Atmosphere = 101325;

    private static readonly Dictionary<string, Unit> Known = Build();

    public static IEnumerable<string> Symbols => Known.Keys;

    public static Unit? Find(string symbol) => Known.GetValueOrDefault(symbol);

    /// <summary>Why a familiar unit is refused: converting it would need a guess.</summary>
    public static string? Refusal(string symbol) =>
        symbol switch
        {
            "psig" or "barg" or "kPag" or "MPag" =>
                "A gauge pressure depends on the day's atmosphere. Add the atmospheric pressure and give an absolute one.",
            "sccm" or "SCCM" or "slm" or "slpm" or "SLPM" or "NL" or "Nl" or "NmL" or "Nml" or "Nm" or "scfm" or "scfh" =>
                "A standard flow is not the flow in the bed. Give it in plain volume units under another name and convert it, as in Q = \"Q_n * T/273.15[K] * 1[atm]/P\".",
            "gal" or "gpm" => "US and imperial gallons differ. Write galUS or galUK.",
            "C" or "F" => "Inside a longer unit write degC or degF, or coulomb.",
            _ => null,
        };

    private static Dictionary<string, Unit> Build()
    {
        Dictionary<string, Unit> units = new(400, StringComparer.Ordinal);
        Dimension mass = new(Mass: 1),
            length = new(Length: 1),
            time = new(Time: 1),
            amount = new(Amount: 1),
            kelvin = new(Temperature: 1);
        Dimension volume = new(Length: 3),
            pressure = new(1, -1, 0, -2),
            energy = new(1, 2, 0, -2),
            viscosity = new(1, -1, 0, -1);

        void Add(string symbols, Dimension dimension, double factor, string prefixes = "", double offset = 0)
        {
            foreach (string symbol in symbols.Split(' '))
            {
                units[symbol] = new(symbol, dimension, factor, offset);
                foreach (char prefix in prefixes)
                    units[prefix + symbol] = new(prefix + symbol, dimension, factor * Prefix(prefix));
            }
        }

        Add("m", length, 1, "numcdk");
        Add("micron microns", length, 1e-6);
        Add("Å angstrom", length, 1e-10);
        Add("in inch", length, Inch);
        Add("ft", length, Foot);
        Add("g gcat g_cat", mass, 1e-3, "numk");
        Add("t tonne", mass, 1e3);
        Add("lb lbm", mass, Pound);
        Add("s", time, 1, "num");
        Add("sec secs second seconds", time, 1);
        Add("min mins minute minutes", time, 60);
        Add("h hr hrs hour hours", time, 3600);
        Add("d day days", time, 86400);
        Add("Hz", time.Power(-1), 1, "k");
        Add("rpm", time.Power(-1), 1.0 / 60);
        Add("mol mole", amount, 1, "numk");
        Add("gmol", amount, 1);
        Add("kgmol", amount, 1e3);
        Add("lbmol", amount, 1e3 * Pound);
        Add("K kelvin delta_degC Δ°C", kelvin, 1);
        Add("°C degC celsius Celsius", kelvin, 1, offset: 273.15);
        Add("°F degF", kelvin, 5.0 / 9, offset: 459.67 * 5 / 9);
        Add("°R degR delta_degF Δ°F", kelvin, 5.0 / 9);
        Add("L l", volume, 1e-3, "umcd");
        Add("litre liter", volume, 1e-3);
        Add("cc", volume, 1e-6);
        Add("galUS", volume, 231 * Inch * Inch * Inch);
        Add("galUK", volume, 4.54609e-3);
        Add("M", amount / volume, 1e3, "num");
        Add("Pa", pressure, 1, "umhkMG");
        Add("bar bara", pressure, 1e5, "m");
        Add("atm", pressure, Atmosphere);
        Add("psi psia", pressure, Pound * Gravity / (Inch * Inch));
        Add("Torr torr", pressure, Atmosphere / 760, "m");
        Add("mmHg", pressure, 133.322387415);
        Add("mmWater", pressure, Gravity);
        Add("cmWater", pressure, 10 * Gravity);
        Add("inWater", pressure, 25.4 * Gravity);
        Add("N", energy / length, 1, "mk");
        Add("dyn dyne", energy / length, 1e-5);
        Add("J", energy, 1, "mkM");
        Add("cal", energy, 4.184, "k");
        Add("Btu BTU", energy, 1055.05585262);
        Add("W", energy / time, 1, "mkM");
        Add("P", viscosity, 0.1, "umc");
        Add("poise", viscosity, 0.1);
        Add("cp", viscosity, 1e-3);
        Add("Pas", viscosity, 1, "um");
        Add("St", new(Length: 2, Time: -1), 1e-4, "c");
        Add("darcy", new(Length: 2), 9.869233e-13);
        Add("A", new(Current: 1), 1, "um");
        Add("coulomb", new(Time: 1, Current: 1), 1);
        Add("V", new(1, 2, 0, -3, 0, -1), 1, "um");
        Add("% percent wt% mol% vol%", Dimension.None, 1e-2);
        Add("ppm ppmv", Dimension.None, 1e-6);
        Add("ppb", Dimension.None, 1e-9);
        Add("rad dimensionless fraction", Dimension.None, 1);
        // Loggers write capitals. Only words that can mean nothing else are taken: MM and MPA could be two things each.
        foreach (string symbol in "MIN Min SEC Sec HR Hr BAR Bar ATM Atm PSI PSIA TORR KG Kg CM MOL".Split(' '))
            units[symbol] = units[symbol.ToLowerInvariant()] with { Text = symbol };
        return units;
    }

    private static double Prefix(char prefix) =>
        prefix switch
        {
            'n' => 1e-9,
            'u' => 1e-6,
            'm' => 1e-3,
            'c' => 1e-2,
            'd' => 1e-1,
            'h' => 1e2,
            'k' => 1e3,
            'M' => 1e6,
            _ => 1e9,
        };
}
