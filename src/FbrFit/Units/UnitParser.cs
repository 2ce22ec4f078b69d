using System.Globalization;

namespace FbrFit.Units;

/// <summary>Reads unit expressions as people type them. As in print, J/mol K means J/(mol K).</summary>
internal sealed class UnitParser
{
    private readonly string text;
    private int position;
    private string? unknown;

    private UnitParser(string text) => this.text = text;

    private char Next => position < text.Length ? text[position] : '\0';

    public static Unit? TryParse(string typed, out string cause, out string remedy)
    {
        cause = remedy = "";
        typed = typed.Trim();
        UnitParser parser = new(typed.Length > Limits.UnitLength ? "?" : Normalize(typed));
        if (parser.text is "" or "-" or "--" or "1")
            return Unit.None with { Text = typed };
        // Only a unit that stands alone can carry an offset: in J/(kg °C) the degree is a difference.
        if (
            UnitTable.Find(
                parser.text switch
                {
                    "C" or "oC" => "degC",
                    "F" => "degF",
                    _ => parser.text,
                }
            ) is
            { } simple
        )
            return simple with { Text = typed };
        if (parser.Quotient() is { } unit && parser.position == parser.text.Length && double.IsNormal(unit.Factor))
            return unit with { Text = typed };
        cause = parser.unknown is null
            ? $"{Prose.Quote(typed)} cannot be read as a unit"
            : $"{Prose.Quote(parser.unknown)} is not a unit that FbrFit can convert";
        remedy = UnitTable.Refusal(parser.unknown ?? "")
            ?? Prose.Suggest(parser.unknown ?? "", UnitTable.Symbols)
                + "Write units like cm/s, g/(cm s), kJ/mol or degC, and - for a pure number.";
        return null;
    }

    private static string Normalize(string typed) =>
        Typography
            .Plain(typed)
            .Replace('µ', 'u')
            .Replace('μ', 'u')
            .Replace('º', '°')
            .Replace('˚', '°')
            .Replace("℃", "°C")
            .Replace("℉", "°F")
            .Replace("**", "^")
            .Replace("° ", "°")
            .Replace("deg ", "deg")
            .Replace("mm Hg", "mmHg")
            .Replace("H2O", "Water")
            .Replace("wt %", "wt%")
            .Replace("mol %", "mol%")
            .Replace("vol %", "vol%");

    private Unit? Quotient()
    {
        SkipSpaces();
        var result = Next == '/' ? Unit.None : Product();
        while (result is not null && Next == '/')
        {
            position++;
            result = Product() is { } below ? new("", result.Dimension / below.Dimension, result.Factor / below.Factor) : null;
        }
        return result;
    }

    private Unit? Product()
    {
        var result = Factor();
        while (result is not null)
        {
            SkipSpaces();
            if (Next is '*' or '.')
                position++;
            else if (Next is '\0' or '/' or ')')
                break;
            result = Factor() is { } next ? new("", result.Dimension * next.Dimension, result.Factor * next.Factor) : null;
        }
        return result;
    }

    private Unit? Factor()
    {
        SkipSpaces();
        Unit? unit;
        if (char.IsAsciiDigit(Next))
            return Scale();
        if (Skip('('))
        {
            unit = Quotient();
            if (!Skip(')'))
                return null;
        }
        else
        {
            string symbol = Take(c => char.IsLetter(c) || c is '°' or '%' or '_');
            unit = UnitTable.Find(symbol);
            if (unit is null && symbol != "")
                unknown = symbol;
        }
        if (unit is null)
            return null;
        bool hasExponent = Skip('^') || Next == '-' || char.IsAsciiDigit(Next);
        return (hasExponent ? Exponent() : 1) is { } n ? new("", unit.Dimension.Power(n), Math.Pow(unit.Factor, n)) : null;
    }

    // The 1 of 1/s, or a power of ten in front of a unit: 1e-5/min, 10^-3 m/s.
    private Unit? Scale()
    {
        string digits = Take(char.IsAsciiDigit);
        double? power =
            (digits == "1" && (Skip('e') || Skip('E'))) || (digits == "10" && Skip('^')) ? Exponent()
            : digits == "1" ? 0
            : null;
        return power is { } n && position < text.Length ? new("", Dimension.None, Math.Pow(10, n)) : null;
    }

    private double? Exponent()
    {
        if (!Skip('(') && !Skip('{'))
            return Number();
        double? value = Number();
        if (Skip('/'))
            value /= Number();
        return (Skip(')') || Skip('}')) && value is > -1000 and < 1000 ? value : null;
    }

    private double? Number()
    {
        double sign = Skip('-') ? -1 : 1;
        string digits = Take(char.IsAsciiDigit);
        if (Next == '.' && position + 1 < text.Length && char.IsAsciiDigit(text[position + 1]))
            digits += text[position++] + Take(char.IsAsciiDigit);
        return digits.Length is > 0 and < 20 ? sign * double.Parse(digits, CultureInfo.InvariantCulture) : null;
    }

    private string Take(Func<char, bool> belongs)
    {
        int start = position;
        while (position < text.Length && belongs(Next))
            position++;
        return text[start..position];
    }

    private bool Skip(char expected)
    {
        bool found = Next == expected;
        position += found ? 1 : 0;
        return found;
    }

    private void SkipSpaces() => Take(c => c == ' ');
}
