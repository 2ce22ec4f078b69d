namespace FbrFit.Tables;

/// <summary>Where a table sits in its file: the header, the unit row, and which columns hold numbers.</summary>
internal sealed class Layout
{
    public const int SampleSize = 1000;

    private readonly bool splitsAtBlanks;
    private readonly int typicalCount;

    public Layout(List<Record> sample, bool splitsAtBlanks, ReadOptions options, string source)
    {
        this.splitsAtBlanks = splitsAtBlanks;
        // Where every row starts with #, as in #1, #2, that is a label and not a comment.
        HasComments = sample.Any(record => record.Numbers > 0 && !record.IsComment) || sample.All(record => record.Numbers == 0);
        var numeric = sample
            .Where(record => record.Numbers > 0 && !(HasComments && record.IsComment) && record.Line > (options.HeaderLine ?? 0))
            .ToList();
        var typical = numeric
            .GroupBy(record => (record.Numbers, splitsAtBlanks ? record.Cells.Length : 0))
            .MaxBy(group => group.Count() * group.Key.Numbers)
            ?.ToList()
            ?? [];
        typicalCount = typical.Count == 0 ? 0 : typical.Max(record => record.Cells.Length);
        NumberColumns =
        [
            .. Enumerable
                .Range(0, typicalCount)
                .Where(column => 2 * typical.Count(record => record.KindAt(column) >= CellKind.Plain) >= typical.Count),
        ];

        Record Stated(int line, string key) =>
            Uncomment(
                sample.Find(record => record.Line == line)
                    ?? throw new InputException(
                        new(source, 0, key),
                        $"no row starts on line {line}",
                        "Give the line's number as your editor shows it."
                    )
            );
        var names = options.HeaderLine is { } stated ? (stated == 0 ? null : Stated(stated, "header_line")) : FindHeader(sample, typical);
        var below = sample
            .Where(record => record.Line > (names?.Line ?? int.MaxValue) && !record.IsBlank && !IsRule(record))
            .Select(Uncomment)
            .FirstOrDefault();
        UnitRow =
            options.UnitLine is { } unitLine ? (unitLine == 0 ? null : Stated(unitLine, "unit_line"))
            : below is not null && IsUnitRow(below) ? below
            : null;
        HeaderRow = names;
        FirstLine = names is not null
            ? names.Line + 1
            : numeric.Find(record => !splitsAtBlanks || record.Cells.Length == typicalCount)?.Line ?? 1;
        int width =
            splitsAtBlanks && names is not null ? names.Texts.Length : Math.Max(names?.Texts.Length ?? 0, names is null ? typicalCount : 0);
        if (width > Limits.Columns)
            throw new InputException(
                new(source, names?.Line ?? 0),
                $"the table has more than {Prose.Count(Limits.Columns, "column")}",
                "Keep only the columns you need, with one run on each row."
            );
        Headers = [.. Enumerable.Range(0, width).Select(column => WithUnit(Header.Parse(names?.TextAt(column) ?? "", column), column))];
    }

    public bool HasComments { get; }

    public int[] NumberColumns { get; }

    public Record? HeaderRow { get; }

    public Record? UnitRow { get; }

    public int FirstLine { get; }

    public Header[] Headers { get; }

    /// <summary>True if the record has words over the columns of numbers, as a header has.</summary>
    public bool Covers(Record record)
    {
        int words = NumberColumns.Count(column => record.KindAt(column) == CellKind.Text);
        return NumberColumns.All(column => record.KindAt(column) < CellKind.Plain)
            && !IsRule(record)
            && words >= Math.Max(1, NumberColumns.Length - Math.Max(record.KindAt(0) == CellKind.Empty ? 1 : 0, NumberColumns.Length / 3))
            && (!splitsAtBlanks || record.Texts.Length == typicalCount);
    }

    private static bool IsRule(Record record) =>
        record.Raw.Length > 3
        && record.Raw.Any(c => c is '-' or '=')
        && !record.Raw.Any(char.IsLetterOrDigit)
        && record.Texts.All(text => text.Length != 1);

    private Record? FindHeader(List<Record> sample, List<Record> typical)
    {
        if (typical.Count == 0)
            return sample.Find(record => !record.IsBlank && !record.IsComment);
        var covering = sample
            .Select(record => (record.IsComment, Row: Uncomment(record)))
            .Where(candidate => Covers(candidate.Row))
            .ToList();
        // Rows of numbers above any header are an instrument's preamble, unless most of the table is there.
        int firstData = typical
            .Take(typical.Count / 2 + 1)
            .FirstOrDefault(record => covering.Count > 0 && covering[0].Row.Line < record.Line)
            ?.Line
            ?? 0;
        var above = covering.Where(candidate => candidate.Row.Line < firstData).ToList();
        if (
            above.Count > 1
            && IsUnitRow(above[^1].Row)
            && !sample.Any(record =>
                record.Line > above[^2].Row.Line && record.Line < above[^1].Row.Line && !IsRule(record) && !record.IsBlank
            )
            && (above[^1].IsComment || !above[^2].IsComment || above[^1].Row.Texts.Any(text => text.Length > 1))
        )
        {
            above.RemoveAt(above.Count - 1);
        }
        return above.LastOrDefault(candidate => !candidate.IsComment).Row ?? above.LastOrDefault().Row;
    }

    private bool IsUnitRow(Record record)
    {
        var cells = NumberColumns
            .Select(record.TextAt)
            .Where(text => text is not ("" or "1") && CellParser.Parse(text).Kind != CellKind.Missing)
            .ToList();
        return (cells.Count > 0 || record.Numbers == 0 && record.Texts.All(text => text is "" or "-"))
            && cells.All(text => !CellParser.Parse(text).IsNumber)
            && 2 * cells.Count(text => Header.Unbracket(text) != text || Header.IsUnit(text)) >= cells.Count + (cells.Count == 2 ? 1 : 0)
            && (!splitsAtBlanks || record.Texts.Length == typicalCount);
    }

    private Record Uncomment(Record record)
    {
        if (!splitsAtBlanks)
            return record.IsComment
                ? Record.Of(record.Line, [record.Texts[0].TrimStart('#').Trim(), .. record.Texts.Skip(1)], record.Raw)
                : record;
        string text = record.Raw.TrimStart().TrimStart('#');
        string[] texts = WhitespaceSource.Split(text),
            spaced = text.Replace("\t", "  ").Split("  ", StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        // A lead-in such as "Data:" is no column, and names with single spaces in them are set apart by wider gaps.
        return Record.Of(
            record.Line,
            texts.Length == typicalCount ? texts
                : texts.Length == typicalCount + 1 && (texts[0].EndsWith(':') || texts[0] == "%") ? texts[1..]
                : spaced.Length == typicalCount ? spaced
                : texts,
            record.Raw
        );
    }

    private Header WithUnit(Header header, int column)
    {
        string unit = Header.Unbracket(UnitRow?.TextAt(column) ?? "");
        if (unit == "" || unit == header.UnitText)
            return header;
        // With a unit beneath it, whatever followed the name is part of the name, unless it is a rival unit.
        return header.UnitText is null || header.UnitAfterSlash
            ? new(header.Text, header.Text, unit)
            : header with
            {
                UnitText = Header.IsUnit(header.UnitText) ? $"{header.UnitText} or {unit}?" : unit,
            };
    }
}
