using System.Buffers;
using System.Text;
using FbrFit.Reports.Blocks;

namespace FbrFit.Reports.Output;

/// <summary>The rows of a very long CSV file. Stretches of them are spelled out on all cores, while those before are written in order.</summary>
/// <param name="columns">How many cells a row has.</param>
/// <param name="fill">Fills in a row.</param>
/// <param name="field">A text as it stands in the file.</param>
internal sealed class LongCsv(int columns, Action<int, GridCell[]> fill, Func<string, string> field)
{
    // About a megabyte each, and enough at a time that no core waits long for another.
    private const int CellsPerStretch = 64_000;
    private const int StretchesAtOnce = 16;

    private readonly int stretchRows = Math.Max(CellsPerStretch / columns, 1);

    public void Write(int rows, Stream stream, CancellationToken token)
    {
        var spelled = NewStretches();
        var waiting = NewStretches();
        for (int first = 0; first < rows; first += StretchesAtOnce * stretchRows)
        {
            token.ThrowIfCancellationRequested();

            // The folder's other files are soon done, so this one takes the cores although it is itself one of several jobs.
            int start = first;
            var spelling = Task.Run(() => Parallel.For(0, StretchesAtOnce, i => Spell(start + i * stretchRows, rows, spelled[i])), token);
            Write(waiting, stream);
            spelling.GetAwaiter().GetResult();
            (spelled, waiting) = (waiting, spelled);
        }
        Write(waiting, stream);
    }

    private static ArrayBufferWriter<byte>[] NewStretches() =>
        [.. Enumerable.Range(0, StretchesAtOnce).Select(_ => new ArrayBufferWriter<byte>())];

    private static void Write(ArrayBufferWriter<byte>[] stretches, Stream stream)
    {
        foreach (var stretch in stretches)
            stream.Write(stretch.WrittenSpan);
    }

    private void Spell(int first, int rows, ArrayBufferWriter<byte> text)
    {
        text.ResetWrittenCount();
        var cells = new GridCell[columns];
        for (int row = first; row < Math.Min(first + stretchRows, rows); row++)
        {
            fill(row, cells);
            for (int column = 0; column < cells.Length; column++)
            {
                var (number, words) = cells[column];
                if (words is not null)
                    Encoding.UTF8.GetBytes(field(words), text);
                var room = text.GetSpan(ShortestDecimal.MostBytes + 1);
                int length = double.IsFinite(number) ? ShortestDecimal.Write(number, room) : 0;
                room[length] = (byte)(column == cells.Length - 1 ? '\n' : ',');
                text.Advance(length + 1);
            }
        }
    }
}
