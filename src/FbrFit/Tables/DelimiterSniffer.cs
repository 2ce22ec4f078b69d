using System.Text;

namespace FbrFit.Tables;

/// <summary>Chooses the delimiter that turns the most of a file's first lines into numbers.</summary>
internal static class DelimiterSniffer
{
    public const char Blanks = ' ';

    public static string NameOf(char delimiter) =>
        delimiter switch
        {
            ',' => "comma",
            ';' => "semicolon",
            '\t' => "tab",
            Blanks => "space",
            _ => delimiter.ToString(),
        };

    public static RecordSource Open(ReadOnlyMemory<byte> utf8, char delimiter, string source, bool sniffing = false) =>
        delimiter == Blanks ? new WhitespaceSource(utf8, source) : new DelimitedSource(utf8, delimiter, source, sniffing);

    public static char Choose(ReadOnlyMemory<byte> utf8, string source, string? stated)
    {
        string first = Encoding.UTF8.GetString(utf8.Span[..Math.Min(utf8.Length, 8)]).TrimStart('"');
        stated ??=
            first.StartsWith("sep=", StringComparison.OrdinalIgnoreCase) && first.Length > 4 && first[4] is not ('\r' or '\n')
                ? first[4..5]
                : null;
        if (stated is not null)
            return Parse(stated, source);
        var sample = utf8[..Math.Min(utf8.Length, 1 << 18)];
        var scores = "\t;|, "
            .Where(candidate => sample.Span.Contains((byte)candidate))
            .Select(candidate => Score(sample, candidate, source))
            .ToList();
        // Blanks also split "run 1" and "1 234", and commas split "0,5", so both give way to a firmer delimiter.
        int lines = scores.Select(score => score.Lines).DefaultIfEmpty().Max();
        var firm = scores.Where(score => score.Delimiter is not (',' or Blanks) && 2 * score.Lines > lines).ToList();
        var best = (firm.Count > 0 ? firm : scores).OrderByDescending(score => score.Numbers).FirstOrDefault();
        return best.Numbers > 0
            ? best.Delimiter
            : scores.Select(score => score.Delimiter).FirstOrDefault(candidate => candidate != Blanks, ',');
    }

    private static (char Delimiter, int Lines, int Numbers) Score(ReadOnlyMemory<byte> sample, char delimiter, string source)
    {
        using var records = Open(sample, delimiter, source, sniffing: true);
        int lines = 0,
            numbers = 0;
        for (int i = 0; i < Layout.SampleSize && records.Read(); i++)
        {
            int found =
                records.Count < 2 || records.Text(0) is ['#', ' ' or '#' or >= 'A', ..] or "#"
                    ? 0
                    : Enumerable.Range(0, records.Count).Count(index => records.Cell(index).IsNumber);
            // Words with a number among them are prose, however they are split.
            found = delimiter == Blanks && 3 * found < records.Count ? 0 : found;
            (lines, numbers) = (lines + Math.Sign(found), numbers + found);
        }
        return (delimiter, lines, numbers);
    }

    private static char Parse(string stated, string source) =>
        stated switch
        {
            "comma" => ',',
            "semicolon" => ';',
            "tab" or "\\t" => '\t',
            "space" or "whitespace" => Blanks,
            [var only] when char.IsAscii(only) && !char.IsAsciiLetterOrDigit(only) && only is not ('"' or '\r' or '\n' or '\0') => only,
            _ => throw new InputException(
                new(source, 0, "delimiter"),
                $"{Prose.Quote(stated)} cannot separate cells",
                "Use comma, semicolon, tab or space."
            ),
        };
}
