namespace FbrFit.Tables;

/// <summary>What a cell holds, and what it shows about its column's decimal mark.</summary>
internal enum CellKind : byte
{
    Empty,

    /// <summary>A marker such as NA or #DIV/0!.</summary>
    Missing,
    Text,

    /// <summary>A number that reads the same with either mark, or one that a workbook stores as a number.</summary>
    Plain,
    Point,
    Comma,

    /// <summary>Like 1.234: the point may mark decimals or thousands.</summary>
    EitherPoint,

    /// <summary>Like 1,234.</summary>
    EitherComma,
}

internal readonly record struct Cell(CellKind Kind, double Value = double.NaN, bool Percent = false)
{
    public bool IsNumber => Kind >= CellKind.Plain;
}
