using System.Text.Json.Nodes;
using FbrFit.Tables;
using FbrFit.Units;

namespace FbrFit.Reports.Pages;

/// <summary>How a data file is read.</summary>
internal sealed class InspectionReport(Table table, bool everyLine) : Report
{
    private const int ScreenLines = 12;

    public override string Kind => "inspection";

    public override string Name => Path.GetFileNameWithoutExtension(table.Source);

    public override string Title => table.Source;

    public string Dialect =>
        string.Join(
            ", ",
            new[]
            {
                table.Dialect.Sheet is null
                    ? $"{table.Dialect.Encoding} text"
                    : $"{table.Dialect.Format} workbook, sheet {Prose.Quote(table.Dialect.Sheet)}{(table.Dialect.Sheets.Count > 1 ? $" of {Prose.List(table.Dialect.Sheets)}" : "")}",
                table.Dialect.Delimiter is null ? null : $"{table.Dialect.Delimiter}-separated",
                table.Columns.Any(column => column.DecimalMark == "comma") ? "decimal commas" : null,
                table.Dialect.HeaderLine > 0 ? $"header on line {table.Dialect.HeaderLine}" : "no header",
                table.Dialect.UnitLine > 0 ? $"units on line {table.Dialect.UnitLine}" : null,
            }.OfType<string>()
        );

    public static string? Trouble(Table table, Column column) =>
        column.Fault is { } fault ? $"{fault.Cause}. {fault.Remedy}"
        : column is { TextCount: > 0, IsText: false } && Array.FindIndex(column.Texts!, text => text is not null) is var row
            ? $"{Prose.Count(column.TextCount, "cell")} with text, such as {Prose.Quote(column.Texts![row]!)} on line {table.Lines[row]}"
        : column.Header.UnitText is { } unit && !column.IsText && Unit.TryParse(unit) is null
            ? $"{Prose.Quote(unit)} is not a known unit, which matters only if the column is used with units"
        : null;

    public override string ToJson() => Json.Write(Document());

    public JsonObject Document() =>
        new()
        {
            ["rows"] = table.Rows,
            ["columns"] = Json.List(table.Columns, column => new JsonObject
            {
                ["name"] = column.Name,
                ["unit"] = column.Header.UnitText ?? "",
                ["header"] = column.Header.Text,
                ["kind"] = column.IsText ? "text" : "number",
                ["min"] = Json.Number(Range(column).Low),
                ["max"] = Json.Number(Range(column).High),
                ["missing"] = Missing(column),
                ["decimal"] = column.DecimalMark,
                ["problem"] = Trouble(table, column),
            }),
            ["dialect"] = new JsonObject
            {
                ["format"] = table.Dialect.Format,
                ["encoding"] = table.Dialect.Encoding,
                ["delimiter"] = table.Dialect.Delimiter,
                ["sheet"] = table.Dialect.Sheet,
                ["sheets"] = Json.Texts(table.Dialect.Sheets),
                ["header_line"] = table.Dialect.HeaderLine,
                ["unit_line"] = table.Dialect.UnitLine,
            },
            ["set_aside"] = Json.List(table.SetAside, line => new JsonObject
            {
                ["line"] = line.Line,
                ["reason"] = line.Reason,
                ["text"] = line.Text,
            }),
        };

    public override IEnumerable<Block> Summary()
    {
        yield return new Paragraph($"{Prose.Count(table.Rows, "row")} and {Prose.Count(table.Columns.Count, "column")}: {Dialect}.");
        yield return new Listing(
            ["column", "unit", "min", "max", "empty", "remark"],
            [
                .. table.Columns.Select(column =>
                    (string[])
                        [
                            column.Name,
                            column.Header.UnitText ?? "",
                            Figure(Range(column).Low, 15),
                            Figure(Range(column).High, 15),
                            Missing(column) > 0 ? $"{Missing(column)}" : "",
                            Trouble(table, column)
                                ?? (
                                    column.IsText
                                        ? $"text: {Prose.List(column.Texts!.OfType<string>().Take(1000).Distinct().Select(text => Prose.Shorten(text, 20)), most: 4)}"
                                        : ""
                                ),
                        ]
                ),
            ]
        );
        if (table.SetAside.Count == 0)
            yield break;
        var listed = table
            .SetAside.Where(line => everyLine || line.Reason != SetAsideLine.Blank)
            .Take(everyLine ? int.MaxValue : ScreenLines)
            .ToList();
        yield return new Heading(
            $"{Prose.Count(table.SetAside.Count, "line")} set aside{(listed.Count < table.SetAside.Count ? " (--all lists every one)" : "")}:"
        );
        yield return new Listing(
            ["line", "why", "text"],
            [.. listed.Select(line => (string[])[$"{line.Line}", line.Reason, Prose.Shorten(line.Text.Replace('\t', ' '))])]
        );
    }

    private static (double? Low, double? High) Range(Column column) =>
        column.Fault is not null || column.NumberCount == 0
            ? (null, null)
            : (column.Values.Where(value => !double.IsNaN(value)).Min(), column.Values.Max());

    private int Missing(Column column) => table.Rows - column.NumberCount - column.TextCount;
}
