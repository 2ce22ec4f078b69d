using FbrFit.Units;

namespace FbrFit.Tests.Units;

public class UnitTests
{
    [Theory]
    [InlineData("1 cm3/s", 1e-6, "m3/s")]
    [InlineData("1 cm³/s", 1e-6, "m3/s")]
    [InlineData("1 g/(cm s)", 0.1, "Pa s")]
    [InlineData("1 m^2 s^-1", 1, "m2/s")]
    [InlineData("1 s-1", 1, "1/s")]
    [InlineData("105 µm", 105e-6, "m")]
    [InlineData("25 °C", 298.15, "K")]
    [InlineData("212 degF", 373.15, "K")]
    [InlineData("60 mL/min", 1e-6, "m3/s")]
    [InlineData("60 L/MIN", 1e-3, "m3/s")]
    [InlineData("80 kJ/mol", 8e4, "J/mol")]
    [InlineData("1 kcal/mol", 4184, "J/mol")]
    [InlineData("1 psia", 6894.757293168, "Pa")]
    [InlineData("760 Torr", 101325, "Pa")]
    [InlineData("1 cP", 1e-3, "Pa s")]
    [InlineData("45 %", 0.45, "")]
    [InlineData("1 mol/(kg s bar^0.5)", 0.0031622776601684, "mol/(kg s Pa^0.5)")]
    public void Measure_AsPeopleTypeIt_ConvertsToSI(string text, double expected, string si)
    {
        var measure = Measure.Parse(text, Place.CommandLine);
        Close(expected, measure.SI, 1e-12);
        Assert.True(measure.Unit.Dimension.Matches(Unit.Parse(si, Place.CommandLine).Dimension));
        Assert.True(Unit.Parse(measure.Unit.Dimension.ToString(), Place.CommandLine).Dimension.Matches(measure.Unit.Dimension));
    }

    [Theory]
    [InlineData("1 furlongs")]
    [InlineData("1 psig")]
    [InlineData("1 MPA")]
    [InlineData("1,5 m")]
    [InlineData("1e999 m")]
    public void Measure_UnknownOrAmbiguous_IsRefused(string text) => Refused(() => Measure.Parse(text, Place.CommandLine), "command line");

    [Fact]
    public void Unit_Damaged_NeverCrashes() =>
        ForAll(Damaged("12 mol/(kg s bar^0.5)", "1.5e3 m^2 s^-1", "3 cm³/(g·min)", "-40 °C"), 3000, text =>
            NeverCrashes(text, () => Measure.Parse(text, Place.CommandLine))
        );
}
