using System.Globalization;

namespace FbrFit.Units;

/// <summary>A number as typed, with its unit if it has one: "105 um".</summary>
internal sealed record Measure(double Typed, Unit? Unit)
{
    public double SI => (Unit ?? Unit.None).ToSI(Typed);

    /// <summary>True for a bare 0 or inf, which mean the same in any unit.</summary>
    public bool NeedsNoUnit => Unit is null && (Typed == 0 || double.IsInfinity(Typed));

    public static Measure Parse(string text, Place place) =>
        TryParse(text, place)
        ?? throw new InputException(
            place,
            $"{Prose.Quote(text)} is not a number with a unit",
            "Write it like \"0.1 1/s\" or 0.6, with a decimal point."
        );

    /// <summary>Null where the text may be a formula. A number followed by a word that is no unit is an error.</summary>
    public static Measure? TryParse(string text, Place place)
    {
        text = text.Trim();
        int length = NumberLength(text.Replace('−', '-'));
        if (length == 0)
            return null;
        string digits = text[..length].Replace('−', '-').Replace("inf", "Infinity"),
            rest = text[length..].Trim();
        double value = double.Parse(digits, CultureInfo.InvariantCulture);
        if (double.IsInfinity(value) && !digits.EndsWith('y'))
            throw new InputException(place, $"{Prose.Quote(text)} is too large a number", "Check its exponent.");
        if (rest == "")
            return new(value, null);
        if (rest is [',', >= '0' and <= '9', ..])
            throw new InputException(
                place,
                $"{Prose.Quote(text)} has a comma in its number",
                "Write numbers here with a decimal point and no thousands separator."
            );
        if (rest is ['[', .. var inner, ']'] && !inner.Contains('['))
            return new(value, Unit.Parse(inner, place));
        if (Unit.TryParse(rest) is { } unit)
            return new(value, unit);
        return char.IsLetterOrDigit(rest[0]) || rest[0] == '°' ? new(value, Unit.Parse(rest, place)) : null;
    }

    public override string ToString() => Prose.WithUnit(Prose.Number(Typed, 15), Unit?.Text ?? "");

    private static int NumberLength(string text)
    {
        int start = text is ['+' or '-', ..] ? 1 : 0;
        if (text.AsSpan(start) is "inf" or ['i', 'n', 'f', ' ', ..])
            return start + 3;
        int Digits(int from) => from + text.Skip(from).TakeWhile(char.IsAsciiDigit).Count();
        int end = Digits(start);
        if (end < text.Length && text[end] == '.')
            end = Digits(end + 1);
        if (text.AsSpan(start, end - start) is "" or ".")
            return 0;
        if (end + 1 < text.Length && text[end] is 'e' or 'E')
        {
            int first = end + (text[end + 1] is '+' or '-' ? 2 : 1);
            if (Digits(first) > first)
                return Digits(first);
        }
        return end;
    }
}
