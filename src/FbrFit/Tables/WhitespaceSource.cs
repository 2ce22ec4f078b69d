using System.Text;

namespace FbrFit.Tables;

/// <summary>Text split at runs of spaces and tabs. Quotes keep a cell together, and a unit stays with what it follows.</summary>
internal sealed class WhitespaceSource(ReadOnlyMemory<byte> utf8, string source) : RecordSource
{
    private readonly List<Range> cells = [];
    private ReadOnlyMemory<byte> rest = utf8;
    private ReadOnlyMemory<byte> current;
    private int line;

    public override int Line => line;

    public override int Count => cells.Count;

    public override bool SplitsAtBlanks => true;

    public override string Raw => Encoding.UTF8.GetString(current.Span);

    public static string[] Split(string text)
    {
        using WhitespaceSource reader = new(Encoding.UTF8.GetBytes(text), "");
        return reader.Read() ? reader.Snapshot().Texts : [];
    }

    public override bool Read()
    {
        if (rest.IsEmpty)
            return false;
        int end = rest.Span.IndexOfAny((byte)'\r', (byte)'\n') is var at and >= 0 ? at : rest.Length;
        current = rest[..end];
        rest = rest[Math.Min(rest.Length, end + (rest.Span[end..].StartsWith("\r\n"u8) ? 2 : 1))..];
        line++;
        if (end > Limits.LineBytes)
            throw TextDecoder.LineTooLong(new(source, line));
        SplitCurrent(current.Span);
        return true;
    }

    public override Cell Cell(int index) => CellParser.Parse(Bytes(index));

    public override string Text(int index) => Encoding.UTF8.GetString(Bytes(index)).Trim();

    public override void Dispose() { }

    private ReadOnlySpan<byte> Bytes(int index) =>
        current.Span[cells[index]] is [(byte)'"', .. var inner, (byte)'"'] ? inner : current.Span[cells[index]];

    private void SplitCurrent(ReadOnlySpan<byte> text)
    {
        cells.Clear();
        bool followsName = false;
        for (int i = 0; i < text.Length; i++)
        {
            if (text[i] is (byte)' ' or (byte)'\t')
                continue;
            int start = i,
                depth = 0;
            for (bool quoted = false; i < text.Length && (quoted || depth > 0 || text[i] is not ((byte)' ' or (byte)'\t')); i++)
            {
                quoted = text[i] == '"' ? i == start : quoted;
                depth +=
                    quoted ? 0
                    : text[i] is (byte)'[' or (byte)'(' ? 1
                    : text[i] is (byte)']' or (byte)')' ? -1
                    : 0;
            }
            bool bracket = text[start] is (byte)'[' or (byte)'(';
            bool joins = bracket
                ? followsName
                : text[start..i] is [(byte)'%'] && cells.Count > 0 && CellParser.Parse(text[cells[^1]]).IsNumber;
            if (joins)
                cells[^1] = cells[^1].Start..i;
            else
                cells.Add(start..i);
            followsName = !bracket && text[i - 1] is not ((byte)']' or (byte)')' or (byte)'#' or (byte)'-');
        }
    }
}
