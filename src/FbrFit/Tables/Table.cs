namespace FbrFit.Tables;

/// <summary>A line of the file that is not a row of data.</summary>
internal sealed record SetAsideLine(int Line, string Reason, string Text)
{
    public const string Blank = "blank",
        Comment = "comment",
        Preamble = "above the header",
        Note = "note",
        Summary = "summary row",
        Repeated = "repeated header",
        OnRequest = "left out on request";

    /// <summary>True where the line might have been meant as data.</summary>
    public bool IsDoubtful => Reason == Summary || (Reason == Note && Text.Any(char.IsAsciiDigit));
}

/// <summary>How a file was read.</summary>
internal sealed record Dialect(string Format)
{
    public string? Encoding { get; init; }

    public string? Delimiter { get; init; }

    public string? Sheet { get; init; }

    public IReadOnlyList<string> Sheets { get; init; } = [];

    public int HeaderLine { get; init; }

    public int UnitLine { get; init; }
}

/// <summary>Named columns read from one file, with each row's line in that file.</summary>
internal sealed record Table(
    string Source,
    IReadOnlyList<Column> Columns,
    int[] Lines,
    Dialect Dialect,
    IReadOnlyList<SetAsideLine> SetAside
)
{
    public string Sha256 { get; init; } = "";

    public int Rows => Lines.Length;

    /// <summary>A table that no file holds. Its rows have no lines.</summary>
    public static Table Of(string source, IReadOnlyList<(string Name, string Unit, double[] Values)> columns) =>
        new(
            source,
            [
                .. columns.Select(
                    (column, i) =>
                        new Column(i, new(column.Name, column.Name, column.Unit == "" ? null : column.Unit), column.Values, null)
                        {
                            NumberCount = column.Values.Length,
                        }
                ),
            ],
            new int[columns[0].Values.Length],
            new("memory"),
            []
        );

    public string ColumnNames => Prose.List(Columns.Select(column => column.Name), most: 20);

    /// <summary>The column with this name, whole header, or place such as "column3". Two columns of one name are an error.</summary>
    public Column? Find(string name)
    {
        var found = Columns.Where(column => column.Name == name).ToList();
        if (found.Count == 0)
            found = [.. Columns.Where(column => column.Header.Text == name || Header.Unnamed(column.Index) == name)];
        if (found.Count > 1)
        {
            throw new InputException(
                new(Source, Dialect.HeaderLine),
                $"{found.Count} columns are called {Prose.Quote(name)}",
                $"Rename one, or choose by position in the study, as in column = \"{Header.Unnamed(found[1].Index)}\"."
            );
        }
        // Asked for by its whole header, W/F is a ratio and not W in Fahrenheit.
        return found is [{ Header.UnitAfterSlash: true } whole] && whole.Header.Text == name
            ? whole with
            {
                Header = new(name, name, null),
            }
            : found.FirstOrDefault();
    }

    /// <summary>The one column whose name differs from this only in case, spaces or underscores.</summary>
    public Column? FindLoosely(string name) =>
        Columns.Where(column => Prose.Fold(column.Name) == Prose.Fold(name) && !MixesTimeAndTemperature(column.Name, name)).ToList()
            is [var only]
            ? only
            : null;

    // t and T, and t_0 and T_0, are different quantities.
    private static bool MixesTimeAndTemperature(string header, string name) =>
        name is ['t' or 'T'] or ['t' or 'T', '_', ..] && header.TrimStart('_')[0] != name[0];
}
