using System.Globalization;
using System.Runtime.CompilerServices;

namespace FbrFit.Tables;

/// <summary>Gathers a column's cells, and decides its decimal mark once all are seen.</summary>
internal sealed class ColumnBuilder(int index, Header header, int capacity)
{
    private readonly int[] counts = new int[8];
    private readonly Dictionary<string, string> sharedTexts = [];
    private double[] values = GC.AllocateUninitializedArray<double>(capacity);
    private CellKind[] kinds = new CellKind[capacity];
    private string?[]? texts;
    private int rows;
    private int percents;
    private int firstBare = -1;

    public bool IsBlank => counts[(int)CellKind.Empty] == rows && header.Name == Header.Unnamed(index);

    public bool ShowsPoint => counts[(int)CellKind.Point] > 0;

    public bool ShowsComma => counts[(int)CellKind.Comma] > 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Cell cell)
    {
        if (rows == values.Length)
            Resize(2 * rows + 16);
        if (cell.Percent)
            percents++;
        else if (firstBare < 0 && cell.IsNumber && cell.Value != 0)
            firstBare = rows;
        counts[(int)cell.Kind]++;
        (values[rows], kinds[rows]) = (cell.Value, cell.Kind);
        rows++;
    }

    public void AddText(string text)
    {
        Add(new(CellKind.Text));
        texts ??= new string?[values.Length];
        texts[rows - 1] = sharedTexts.GetValueOrDefault(text) ?? text;
        if (sharedTexts.Count < 1000)
            sharedTexts.TryAdd(text, text);
    }

    /// <summary>The stated mark is the user's; the file's is what its other columns show, used only where this one shows none.</summary>
    public Column Build(string source, int[] lines, string? statedMark, string? fileMark, bool pointIsDoubtful)
    {
        if (values.Length != rows)
            Resize(rows);
        InputException Fault(CellKind kind, string cause, string remedy)
        {
            int row = Array.IndexOf(kinds, kind);
            string text = kind is CellKind.EitherComma or CellKind.EitherPoint
                ? values[row].ToString("0.000", CultureInfo.InvariantCulture)
                : Prose.Exact(values[row]);
            return new(
                new(source, lines[row], $"column {header.Name}"),
                $"\"{(kind is CellKind.Comma or CellKind.EitherComma ? text.Replace('.', ',') : text)}\" {cause}",
                remedy
            );
        }

        const string Setting = "Say which with decimal = \"comma\" or decimal = \"point\" in the study, or with --decimal.";
        bool eitherComma = counts[(int)CellKind.EitherComma] > 0,
            eitherPoint = counts[(int)CellKind.EitherPoint] > 0;
        string? mark = statedMark
            ?? (
                ShowsPoint || ShowsComma ? (counts[(int)CellKind.Comma] > counts[(int)CellKind.Point] ? "comma" : "point")
                : eitherComma ? (fileMark == "comma" && !eitherPoint ? "comma" : null)
                : eitherPoint && !pointIsDoubtful ? "point"
                : null
            );
        var fault =
            mark == "point" && ShowsComma
                ? Fault(
                    CellKind.Comma,
                    "has a decimal comma, but this column is read with decimal points",
                    "Use one decimal mark in the column."
                )
            : mark == "comma" && ShowsPoint
                ? Fault(
                    CellKind.Point,
                    "has a decimal point, but this column is read with decimal commas",
                    "Use one decimal mark in the column."
                )
            : mark is null && eitherComma ? Fault(CellKind.EitherComma, "is ambiguous: its comma may mark decimals or thousands", Setting)
            : mark is null && eitherPoint ? Fault(CellKind.EitherPoint, "is ambiguous: its point may mark decimals or thousands", Setting)
            : null;
        var thousands = mark == "comma" ? CellKind.EitherPoint : CellKind.EitherComma;
        if (
            fault is null
            && statedMark is null
            && counts[(int)thousands] > 0
            && !values.Where((value, row) => kinds[row] != thousands && Math.Abs(value) >= 100).Any()
        )
        {
            // A 1,234 among numbers like 0.98 is as likely a slip of the finger as a thousand.
            fault = Fault(
                thousands,
                "would be thousands beside this column's decimal mark, but no other number in the column is near that size",
                Setting
            );
        }
        for (int row = 0; mark is not null && counts[(int)thousands] > 0 && row < rows; row++)
            values[row] = kinds[row] == thousands ? Math.Round(values[row] * 1000) : values[row];
        return new(index, percents > 0 ? header with { UnitText = "%" } : header, values, texts)
        {
            DecimalMark = mark,
            Fault = fault ?? PercentFault(source, lines),
            NumberCount = counts.Skip((int)CellKind.Plain).Sum(),
            TextCount = counts[(int)CellKind.Text],
        };
    }

    private InputException? PercentFault(string source, int[] lines)
    {
        if (percents == 0 || (header.UnitText?.EndsWith('%') ?? false))
            return null;
        if (header.UnitText is not (null or "-" or "1") && Header.IsUnit(header.UnitText))
            return new(
                new(source, 0, $"column {header.Name}"),
                $"its cells are percentages, but its header says {header.UnitText}",
                "Correct the header or the cells."
            );
        return firstBare < 0
            ? null
            : new(
                new(source, lines[firstBare], $"column {header.Name}"),
                $"\"{Prose.Exact(values[firstBare])}\" has no % sign, but other cells in the column do",
                "Write all of them the same way, or put [%] in the header."
            );
    }

    private void Resize(int size)
    {
        Array.Resize(ref values, size);
        Array.Resize(ref kinds, size);
        if (texts is not null)
            Array.Resize(ref texts, size);
    }
}
