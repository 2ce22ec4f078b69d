using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace FbrFit.Tables;

/// <summary>One sheet of an .xlsx or .xls workbook. A formula cell gives the value that was saved with it.</summary>
internal sealed class WorkbookSource : RecordSource
{
    private readonly IExcelDataReader reader;
    private readonly string source;
    private int line;

    public WorkbookSource(byte[] bytes, string source, int sheet = 0)
    {
        this.source = source;
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        reader = Guard(() =>
        {
            RefuseOversized(bytes);
            var opened = ExcelReaderFactory.CreateReader(new MemoryStream(bytes, writable: false));
            for (int i = 0; i < sheet; i++)
                opened.NextResult();
            return opened;
        });
    }

    public override int Line => line;

    public override int Count => reader.FieldCount;

    public override string Raw => string.Join(" | ", Enumerable.Range(0, Count).Select(Text).Where(text => text != ""));

    public static string? FormatOf(ReadOnlySpan<byte> bytes) =>
        bytes is [0x50, 0x4B, 3, 4, ..] ? "xlsx"
        : bytes is [0xD0, 0xCF, 0x11, 0xE0, ..] ? "xls"
        : null;

    /// <summary>Each sheet's name, and how many of its first rows hold two or more numbers.</summary>
    public List<(string Name, int NumberRows)> Survey() =>
        Guard(() =>
        {
            List<(string, int)> sheets = [];
            do
            {
                int found = 0;
                for (int row = 0; row < Layout.SampleSize && reader.Read(); row++)
                    found += Enumerable.Range(0, Count).Count(index => Cell(index).IsNumber) >= 2 ? 1 : 0;
                sheets.Add((reader.Name ?? "", reader.VisibleState is null or "visible" ? found : 0));
            } while (reader.NextResult());
            return sheets;
        });

    public override bool Read()
    {
        line++;
        return Guard(reader.Read);
    }

    public override Cell Cell(int index) =>
        reader.GetValue(index) switch
        {
            // The library gives null for an error value such as #DIV/0! too.
            null => new(CellKind.Empty),
            double value when IsPercent(index) => new(
                CellKind.Plain,
                Math.Abs(value) is > 1e-10 and < 1e10 ? (double)((decimal)value * 100) : value * 100,
                Percent: true
            ),
            double value => double.IsFinite(value) ? new(CellKind.Plain, value) : new(CellKind.Text),
            int value => new(CellKind.Plain, IsPercent(index) ? value * 100.0 : value, IsPercent(index)),
            string text => CellParser.Parse(text),
            _ => new(CellKind.Text),
        };

    public override string Text(int index) =>
        reader.GetValue(index) switch
        {
            DateTime date => date.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture),
            var value => Convert.ToString(value, CultureInfo.InvariantCulture)?.Trim() ?? "",
        };

    public override void Dispose() => reader.Dispose();

    // A % in quotes or after a backslash is only decoration: Excel does not multiply by 100 for it.
    private bool IsPercent(int index) =>
        reader.GetNumberFormatString(index) is { } format
        && format.Contains('%')
        && format.Replace("\\%", "").Split('"').Where((_, part) => part % 2 == 0).Any(part => part.Contains('%'));

    private void RefuseOversized(byte[] bytes)
    {
        if (FormatOf(bytes) != "xlsx")
            return;
        using ZipArchive archive = new(new MemoryStream(bytes, writable: false));
        if (archive.Entries.Sum(entry => (double)entry.Length) > Limits.UnpackedWorkbookBytes)
            throw new InputException(
                new(source),
                $"the workbook unpacks to more than {Limits.UnpackedWorkbookBytes / 1_000_000} MB",
                "Save the sheet you need as CSV."
            );
    }

    // A damaged workbook can make the library fail in almost any way.
    private T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (InputException or OperationCanceledException))
        {
            throw new InputException(
                new(source),
                $"the file is not a workbook that can be read ({Prose.Shorten(error.Message.TrimEnd('.'), 100)})",
                "If it is damaged, has a password or is an .ods file, open it in your spreadsheet program and save it as .xlsx or CSV."
            );
        }
    }
}
