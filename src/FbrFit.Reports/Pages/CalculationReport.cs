using FbrFit.Inference;
using FbrFit.Reports.Charts;
using FbrFit.Sheets;
using FbrFit.Studies;

namespace FbrFit.Reports.Pages;

internal sealed class CalculationReport(Calculation calculation) : Report
{
    private readonly Insight insight = new(calculation.Binding, calculation.Rows, calculation.Point);

    public override string Kind => "calculation";

    public override string Name => $"{Study.Name}-calculation";

    public override string Title => Study.Root["title"]?.Text ?? (Study.Sheet.Title == "" ? Study.Name : Study.Sheet.Title);

    private List<Curve> Shares => field ??= insight.Shares();

    private Study Study => calculation.Binding.Study;

    public override string ToJson() => calculation.ToJson();

    public override IEnumerable<Block> Summary()
    {
        var outputs = Study
            .Responses.Select(response => response.Name)
            .Select(name => calculation.Entries.Find(entry => entry.Name == name && !entry.Term.IsList))
            .OfType<Entry>()
            .ToList();
        if (calculation.Solved is var (found, target))
            yield return new Verdict($"{Headline(found)} gives {target.Name} = {Shown(target)}.", true);
        else if (outputs.Count > 0)
            yield return new Verdict(string.Join("; ", outputs.Select(Headline)), true);
        if (calculation.Quantities.Values.Any(quantity => quantity.StandardError > 0))
            yield return new Paragraph(
                "Intervals cover the fitted parameters' uncertainty only, and not that of the model's correlations or your constants."
            );
        if (calculation.Solved is null)
            yield return Computed();
        foreach (var block in InsightCharts.Control(Study.Sheet, Shares))
            yield return block;
        yield return new WarningList(calculation.Warnings);
        yield return new NoteList(calculation.Notes);
    }

    public override IEnumerable<Chart> Charts() =>
        InsightCharts
            .Of(Study.Sheet, insight, Shares, 0, "")
            .Concat(new[] { InsightCharts.Sherwood(insight, () => insight.Values("Sh"), "this case") }.OfType<Chart>());

    public override IEnumerable<Block> Details() =>
        [
            .. calculation.Solved is null ? [] : (Block[])[new Heading("At this size"), Computed()],
            new Heading("Equations, and where each value came from"),
            Provenance.Of(
                calculation.Entries.Select(entry => new Source(
                    entry.Name,
                    entry.Origin,
                    entry.Text,
                    entry.Unit,
                    calculation.Values[entry].DefaultIfEmpty(double.NaN).Min(),
                    calculation.Values[entry].DefaultIfEmpty(double.NaN).Max()
                )
                {
                    Entry = entry,
                })
            ),
        ];

    public override IEnumerable<Grid> Grids() =>
        [
            new(
                "quantities",
                ["name", "value", "ci95_low", "ci95_high", "unit"],
                calculation.Quantities.Values.Select(quantity =>
                    (object?[])[quantity.Name, quantity.Value, quantity.Lower, quantity.Upper, quantity.Unit]
                )
            ),
        ];

    private Listing Computed() =>
        new(
            ["name", "value", "unit", "95 % interval", "meaning"],
            [
                .. calculation
                    .Entries.Where(entry =>
                        entry.Origin is Origin.Equation or Origin.Formula && !entry.Name.StartsWith("share_", StringComparison.Ordinal)
                    )
                    .Select(entry =>
                        (string[])
                            [
                                entry.Name,
                                Numbers(entry),
                                entry.Unit.Text,
                                Uncertain(entry)?.RoundedInterval ?? "",
                                entry.Quantity?.Meaning ?? "",
                            ]
                    ),
            ]
        );

    // An error below the fourth digit would suggest a precision that no correlation has.
    private Estimate? Uncertain(Entry entry) =>
        calculation.Quantities.GetValueOrDefault(entry.Name) is { } quantity && quantity.StandardError > 2e-4 * Math.Abs(quantity.Value)
            ? calculation.Estimate(entry, entry.Unit)
            : null;

    private string Numbers(Entry entry) =>
        entry.Term.Word
        ?? Uncertain(entry)?.RoundedValue
        ?? string.Join(", ", calculation.Values[entry].Select(value => Prose.Number(entry.Unit.FromSI(value))));

    private string Shown(Entry entry) => Prose.WithUnit(Numbers(entry), entry.Unit.Text);

    private string Headline(Entry entry) =>
        $"{entry.Name} = {Shown(entry)}" + (Uncertain(entry) is { } estimate ? $" (95 % interval {estimate.RoundedInterval})" : "");
}
