namespace FbrFit;

/// <summary>Overrides for what FbrFit otherwise works out from a data file itself.</summary>
public sealed record ReadOptions
{
    /// <summary>A workbook's sheet, by name or by number from 1.</summary>
    public string? Sheet { get; init; }

    /// <summary><c>comma</c>, <c>semicolon</c>, <c>tab</c>, <c>space</c>, or the character itself.</summary>
    public string? Delimiter { get; init; }

    /// <summary><c>point</c> or <c>comma</c>.</summary>
    public string? DecimalMark { get; init; }

    /// <summary>A text encoding such as <c>utf-8</c> or <c>windows-1250</c>.</summary>
    public string? Encoding { get; init; }

    /// <summary>The line of column names, or 0 if there is none.</summary>
    public int? HeaderLine { get; init; }

    /// <summary>The line of units, or 0 if there is none.</summary>
    public int? UnitLine { get; init; }

    /// <summary>The last line of data.</summary>
    public int? LastLine { get; init; }

    /// <summary>Lines to leave out.</summary>
    public IReadOnlyList<int> SkipLines { get; init; } = [];

    /// <summary>Further cell texts that mean "no value", such as <c>n.d.</c> or <c>-999</c>.</summary>
    public IReadOnlyList<string> Missing { get; init; } = [];
}
