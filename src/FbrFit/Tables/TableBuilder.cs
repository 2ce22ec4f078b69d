using System.Runtime.CompilerServices;

namespace FbrFit.Tables;

/// <summary>Sorts each record into a row of data or a line set aside, and gathers the rows into columns.</summary>
internal sealed class TableBuilder
{
    private static readonly HashSet<string> SummaryWords = new(StringComparer.OrdinalIgnoreCase)
    {
        "mean",
        "average",
        "avg",
        "total",
        "totals",
        "subtotal",
        "sum",
        "median",
        "std",
        "stdev",
        "stddev",
        "st dev",
        "std dev",
        "standard deviation",
        "variance",
        "mittelwert",
        "summe",
    };

    private static readonly HashSet<string> FurtherSummaryWords = new(StringComparer.OrdinalIgnoreCase)
    {
        "min",
        "max",
        "minimum",
        "maximum",
        "count",
        "n",
        "sd",
        "rows",
    };

    private readonly Layout layout;
    private readonly ReadOptions options;
    private readonly string source;
    private readonly ColumnBuilder[] columns;
    private readonly Cell[] cells;
    private readonly bool[] holdsNumbers;
    private readonly HashSet<int> skipped;
    private readonly List<int> lines;
    private readonly List<SetAsideLine> setAside = [];
    private InputException? secondTable;

    public TableBuilder(Layout layout, ReadOptions options, string source, int lineCount)
    {
        (this.layout, this.options, this.source) = (layout, options, source);
        int expected = Math.Max(0, lineCount - layout.FirstLine + (layout.UnitRow is null ? 1 : 0));
        if (expected > Limits.Rows || (long)expected * layout.Headers.Length > Limits.Cells)
            throw TooManyRows();
        columns = [.. layout.Headers.Select((header, index) => new ColumnBuilder(index, header, expected))];
        cells = new Cell[columns.Length];
        holdsNumbers = [.. Enumerable.Range(0, columns.Length).Select(column => layout.NumberColumns.Contains(column))];
        skipped = [.. options.SkipLines];
        lines = new(expected);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddAll(RecordSource records, Supervision supervision)
    {
        int lastOfHead = Math.Max(layout.FirstLine, layout.UnitRow?.Line ?? 0),
            lastLine = options.LastLine ?? int.MaxValue;
        bool plain = skipped.Count == 0 && options.Missing.Count == 0;
        while (records.Read())
        {
            int line = records.Line;
            if ((line & 0xFFFF) == 0)
                supervision.Check();
            // Nearly every line is a full row with numbers where they belong; only the others get a close look.
            bool usual =
                plain && line > lastOfHead && line <= lastLine && records.Count == cells.Length && secondTable is null && cells.Length > 0;
            for (int i = 0; usual && i < cells.Length; i++)
            {
                cells[i] = records.Cell(i);
                usual = cells[i].IsNumber || (!holdsNumbers[i] && (cells[i].Kind != CellKind.Text || IsOrdinaryLabel(records.Text(i))));
            }
            if (!usual || layout.NumberColumns.Length == 0)
            {
                Add(records.Snapshot(), records.SplitsAtBlanks);
                continue;
            }
            for (int i = 0; i < cells.Length; i++)
            {
                if (cells[i].Kind == CellKind.Text)
                    columns[i].AddText(records.Text(i));
                else
                    columns[i].Add(cells[i]);
            }
            AddLine(line);
        }
    }

    public Table Build(Dialect dialect)
    {
        if (lines.Count == 0)
        {
            throw new InputException(
                new(source),
                layout.Headers.Length == 0 ? "the file is empty" : "the file has no rows of data",
                "It needs a line of column names, then one line for each run."
            );
        }
        string? stated = options.DecimalMark switch
        {
            null => null,
            "point" or "." => "point",
            "comma" or "," => "comma",
            var other => throw new InputException(
                new(source, 0, "decimal"),
                $"{Prose.Quote(other)} is not a decimal mark",
                "Write \"point\" or \"comma\"."
            ),
        };
        bool point = columns.Any(column => column.ShowsPoint),
            comma = columns.Any(column => column.ShowsComma);
        int[] rowLines = [.. lines];
        return new(
            source,
            [
                .. columns
                    .Where(column => !column.IsBlank)
                    .Select(column =>
                        column.Build(
                            source,
                            rowLines,
                            stated,
                            comma && !point ? "comma" : null,
                            !point && (comma || dialect.Delimiter == "semicolon")
                        )
                    ),
            ],
            rowLines,
            dialect with
            {
                HeaderLine = layout.HeaderRow?.Line ?? 0,
                UnitLine = layout.UnitRow?.Line ?? 0,
            },
            setAside
        );
    }

    private static bool IsOrdinaryLabel(string text) =>
        text is not ['#', ..] && !text.Contains('\n') && !IsSummaryWord(text, SummaryWords) && !IsSummaryWord(text, FurtherSummaryWords);

    private static bool IsSummaryWord(string text, HashSet<string> words) =>
        text.Length < 24 && words.Contains(text.Replace(".", "").TrimEnd(':', '=', ' '));

    private void Add(Record record, bool splitsAtBlanks)
    {
        if (record.Line == layout.HeaderRow?.Line || record.Line == layout.UnitRow?.Line)
            return;
        if (ReasonToSetAside(record, splitsAtBlanks) is { } reason)
        {
            if (reason == SetAsideLine.Note && LooksLikeAnotherHeader(record))
            {
                secondTable ??= new(
                    new(source, record.Line),
                    $"a second table seems to begin here, under the header {Prose.Quote(record.Raw)}",
                    $"Keep one table in the file, or choose one with last_line = {record.Line - 1} or header_line = {record.Line}. If the line is only a note, put # in front of it."
                );
            }
            setAside.Add(new(record.Line, reason, Prose.Shorten(record.Raw, 200)));
            if (setAside.Count > Limits.Rows)
                throw TooManyRows();
            return;
        }
        RefuseMisshapen(record, splitsAtBlanks);
        for (int i = 0; i < columns.Length; i++)
        {
            if (options.Missing.Contains(record.TextAt(i)) || i >= record.Cells.Length)
                columns[i].Add(new(CellKind.Empty));
            else if (record.Cells[i].Kind == CellKind.Text)
                columns[i].AddText(record.Texts[i]);
            else
                columns[i].Add(record.Cells[i]);
        }
        AddLine(record.Line);
    }

    private void AddLine(int line)
    {
        lines.Add(line);
        if (lines.Count > Limits.Rows || (long)lines.Count * columns.Length > Limits.Cells)
            throw TooManyRows();
    }

    private string? ReasonToSetAside(Record record, bool splitsAtBlanks)
    {
        if (record.IsBlank)
            return SetAsideLine.Blank;
        if (skipped.Contains(record.Line) || record.Line > options.LastLine)
            return SetAsideLine.OnRequest;
        if (record.IsComment && layout.HasComments)
            return SetAsideLine.Comment;
        if (record.Line < layout.FirstLine)
            return SetAsideLine.Preamble;
        if (Repeats(record, layout.HeaderRow) || Repeats(record, layout.UnitRow))
            return SetAsideLine.Repeated;
        int first = Array.FindIndex(record.Cells, cell => cell.Kind != CellKind.Empty);
        bool outOfPlace = first < holdsNumbers.Length && holdsNumbers[first],
            afterSummary = setAside is [.., { Reason: SetAsideLine.Summary } last] && last.Line > lines.LastOrDefault();
        if (
            IsSummaryWord(record.Texts[first], SummaryWords)
            || (IsSummaryWord(record.Texts[first], FurtherSummaryWords) && (outOfPlace || afterSummary))
        )
            return SetAsideLine.Summary;
        if (
            splitsAtBlanks
            && record.Cells.Length != columns.Length
            && (record.Cells[0].Kind == CellKind.Text && outOfPlace || 2 * record.Numbers < record.Cells.Length)
        )
            return SetAsideLine.Note;
        if (
            layout.NumberColumns.Length == 0
            || layout.NumberColumns.Any(column => record.KindAt(column) >= CellKind.Plain || record.KindAt(column) == CellKind.Missing)
        )
            return null;
        // Several cells like 26O or <0.01 are damaged data, which must be reported as such.
        return
            layout.NumberColumns.Count(column => record.TextAt(column) is [>= '0' and <= '9' or '<' or '>', ..])
            >= Math.Min(2, layout.NumberColumns.Length)
            ? null
            : SetAsideLine.Note;
    }

    private static bool Repeats(Record record, Record? head) =>
        head is not null
        && record.Numbers == head.Numbers
        && Enumerable
            .Range(0, Math.Max(record.Texts.Length, head.Texts.Length))
            .All(column => record.TextAt(column) == head.TextAt(column));

    private bool LooksLikeAnotherHeader(Record record) =>
        lines.Count > 0
        && layout.NumberColumns.Length > 1
        && layout.Covers(record)
        && (
            record.Texts.Any(text =>
                Header.IsUnit(Header.Unbracket(text)) || layout.Headers.Any(header => header.Name == Header.Parse(text, 0).Name)
            ) || (setAside is [.., var last] && last.Line == record.Line - 1)
        );

    private void RefuseMisshapen(Record record, bool splitsAtBlanks)
    {
        Place place = new(source, record.Line);
        if (secondTable is not null)
            throw secondTable;
        // A remark beyond the last column is harmless, unless it may be a label that a stray delimiter pushed there.
        var beyond = record.Cells.Skip(columns.Length).ToList();
        if (
            beyond.Any(cell => cell.IsNumber || (cell.Kind == CellKind.Text && holdsNumbers is [.., false]))
            || (splitsAtBlanks && record.Cells.Length != columns.Length)
        )
        {
            throw new InputException(
                place,
                $"{Prose.Quote(record.Raw)} has {Prose.Count(record.Cells.Length, "cell")}, but the header has {columns.Length}",
                splitsAtBlanks
                    ? "Between blanks an empty cell cannot be seen: write NA for it, and put labels with spaces in quotes."
                    : "Give every column a name. Decimal commas need semicolons between the cells, or quotes. To set the delimiter or the header, use delimiter or header_line."
            );
        }
        if (
            record.Texts.Any(text =>
                text.Split('\n')
                    .Skip(1)
                    .Any(part =>
                        part.Count(c => c is ',' or ';' or '\t') >= columns.Length - 1 && part.Count(char.IsAsciiDigit) >= columns.Length
                    )
            )
        )
            throw new InputException(
                place,
                "a quotation mark opens here and takes in the rows below it",
                "Remove it, or close it on the same line."
            );
    }

    private InputException TooManyRows() =>
        new(
            new(source),
            $"the table has more than {Prose.Count(Limits.Rows, "row")} or {Prose.Count(Limits.Cells, "cell")}",
            "Keep only the rows and columns you need."
        );
}
