namespace FbrFit.Tables;

/// <summary>The lines of a text file or the rows of a sheet, one at a time, split into cells.</summary>
internal abstract class RecordSource : IDisposable
{
    public abstract int Line { get; }

    public abstract int Count { get; }

    /// <summary>True where cells are split at blanks, so that an empty cell leaves no trace.</summary>
    public virtual bool SplitsAtBlanks => false;

    /// <summary>The whole record, for quoting.</summary>
    public abstract string Raw { get; }

    public abstract bool Read();

    public abstract Cell Cell(int index);

    public abstract string Text(int index);

    public abstract void Dispose();

    public Record Snapshot()
    {
        int count = Math.Min(Count, Limits.Columns + 1);
        return new(Line, [.. Enumerable.Range(0, count).Select(Text)], [.. Enumerable.Range(0, count).Select(Cell)], Raw);
    }
}

/// <summary>A record kept for a second look.</summary>
internal sealed record Record(int Line, string[] Texts, Cell[] Cells, string Raw)
{
    public int Numbers { get; } = Cells.Count(cell => cell.IsNumber);

    public bool IsBlank => Cells.All(cell => cell.Kind == CellKind.Empty);

    /// <summary>#N/A and #REF! are cells; anything else that starts with # is a comment.</summary>
    public bool IsComment =>
        Cells is [{ Kind: CellKind.Text }, ..] && Texts[0] is ['#', ..] and not ("#REF!" or "#VALUE!" or "#NUM!" or "#NAME?" or "#NULL!");

    public CellKind KindAt(int index) => index < Cells.Length ? Cells[index].Kind : CellKind.Empty;

    public string TextAt(int index) => index < Texts.Length ? Texts[index] : "";

    public static Record Of(int line, string[] texts, string raw) => new(line, texts, Array.ConvertAll(texts, CellParser.Parse), raw);
}
