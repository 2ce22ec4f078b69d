using System.Globalization;
using System.Security.Cryptography;

namespace FbrFit.Tables;

/// <summary>Reads a data file of any supported kind. The content decides the kind, never the extension.</summary>
internal static class TableReader
{
    private const int LargeBytes = 1_000_000;

    public static Table Read(string path, ReadOptions options, Place? namedAt = null, Supervision supervision = default) =>
        Read(InputFile.Read(path, Limits.DataBytes, namedAt), InputFile.Describe(path), options, supervision);

    public static Table Read(byte[] bytes, string source, ReadOptions options, Supervision supervision = default)
    {
        var hash = Task.Run(() => Convert.ToHexStringLower(SHA256.HashData(bytes)));
        var table = WorkbookSource.FormatOf(bytes) is { } format
            ? ReadWorkbook(bytes, format, source, options, supervision)
            : ReadText(bytes, source, options, supervision);
        return table with { Sha256 = hash.Result };
    }

    private static Table ReadText(byte[] bytes, string source, ReadOptions options, Supervision supervision)
    {
        var (utf8, encoding) = TextDecoder.Decode(bytes, source, options.Encoding);
        if (
            utf8.Span.TrimStart(" \r\n"u8)
            is [(byte)'<', (byte)'?' or (byte)'!' or (byte)'h' or (byte)'H', ..]
                or [(byte)'%', (byte)'P', (byte)'D', (byte)'F', ..]
        )
            throw new InputException(
                new(source),
                "the file is a web page, XML or PDF, not a table",
                "Open it in your spreadsheet program and save it as .xlsx or CSV."
            );
        char delimiter = DelimiterSniffer.Choose(utf8, source, options.Delimiter);
        int lineCount =
            Math.Max(utf8.Span.Count((byte)'\n'), utf8.Span.Count((byte)'\r')) + (utf8.Span is [.., (byte)'\n' or (byte)'\r'] ? 0 : 1);
        Dialect dialect = new("text") { Encoding = encoding, Delimiter = DelimiterSniffer.NameOf(delimiter) };
        bool plainAndLarge = utf8.Length > LargeBytes && delimiter is ',' or ';' or '\t' && !utf8.Span.Contains((byte)'"');
        var table = Read(
            () => plainAndLarge ? new UnquotedSource(utf8, (byte)delimiter, source) : DelimiterSniffer.Open(utf8, delimiter, source),
            source,
            options,
            dialect,
            lineCount,
            supervision
        );
        // CsvHelper passes over Excel's sep= line by itself, but every line has to be accounted for.
        return utf8.Span.StartsWith("sep="u8) && table.SetAside is not [{ Line: 1 }, ..]
            ? table with
            {
                SetAside = [new(1, SetAsideLine.Preamble, $"sep={delimiter}"), .. table.SetAside],
            }
            : table;
    }

    private static Table ReadWorkbook(byte[] bytes, string format, string source, ReadOptions options, Supervision supervision)
    {
        using WorkbookSource workbook = new(bytes, source);
        var sheets = workbook.Survey();
        string[] names = [.. sheets.Select(sheet => sheet.Name)];
        int chosen =
            options.Sheet is null
                ? Math.Max(0, sheets.FindIndex(sheet => sheet.NumberRows >= Math.Clamp(sheets.Max(other => other.NumberRows), 1, 3)))
            : Array.FindIndex(names, name => name.Trim().Equals(options.Sheet.Trim(), StringComparison.OrdinalIgnoreCase))
                is var named
                    and >= 0
                ? named
            : int.TryParse(options.Sheet, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= names.Length
                ? number - 1
            : throw new InputException(
                new(source, 0, "sheet"),
                $"there is no sheet {Prose.Quote(options.Sheet)}",
                $"{Prose.Suggest(options.Sheet, names)}The workbook has {Prose.List(names)}."
            );
        return Read(
            () => new WorkbookSource(bytes, source, chosen),
            source,
            options,
            new(format) { Sheet = names[chosen], Sheets = names },
            0,
            supervision
        );
    }

    private static Table Read(
        Func<RecordSource> open,
        string source,
        ReadOptions options,
        Dialect dialect,
        int lineCount,
        Supervision supervision
    )
    {
        using RecordSource head = open(),
            all = open();
        List<Record> sample = [];
        // A long preamble does not use up the sample.
        for (
            int numeric = 0, cells = 0;
            numeric < Layout.SampleSize && cells < 200_000 && head.Read() && !(head.Line > options.LastLine);
            cells += 1 + head.Count
        )
        {
            if (!options.SkipLines.Contains(head.Line))
                sample.Add(head.Snapshot());
            numeric += sample is [.., { Numbers: > 0 }] && head.Line > (options.HeaderLine ?? 0) ? 1 : 0;
        }
        TableBuilder builder = new(new(sample, head.SplitsAtBlanks, options, source), options, source, lineCount);
        builder.AddAll(all, supervision);
        return builder.Build(dialect);
    }
}
