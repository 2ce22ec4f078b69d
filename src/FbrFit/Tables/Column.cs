namespace FbrFit.Tables;

/// <summary>One column. A cell that is not a number does no harm until the column is needed.</summary>
/// <param name="Index">Its place in the file, from 0.</param>
/// <param name="Header">Its name and unit.</param>
/// <param name="Values">The numbers as typed; NaN where a cell is missing or text.</param>
/// <param name="Texts">The cells that are text, by row; null if there are none.</param>
internal sealed record Column(int Index, Header Header, double[] Values, string?[]? Texts)
{
    public string Name => Header.Name;

    /// <summary>"point" or "comma", or null where the numbers have no decimals.</summary>
    public string? DecimalMark { get; init; }

    /// <summary>Why the column's numbers cannot be trusted, such as an ambiguous decimal mark.</summary>
    public InputException? Fault { get; init; }

    public int NumberCount { get; init; }

    public int TextCount { get; init; }

    public bool IsText => TextCount > NumberCount;

    public bool IsMissing(int row) => double.IsNaN(Values[row]) && Texts?[row] is null;

    /// <summary>The cell as a label; null if it is missing.</summary>
    public string? Label(int row) => Texts?[row] ?? (double.IsNaN(Values[row]) ? null : Prose.Exact(Values[row]));
}
