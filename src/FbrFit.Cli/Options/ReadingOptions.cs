using System.CommandLine;

namespace FbrFit.Cli.Options;

/// <summary>The options that override how a data file is read.</summary>
internal sealed class ReadingOptions
{
    private readonly Option<string> sheet = new("--sheet") { Description = "A workbook's sheet, by name or number.", HelpName = "NAME" };
    private readonly Option<string> delimiter = new("--delimiter")
    {
        Description = "What separates the cells.",
        HelpName = "comma|semicolon|tab|space",
    };
    private readonly Option<string> mark = new Option<string>("--decimal") { Description = "The decimal mark." }.AcceptOnlyFromAmong(
        "point",
        "comma"
    );
    private readonly Option<string> encoding = new("--encoding")
    {
        Description = "The text encoding, such as windows-1250.",
        HelpName = "NAME",
    };
    private readonly Option<int?> headerLine = new("--header-line")
    {
        Description = "The line of column names; 0 for none.",
        HelpName = "N",
    };
    private readonly Option<int?> unitLine = new("--unit-line") { Description = "The line of units; 0 for none.", HelpName = "N" };
    private readonly Option<int?> lastLine = new("--last-line") { Description = "The last line of data.", HelpName = "N" };
    private readonly Option<int[]> skipLines = new("--skip-line") { Description = "A line to leave out. Repeatable.", HelpName = "N" };
    private readonly Option<string[]> missing = new("--missing")
    {
        Description = "A further cell text that means no value. Repeatable.",
        HelpName = "TEXT",
    };

    public ReadingOptions(Command command)
    {
        foreach (var option in (Option[])[sheet, delimiter, mark, encoding, headerLine, unitLine, lastLine, skipLines, missing])
            command.Add(option);
    }

    public ReadOptions Read(ParseResult parsed) =>
        new()
        {
            Sheet = parsed.GetValue(sheet),
            Delimiter = parsed.GetValue(delimiter),
            DecimalMark = parsed.GetValue(mark),
            Encoding = parsed.GetValue(encoding),
            HeaderLine = parsed.GetValue(headerLine),
            UnitLine = parsed.GetValue(unitLine),
            LastLine = parsed.GetValue(lastLine),
            SkipLines = parsed.GetValue(skipLines) ?? [],
            Missing = parsed.GetValue(missing) ?? [],
        };
}
