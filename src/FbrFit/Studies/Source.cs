using FbrFit.Formulas;
using FbrFit.Sheets;
using FbrFit.Units;

namespace FbrFit.Studies;

/// <summary>A quantity that a result rests on: where it came from, and the range of its values in SI (NaN if it has none outside a solver).</summary>
internal sealed record Source(string Name, Origin Origin, string Text, Unit Unit, double Low, double High)
{
    public Entry? Entry { get; init; }

    public string From => NameOf(Origin);

    public string Range =>
        double.IsNaN(Low) ? ""
        : Unit.Show(Low) == Unit.Show(High) ? Unit.Show(Low)
        : $"{Prose.Number(Unit.FromSI(Low))} to {Unit.Show(High)}";

    public static string NameOf(Origin origin) => origin == Origin.BuiltIn ? "built-in" : origin.ToString().ToLowerInvariant();

    /// <summary>A column's range is exact; a computed quantity's comes from a sample of the rows.</summary>
    public static List<Source> List(Problem problem, double[] parameters)
    {
        var entries = Entry
            .Trace(problem.Entries)
            .Where(entry => entry.Origin != Origin.Local && entry.Quantity?.IsInternal != true && entry.System is null)
            .GroupBy(entry => entry.Name)
            .Select(group => group.FirstOrDefault(entry => entry.HasValue) ?? group.First())
            .ToList();
        Node[] nodes =
        [
            .. entries.Where(entry => entry.HasValue && entry.Origin != Origin.Column).SelectMany(entry => entry.Term.Items).Distinct(),
        ];
        var values = nodes
            .Zip(new Inspector(problem.Binding, problem.Rows.Subset(Rows.Spread(problem.Rows.Count, 2000)), parameters).Evaluate(nodes))
            .ToDictionary();
        return entries.ConvertAll(entry =>
        {
            double[] own =
                !entry.HasValue || entry.Term.Word is not null ? []
                : entry.Origin == Origin.Column ? problem.Rows[Problem.ColumnOf(entry)]
                : [.. entry.Term.Items.SelectMany(item => values[item]).Where(value => !double.IsNaN(value))];
            return new Source(
                entry.Name,
                entry.Origin,
                entry.Text,
                entry.Unit,
                own.Length == 0 ? double.NaN : own.Min(),
                own.Length == 0 ? double.NaN : own.Max()
            )
            {
                Entry = entry,
            };
        });
    }
}
