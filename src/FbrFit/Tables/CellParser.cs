using System.Buffers;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using FbrFit.Units;

namespace FbrFit.Tables;

/// <summary>Reads one cell of text as a number, in any of the ways that lab software writes one.</summary>
internal static class CellParser
{
    private static readonly double[] PowersOfTen = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    private static readonly SearchValues<char> ExponentMarks = SearchValues.Create("eEdDxX*");

    private static readonly HashSet<string> MissingMarkers = new(StringComparer.OrdinalIgnoreCase)
    {
        "NA",
        "NaN",
        "N/A",
        "n.a.",
        "#N/A",
        "#NV",
        "#DIV/0!",
        "-",
        "--",
        "---",
    };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Cell Parse(ReadOnlySpan<byte> text)
    {
        if (text.IsEmpty)
            return new(CellKind.Empty);
        // The usual cell: up to 15 digits and one mark. Both the digits and the power of ten are exact, so the quotient rounds correctly.
        int first = text[0] == '-' ? 1 : 0,
            mark = -1,
            i = first;
        long digits = 0;
        for (; i < text.Length && i < 16; i++)
        {
            if ((uint)(text[i] - '0') <= 9)
                digits = digits * 10 + (text[i] - '0');
            else if (mark < 0 && text[i] is (byte)'.' or (byte)',')
                mark = i;
            else
                break;
        }
        if (i < text.Length || i == first || mark == first || mark == text.Length - 1 || digits >= 1_000_000_000_000_000)
            return Parse(Encoding.UTF8.GetString(text));
        int decimals = mark < 0 ? 0 : text.Length - mark - 1;
        double value = digits / PowersOfTen[decimals];
        return new(
            mark < 0 ? CellKind.Plain : KindOf((char)text[mark], decimals == 3 && mark - first <= 3 && text[first] != '0'),
            first == 1 ? -value : value
        );
    }

    public static Cell Parse(string cell)
    {
        string text = Typography.Plain(cell).Trim();
        if (text == "" || MissingMarkers.Contains(text))
            return new(text == "" ? CellKind.Empty : CellKind.Missing);
        bool percent = text.EndsWith('%');
        text = percent ? text[..^1].TrimEnd() : text;
        string sign = text is ['-' or '+', ..] ? text[..1] : "";
        int end = text.AsSpan(sign.Length).IndexOfAny(ExponentMarks) is var at and >= 0 ? at + sign.Length : text.Length;
        string? exponent = Exponent(text[end..]);
        var (kind, mantissa) = Mantissa(text[sign.Length..end].TrimEnd(), mayBeThousands: exponent == "");
        return
            exponent is not null
            && kind != CellKind.Text
            && double.TryParse(sign + mantissa + exponent, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value)
            ? new(kind, value, percent)
            : new(CellKind.Text);
    }

    private static CellKind KindOf(char mark, bool either) =>
        mark == '.' ? (either ? CellKind.EitherPoint : CellKind.Point)
        : either ? CellKind.EitherComma
        : CellKind.Comma;

    private static string? Exponent(string text)
    {
        if (text == "")
            return "";
        string power =
            text[0] is 'e' or 'E' or 'd' or 'D' ? text[1..]
            : text[1..].TrimStart() is ['1', '0', '^', .. var raised] ? raised.Trim('(', ')')
            : "";
        return AllDigits(power is ['+' or '-', .. var size] ? size : power) ? "e" + power : null;
    }

    private static (CellKind Kind, string Plain) Mantissa(string text, bool mayBeThousands)
    {
        int last = text.AsSpan().LastIndexOfAny('.', ',');
        if (last < 0)
            return (AllDigits(text) || IsGrouped(text, ' ') || IsGrouped(text, '\'') ? CellKind.Plain : CellKind.Text, Digits(text));
        char mark = text[last],
            other = mark == '.' ? ',' : '.';
        if (text.IndexOf(mark) < last)
            return (IsGrouped(text, mark) ? KindOf(other, false) : CellKind.Text, Digits(text));
        string whole = text[..last],
            fraction = text[(last + 1)..];
        bool valid =
            (AllDigits(fraction) || (fraction == "" && mark == '.' && whole != ""))
            && (whole == "" || AllDigits(whole) || IsGrouped(whole, other) || IsGrouped(whole, ' ') || IsGrouped(whole, '\''));
        return (valid ? KindOf(mark, mayBeThousands && IsGrouped(text, mark)) : CellKind.Text, $"{Digits(whole)}.{fraction}");
    }

    private static bool IsGrouped(string text, char separator) =>
        text.Split(separator) is [{ Length: >= 1 and <= 3 } head, _, ..] groups
        && head[0] != '0'
        && groups.All(AllDigits)
        && groups.Skip(1).All(group => group.Length == 3);

    private static bool AllDigits(string text) => text != "" && !text.AsSpan().ContainsAnyExceptInRange('0', '9');

    private static string Digits(string text) => AllDigits(text) ? text : string.Concat(text.Where(char.IsAsciiDigit));
}
