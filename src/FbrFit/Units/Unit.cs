namespace FbrFit.Units;

/// <summary>A unit as the user typed it. SI = typed × Factor + Offset.</summary>
internal sealed record Unit(string Text, Dimension Dimension, double Factor, double Offset = 0)
{
    public static Unit None { get; } = new("", Dimension.None, 1);

    /// <summary>The same unit for a difference or a standard deviation, which has no offset.</summary>
    public Unit Difference => this with { Offset = 0 };

    public static Unit SI(Dimension dimension) => new(dimension.ToString(), dimension, 1);

    /// <summary>A unit that converts nothing, for numbers used as typed.</summary>
    public static Unit Label(string text) => new(text, Dimension.None, 1);

    public static Unit Parse(string text, Place place) =>
        UnitParser.TryParse(text, out string cause, out string remedy) ?? throw new InputException(place, cause, remedy);

    public static Unit? TryParse(string text) => UnitParser.TryParse(text, out _, out _);

    public double ToSI(double typed) => typed * Factor + Offset;

    public double FromSI(double value) => (value - Offset) / Factor;

    public string Show(double value, int digits = 4) => Prose.WithUnit(Prose.Number(FromSI(value), digits), Text);

    /// <summary>A name with this unit, as a column header or an axis title.</summary>
    public string Title(string name) => Text is "" or "-" or "1" ? name : $"{name} [{Text}]";
}
