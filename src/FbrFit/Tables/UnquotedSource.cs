using System.Runtime.CompilerServices;
using System.Text;

namespace FbrFit.Tables;

/// <summary>Text with no quotation mark in it, as loggers write by the million lines. It reads like <see cref="DelimitedSource"/>, in a third of the time.</summary>
internal sealed class UnquotedSource(ReadOnlyMemory<byte> utf8, byte delimiter, string source) : RecordSource
{
    private int[] starts = new int[16];
    private Cell[] cells = new Cell[16];
    private int next;
    private int line;
    private int count;

    public override int Line => line;

    public override int Count => count;

    public override string Raw => Encoding.UTF8.GetString(utf8.Span[starts[0]..(starts[count] - 1)]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Read()
    {
        var text = utf8.Span;
        if (next >= text.Length)
            return false;
        (line, count, starts[0]) = (line + 1, 0, next);
        for (int at = next; ; at++)
        {
            byte c = at < text.Length ? text[at] : (byte)'\n';
            if (c != delimiter && c is not ((byte)'\n' or (byte)'\r'))
                continue;
            if (at - starts[0] > Limits.LineBytes)
                throw TextDecoder.LineTooLong(new(source, line));
            if (count + 2 > starts.Length)
                Grow();
            cells[count] = CellParser.Parse(text[starts[count]..at].Trim((byte)' '));
            starts[++count] = at + 1;
            if (c == delimiter)
                continue;
            next = at + (c == '\r' && at + 1 < text.Length && text[at + 1] == '\n' ? 2 : 1);
            return true;
        }
    }

    public override Cell Cell(int index) => cells[index];

    public override string Text(int index) => Encoding.UTF8.GetString(utf8.Span[starts[index]..(starts[index + 1] - 1)]).Trim();

    public override void Dispose()
    {
    }

    private void Grow()
    {
        Array.Resize(ref starts, 2 * starts.Length);
        Array.Resize(ref cells, 2 * cells.Length);
    }
}
