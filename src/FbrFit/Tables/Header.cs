using FbrFit.Units;

namespace FbrFit.Tables;

/// <summary>A column's header, split into a name and the text that may be its unit.</summary>
internal sealed record Header(string Text, string Name, string? UnitText, bool UnitAfterSlash = false)
{
    public static string Unnamed(int index) => $"column{index + 1}";

    public static Header Parse(string cell, int index)
    {
        string text = string.Join(' ', cell.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
        if (text == "")
            return new(Unnamed(index), Unnamed(index), null);
        int open = OpeningBracket(text),
            slash = text.IndexOf('/');
        // In k/(m/s) the slash comes before the bracket, and in Sh/Sc^(1/3) the bracket is an exponent.
        if (open > 0 && text[open - 1] != '^' && text[..open].TrimEnd(' ', '/', ',') is { Length: > 0 } name)
        {
            bool compound = slash > 0 && slash < name.Length && IsUnit(text[(slash + 1)..]) && text[..open].TrimEnd().EndsWith('/');
            if (!compound)
                return new(text, name, text[(open + 1)..^1].Trim() is { Length: > 0 } unit ? unit : null);
        }
        return slash > 0 && IsUnit(text[(slash + 1)..])
            ? new(text, text[..slash].TrimEnd(), text[(slash + 1)..].Trim(), UnitAfterSlash: true)
            : new(text, text, null);
    }

    /// <summary>A unit row's cell without the brackets around it.</summary>
    public static string Unbracket(string cell) => OpeningBracket(cell) == 0 ? cell[1..^1].Trim() : cell;

    public static bool IsUnit(string text) =>
        text.Trim() != "" && (Unit.TryParse(text) is not null || UnitTable.Refusal(text.Trim().Split('/')[0]) is not null);

    private static int OpeningBracket(string text)
    {
        if (text is not [.., ')' or ']'])
            return -1;
        for (int i = text.Length - 1, depth = 0; i >= 0; i--)
        {
            depth +=
                text[i] is ')' or ']' ? 1
                : text[i] is '(' or '[' ? -1
                : 0;
            if (depth == 0)
                return i;
        }
        return -1;
    }
}
