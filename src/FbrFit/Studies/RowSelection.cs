using FbrFit.Formulas;
using FbrFit.Tables;

namespace FbrFit.Studies;

/// <summary>Chooses a file's rows: those that pass the filter and have every needed cell. It says what it leaves out.</summary>
internal static class RowSelection
{
    /// <summary>Needed cells are numbers, except for labels.</summary>
    public static int[] Choose(
        Study study,
        DataFile file,
        IReadOnlyList<(Feed Feed, bool IsLabel)> needed,
        List<Warning> warnings,
        List<string> notes
    )
    {
        var table = file.Table;
        string name = Path.GetFileName(table.Source);
        List<int> incomplete = [];
        HashSet<string> emptyIn = [];
        int[] rows = new int[table.Rows];
        for (int row = 0; row < rows.Length; row++)
            rows[row] = row;

        bool IsComplete(int row, IEnumerable<(Feed Feed, bool IsLabel)> cells)
        {
            var empty = cells
                .Where(cell =>
                    cell.Feed.Column is { } column && double.IsNaN(column.Values[row]) && !(cell.IsLabel && !column.IsMissing(row))
                )
                .Select(cell => cell.Feed.Column!)
                .ToList();
            if (empty.Find(column => !column.IsMissing(row)) is { } text)
                throw NotANumber(table, text, row);
            emptyIn.UnionWith(empty.Select(column => column.Name));
            if (empty.Count > 0)
                incomplete.Add(row);
            return empty.Count == 0;
        }

        foreach (var filter in file.Source.Filters)
        {
            int before = rows.Length,
                skippedBefore = incomplete.Count;
            rows = Filter(study, file, filter, rows, IsComplete);
            notes.Add(
                $"The filter {filter.Text} leaves out {before - rows.Length - (incomplete.Count - skippedBefore)} of {Prose.Count(before, "row")} in {name}."
            );
        }
        if (needed.Any(cell => cell.Feed.Column is { } column && column.NumberCount < table.Rows))
            rows = Array.FindAll(rows, row => IsComplete(row, needed));
        if (incomplete.Count > 0)
        {
            warnings.Add(
                new(
                    WarningCodes.RowsSkipped,
                    $"{Prose.Count(incomplete.Count, "row")} of {name} {(incomplete.Count == 1 ? "is" : "are")} left out for an empty cell in {Prose.List(emptyIn, "or")}: "
                        + $"{Lines(incomplete.Order().Select(row => table.Lines[row]))}. Fill the cells in to use them."
                )
            );
        }
        DescribeReading(file, warnings, notes);
        return rows;
    }

    /// <summary>The cells that some nodes are computed from.</summary>
    public static List<(Feed Feed, bool IsLabel)> Needed(Binding binding, DataFile file, IEnumerable<Node> nodes) =>
        [
            .. Node.Columns(nodes)
                .Select(binding.MeaningOf)
                .Select(meaning => (meaning.Name, IsLabel: meaning.Label is not null))
                .Distinct()
                .Select(cell => (binding.FeedOf(file, cell.Name, cell.IsLabel), cell.IsLabel)),
        ];

    private static int[] Filter(
        Study study,
        DataFile file,
        Setting filter,
        int[] rows,
        Func<int, IEnumerable<(Feed, bool)>, bool> isComplete
    )
    {
        var (binding, entries) = Completion.Resolve(
            () => new(study, [file]) { ResponsesAreMeasured = true },
            resolver => [resolver.Evaluate("the filter", filter.Text, filter.Place)]
        );
        var condition = entries[0];
        NameCheck.RequireComplete(binding, condition, "Put a word in single quotes, as in catalyst == 'A'.");
        if (condition.Term is not { IsList: false, Word: null } || condition.Term.Node.Dependence.HasFlag(Dependence.Parameter))
            throw new InputException(
                filter.Place,
                "the filter must be a condition on the data and constants alone",
                "Write it like \"T > 480[K]\", with no fitted parameter in it."
            );
        Inspector inspector = new(binding, binding.RowsOf([rows]), [.. binding.Parameters.Select(parameter => parameter.Start)]);
        double[] passes = inspector.Evaluate(condition.Term.Node)[0];
        var cells = Needed(binding, file, condition.Term.Items);
        return
        [
            .. rows.Where(
                (row, i) =>
                    double.IsNaN(passes[i]) ? (isComplete(row, cells) ? throw inspector.Explain([condition], i) : false) : passes[i] != 0
            ),
        ];
    }

    private static void DescribeReading(DataFile file, List<Warning> warnings, List<string> notes)
    {
        var table = file.Table;
        string name = Path.GetFileName(table.Source);
        if (table.Dialect.Sheets.Count > 1 && file.Source.Options.Sheet is null)
            notes.Add(
                $"The sheet {Prose.Quote(table.Dialect.Sheet!)} of {name} is read, as the first with a table. To read another of {Prose.List(table.Dialect.Sheets)}, set sheet."
            );
        notes.AddRange(file.Likenesses.Select(pair => $"The column {Prose.Quote(pair.Value.Name)} of {name} is taken for {pair.Key}."));
        var setAside = table.SetAside.Where(line => line.Reason != SetAsideLine.Blank).GroupBy(line => line.Reason).ToList();
        if (setAside.Count > 0)
            notes.Add(
                $"Set aside in {name}: {string.Join("; ", setAside.Select(group => $"{Lines(group.Select(line => line.Line))} ({group.Key})"))}."
            );
        if (table.SetAside.Where(line => line.IsDoubtful).ToList() is [var first, ..] doubtful)
        {
            warnings.Add(
                new(
                    WarningCodes.RowsSkipped,
                    $"In {name}, {Lines(doubtful.Select(line => line.Line))} (such as {Prose.Quote(first.Text)}) "
                        + "seemed to be notes or summaries, and are not used. Check them with \"fbrfit inspect\"."
                )
            );
        }
    }

    private static string Lines(IEnumerable<int> lines) =>
        lines.Select(line => $"{line}").ToList() is var all && all.Count == 1 ? $"line {all[0]}" : $"lines {Prose.List(all, most: 8)}";

    private static InputException NotANumber(Table table, Column column, int row) =>
        new(
            new(table.Source, table.Lines[row], $"column {column.Name}"),
            $"{Prose.Quote(column.Texts![row]!)} is not a number",
            $"Correct the cell, or empty it to leave the row out. In the study, skip_lines = [{table.Lines[row]}] or missing = [\"...\"] does that too."
        );
}
