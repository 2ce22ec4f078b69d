using System.Runtime.CompilerServices;
using System.Text;

namespace FbrFit.Tables;

/// <summary>Text with no quotation mark in it, as loggers write by the million lines. It reads like <see cref="DelimitedSource"/>, but a few stretches at a time, on all cores.</summary>
internal sealed class UnquotedSource(ReadOnlyMemory<byte> utf8, byte delimiter, string source, int stretchBytes = 100_000) : RecordSource
{
    private readonly Stretch[] stretches = [new(), new(), new(), new(), new(), new(), new(), new()];
    private Stretch current = new();
    private int nextStretch = 8;
    private int unread;
    private int line;
    private int first;
    private int count;

    public override int Line => line;

    public override int Count => count;

    public override string Raw => Encoding.UTF8.GetString(utf8.Span[current.Fields[first].Start..current.Fields[first + count - 1].End]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Read()
    {
        first += count;
        if (first == current.Count && !Advance())
            return false;
        var fields = current.Fields;
        for (count = 1; !fields[first + count - 1].EndsLine;)
            count++;
        line++;
        return fields[first + count - 1].End - fields[first].Start <= Limits.LineBytes
            ? true
            : throw TextDecoder.LineTooLong(new(source, line));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Cell Cell(int index) => current.Fields[first + index].Cell;

    public override string Text(int index) =>
        Encoding.UTF8.GetString(utf8.Span[current.Fields[first + index].Start..current.Fields[first + index].End]).Trim();

    public override void Dispose() { }

    private bool Advance()
    {
        if (nextStretch == stretches.Length)
        {
            foreach (var stretch in stretches)
                (stretch.Start, stretch.End) = (unread, unread = EndOfLine(Math.Min(unread + stretchBytes, utf8.Length)));
            Cores.For(stretches.Length, i => stretches[i].Split(utf8.Span, delimiter));
            nextStretch = 0;
        }
        (current, first, count) = (stretches[nextStretch++], 0, 0);
        return current.Count > 0;
    }

    private int EndOfLine(int from)
    {
        var text = utf8.Span;
        int end = text[from..].IndexOfAny((byte)'\n', (byte)'\r') is var ahead and >= 0 ? from + ahead : text.Length;
        if (end - from > Limits.LineBytes)
            throw TextDecoder.LineTooLong(new(source, 1 + text[..from].Count((byte)'\n')));
        return Math.Min(end + (text[end..].StartsWith("\r\n"u8) ? 2 : 1), text.Length);
    }

    private readonly record struct Field(Cell Cell, int Start, int End, bool EndsLine);

    private sealed class Stretch
    {
        public int Start { get; set; }

        public int End { get; set; }

        public Field[] Fields { get; private set; } = [];

        public int Count { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Split(ReadOnlySpan<byte> text, byte delimiter)
        {
            var (fields, count) = (Fields, 0);
            text = text[..End];
            for (
                int at = Start, start = at;
                at < text.Length || (at == text.Length && count > 0 && !fields[count - 1].EndsLine) || start < text.Length;
                at++
            )
            {
                byte c = at < text.Length ? text[at] : (byte)'\n';
                if (c != delimiter && c is not ((byte)'\n' or (byte)'\r'))
                    continue;
                if (count == fields.Length)
                    Array.Resize(ref fields, Math.Max(2 * count, (text.Length - Start) / 4) + 1);
                var cell = text[start..at];
                fields[count++] = new(
                    CellParser.Parse(cell is [(byte)' ', ..] or [.., (byte)' '] ? cell.Trim((byte)' ') : cell),
                    start,
                    at,
                    c != delimiter
                );
                at += c == '\r' && at + 1 < text.Length && text[at + 1] == '\n' ? 1 : 0;
                start = at + 1;
            }
            (Fields, Count) = (fields, count);
        }
    }
}
