using FbrFit.Tables;

namespace FbrFit.Studies;

/// <summary>One data file of a study, with the settings that hold for it alone.</summary>
internal sealed record DataSource(Setting Own, Setting Study, string Folder)
{
    public static readonly string[] ReadingKeys =
    [
        "sheet",
        "delimiter",
        "decimal",
        "encoding",
        "header_line",
        "unit_line",
        "last_line",
        "skip_lines",
        "missing",
    ];

    public Setting File => Own["file"] ?? throw new InputException(Own.Place, "this data table names no file", "Add file = \"runs.csv\".");

    /// <summary>A path in a study counts from the study's folder; one from the command line stands as it is.</summary>
    public string Path =>
        File.Text == InputFile.StandardInput || File.Place == Place.CommandLine ? File.Text : System.IO.Path.Combine(Folder, File.Text);

    public IEnumerable<Setting> Filters => new[] { Study["where"], Own["where"] }.OfType<Setting>();

    public ReadOptions Options =>
        new()
        {
            Sheet = Either("sheet")?.Typed,
            Delimiter = Either("delimiter")?.Text,
            DecimalMark = Either("decimal")?.OneOf("point", "comma", ".", ","),
            Encoding = Either("encoding")?.Text,
            HeaderLine = Either("header_line")?.Integer,
            UnitLine = Either("unit_line")?.Integer,
            LastLine = Either("last_line")?.Integer,
            SkipLines = [.. Either("skip_lines")?.Items.Select(line => line.Integer) ?? []],
            Missing = [.. Either("missing")?.Items.Select(marker => marker.Typed) ?? []],
        };

    public static IEnumerable<(string Key, object Value)> Settings(ReadOptions options)
    {
        static object? List(IEnumerable<object> items) =>
            items.Select(item => new Setting(item, Place.CommandLine)).ToList() is [_, ..] list ? list : null;
        object?[] values =
        [
            options.Sheet,
            options.Delimiter,
            options.DecimalMark,
            options.Encoding,
            (double?)options.HeaderLine,
            (double?)options.UnitLine,
            (double?)options.LastLine,
            List(options.SkipLines.Select(line => (object)(double)line)),
            List(options.Missing),
        ];
        return ReadingKeys.Zip(values).Where(pair => pair.Second is not null).Select(pair => (pair.First, pair.Second!));
    }

    /// <summary>What the study says of this name's column: this file's own entry, then the response's or the shared one.</summary>
    public Setting? ColumnSetting(string name, Setting? response)
    {
        Setting? shared = response ?? Study["columns"]?[name]?.Expanded("column"),
            own = Own["columns"]?[name]?.Expanded("column");
        return shared is null || own is null
            ? own ?? shared
            : own.Table.Aggregate(shared, (merged, pair) => merged.With([pair.Key], pair.Value));
    }

    private Setting? Either(string key) => Own[key] ?? Study[key];
}
