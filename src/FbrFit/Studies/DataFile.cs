using FbrFit.Tables;
using FbrFit.Units;

namespace FbrFit.Studies;

/// <summary>How one file supplies a name: by a column, or by one value for all its rows.</summary>
internal sealed record Feed(Place Place, Unit? Unit, Column? Column, Setting? Constant = null)
{
    public string Description => Column is null ? Constant!.Typed : Column.Header.Text;

    /// <summary>The chosen rows in SI; NaN where a cell is not a number.</summary>
    public double[] Values(int[] rows, bool convert)
    {
        var unit = convert ? Unit ?? Unit.None : Unit.None;
        if (Column is null)
            return [.. Enumerable.Repeat(unit.ToSI(Measure.Parse(Constant!.Typed, Place).Typed), rows.Length)];
        double[] typed = Column.Fault is null ? Column.Values : throw Column.Fault;
        return rows.Length == typed.Length && unit is { Factor: 1, Offset: 0 }
            ? typed
            : Array.ConvertAll(rows, row => unit.ToSI(typed[row]));
    }

    public string? Label(int row) => Column is null ? Constant!.Typed : Column.Label(row);
}

/// <summary>A table as a study sees it: which column stands for which name, and in what unit.</summary>
internal sealed class DataFile(Study study, DataSource source, Table table, bool usesUnits)
{
    private readonly Dictionary<string, Setting> responses = study.Responses.ToDictionary();

    public DataSource Source { get; } = source;

    public Table Table { get; } = table;

    /// <summary>Names bound to a header that differs in case, spaces or underscores.</summary>
    public Dictionary<string, Column> Likenesses { get; } = [];

    public bool IsResponse(string name) => responses.ContainsKey(name);

    /// <summary>True if the study itself ties this name to this file, rather than a header that happens to match.</summary>
    public bool States(string name) =>
        !IsResponse(name) && (Source.Own["constants"]?[name] ?? Source.ColumnSetting(name, null)) is not null;

    public bool Has(string name) => States(name) || Unstated(name) is not null;

    /// <summary>As a label, a column needs no unit.</summary>
    public Feed? Input(string name, bool asLabel = false)
    {
        if (Source.Own["constants"]?[name] is { } constant)
            return new(
                constant.Place,
                asLabel ? null : Temperatures.ForName(name, Measure.Parse(constant.Typed, constant.Place).Unit),
                null,
                constant
            );
        var setting = IsResponse(name) ? null : Source.ColumnSetting(name, null);
        return (setting is null ? Unstated(name) : Stated(name, setting)) is { } column ? Bind(name, column, setting, asLabel) : null;
    }

    public Feed Response(string name)
    {
        var setting = Source.ColumnSetting(name, responses[name])!;
        return Bind(name, Stated(name, setting), setting, false);
    }

    /// <summary>A column that the study names by its header or through [columns], such as a sigma.</summary>
    public Feed Named(Setting header) =>
        Input(header.Text) ?? Bind(header.Text, Stated(header.Text, Setting.EmptyTable(header.Place)), null, false);

    /// <summary>Binds a needed name to the one header that is like it. False if there is none, or it is spoken for.</summary>
    public bool TryLikeness(string name) =>
        !Has(name)
        && Alike(name) is { } column
        && !IsResponseColumn(column)
        && !Likenesses.ContainsValue(column)
        && Likenesses.TryAdd(name, column);

    public Column? Alike(string name) =>
        Table.FindLoosely(name) is { } column && (column.Name == name || study.Sheet.Find(column.Name) is null or { IsInternal: true })
            ? column
            : null;

    public bool IsResponseColumn(Column column) =>
        responses.Any(response => Find(response.Key, Source.ColumnSetting(response.Key, response.Value)!)?.Index == column.Index);

    private Column? Unstated(string name) =>
        !IsResponse(name)
        && study.Sheet.Find(name) is not { IsInternal: true }
        && (Table.Find(name) ?? Likenesses.GetValueOrDefault(name)) is { } column
        && !IsResponseColumn(column)
            ? column
            : null;

    private Column? Find(string name, Setting setting) =>
        (setting["column"]?.Typed ?? name) is var header ? Table.Find(header) ?? Alike(header) : null;

    private Column Stated(string name, Setting setting)
    {
        string header = setting["column"]?.Typed ?? name;
        var column = Find(name, setting)
            ?? throw new InputException(
                setting.Place,
                $"{Table.Source} has no column {Prose.Quote(header)}",
                $"{Prose.Suggest(header, Table.Columns.Select(other => other.Name))}Its columns are {Table.ColumnNames}. Name the right one with {name} = {{ column = \"...\" }}, or see how the file is read with \"fbrfit inspect\"."
            );
        if (column.Name != header && column.Header.Text != header && Header.Unnamed(column.Index) != header)
            Likenesses[header] = column;
        return column;
    }

    private Feed Bind(string name, Column column, Setting? setting, bool asLabel)
    {
        Place place = new(Table.Source, Table.Dialect.HeaderLine, $"column {column.Name}");
        string? written = column.Header.UnitText;
        if (asLabel || !usesUnits)
            return new(place, written is null ? null : Unit.Label(written), column);
        if (setting?["unit"] is not { } stated)
        {
            return written is null ? new(place, null, column)
                : UnitParser.TryParse(written, out string cause, out string remedy) is { } unit
                    ? new(place, Temperatures.ForName(name, unit), column)
                : throw new InputException(
                    place,
                    $"in the header {Prose.Quote(column.Header.Text)}, {cause}",
                    $"{remedy} To override the header, write {name} = {{ unit = \"...\" }} in the study."
                );
        }
        var own = Unit.Parse(stated.Typed, stated.Place);
        // Both are the user's word, and one of them is wrong. A header like W/F only looks as if it had a unit.
        if (
            written is not null
            && !column.Header.UnitAfterSlash
            && Unit.TryParse(written) is { } other
            && other.Dimension.Matches(own.Dimension)
            && (
                Math.Abs(other.Factor / own.Factor - 1) > 1e-9
                || (other.Offset == 0 && own.Offset != 0)
                || (own.Text == "K" && other.Offset != 0)
            )
        )
        {
            throw new InputException(
                stated.Place,
                $"the study says {name} is in {own.Text}, but {Table.Source} says {written}",
                "Remove the unit from the study, or correct the header."
            );
        }
        return new(place, Temperatures.ForName(name, own), column);
    }
}
