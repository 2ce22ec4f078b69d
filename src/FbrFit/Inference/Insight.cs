using FbrFit.Formulas;
using FbrFit.Models;
using FbrFit.Sheets;
using FbrFit.Studies;
using FbrFit.Units;

namespace FbrFit.Inference;

/// <summary>A named curve, in SI.</summary>
internal sealed record Curve(string Label, double[] Values);

/// <summary>What a model says beyond its response. These are extras: whatever cannot be worked out is simply absent.</summary>
internal sealed class Insight(Binding binding, Rows rows, double[] point)
{
    private const int ProfilePoints = 41;

    public static Insight Of(Fit fit) => new(fit.Problem.Binding, fit.Problem.Rows.Subset(Sample(fit)), fit.Solution.Point);

    public static int[] Sample(Fit fit) =>
        Rows.Spread(fit.Problem.Rows.Count, fit.Solution.Regression.Program.CostPerRow > 3000 ? 60 : 500);

    /// <summary>
    /// For each sampled run, the value that a quantity would need for the model to match that run exactly, such as its own rate constant.
    /// NaN where no factor from 1/150 to 150 does.
    /// </summary>
    public static double[] Apparent(Fit fit, string name)
    {
        var (problem, sample) = (fit.Problem, Sample(fit));
        double[] measured = Rows.Pick(problem.Responses[0].Measured, sample);
        if (name == problem.Responses[0].Name)
            return measured;
        Binding scaled = new(problem.Study, problem.Binding.Files, problem.Levels);
        var factor = scaled.Graph.Variable(Dependence.Row);
        scaled.Resolver.Scaled = (name, factor);
        var runs = scaled.RowsOf(problem.Chosen).Subset(sample);
        double[] At(double[] logarithms, string quantity) =>
            new Inspector(scaled, runs.With(factor, Array.ConvertAll(logarithms, Math.Exp)), fit.Solution.Point).Evaluate(
                scaled.Resolver.Resolve(quantity).Term.Node
            )[0];
        double[] Misses(double[] logarithms) =>
            [.. At(logarithms, problem.Responses[0].Name).Zip(measured, (model, value) => model - value)];
        double[] guess = new double[sample.Length],
            miss = Misses(guess),
            earlier = Array.ConvertAll(guess, _ => 0.05),
            earlierMiss = Misses(earlier);
        // The secant method, on all runs at once.
        for (int round = 0; round < 12 && guess.Zip(earlier).Any(pair => Math.Abs(pair.First - pair.Second) > 1e-4); round++)
        {
            double[] next =
            [
                .. guess.Select(
                    (own, i) =>
                        miss[i] == earlierMiss[i]
                            ? own
                            : Math.Clamp(own - Math.Clamp(miss[i] * (own - earlier[i]) / (miss[i] - earlierMiss[i]), -1, 1), -5, 5)
                ),
            ];
            (earlier, earlierMiss, guess, miss) = (guess, miss, next, Misses(next));
        }
        return [.. At(guess, name).Select((value, i) => Math.Abs(miss[i]) <= 1e-3 * Math.Abs(measured[i]) ? value : double.NaN)];
    }

    /// <summary>A formula's value in each row; null if it needs something that is not given.</summary>
    public double[]? Values(string formula) =>
        Inspector.Try(() => Complete(formula) is { } entry ? new Inspector(binding, rows, point).Evaluate(entry.Term.Node)[0] : null);

    /// <summary>Each resistance's share in each row. Those that are absent throughout are left out.</summary>
    public List<Curve> Shares() =>
        [
            .. from part in binding.Study.Sheet.Shares?.Parts ?? []
            let values = Values(part.Name)
            where values is not null && values.All(double.IsFinite) && values.Any(value => value > 1e-9)
            select new Curve(part.Label, values),
        ];

    /// <summary>The sheet's profiles along the bed, or in time, for one row.</summary>
    public IEnumerable<(ProfileSet Set, Unit PositionUnit, double[] Positions, Unit Unit, List<Curve> Curves)> Profiles(int row)
    {
        foreach (var set in binding.Study.Sheet.Profiles)
        {
            if (Values(set.Length)?[row] is not { } length || !(length > 0 && double.IsFinite(length)))
                continue;
            var position = binding.Study.Sheet.Find(set.Position)!.Unit!;
            double[] positions = [.. Enumerable.Range(0, ProfilePoints).Select(i => length * i / (ProfilePoints - 1))];
            var traced = set
                .Curves.Select(curve => (curve.Label, Result: Along(curve.Name, row, set.Position, position.Dimension, positions)))
                .Where(curve => curve.Result is not null)
                .ToList();
            if (traced.Count > 0)
                yield return (
                    set,
                    position,
                    positions,
                    Unit.SI(traced[0].Result!.Entry.Term.Dimension ?? Dimension.None),
                    traced.ConvertAll(curve => new Curve(curve.Label, curve.Result!.Values))
                );
        }
    }

    /// <summary>The published Sherwood correlations at one row's Sc and voidage, each only within its range.</summary>
    public IEnumerable<Curve> PublishedSherwood(int row, double[] reynolds)
    {
        bool fluidized = binding.Study.Sheet.Find("K_bc") is not null;
        foreach (
            var correlation in Correlations.Sherwood.Where(correlation =>
                correlation.Name != "partridge_rowe" && (fluidized || !correlation.Name.StartsWith("resnick", StringComparison.Ordinal))
            )
        )
        {
            if (
                Along(correlation.Signature, row, "Re", Dimension.None, reynolds, inRangeOnly: true) is { } traced
                && traced.Values.Count(double.IsFinite) > 1
            )
                yield return new(
                    correlation.Source.Split(';')[0]
                        + (
                            correlation.Name.EndsWith("um", StringComparison.Ordinal)
                                ? $", {correlation.Name.Split('_')[^1].Replace("um", " µm")}"
                                : ""
                        ),
                    traced.Values
                );
        }
    }

    /// <summary>A formula at one row's conditions, as one name runs through some values.</summary>
    public Traced? Along(string formula, int row, string name, Dimension dimension, double[] values, bool inRangeOnly = false) =>
        Inspector.Try(() =>
        {
            var variable = binding.Graph.Variable(Dependence.Row);
            if (Complete(formula, (name, new(variable, binding.Resolver.UsesUnits ? dimension : null))) is not { } entry)
                return null;
            double[][] results = new Inspector(
                binding,
                rows.Subset(Array.ConvertAll(values, _ => row)).With(variable, values),
                point
            ).Evaluate([entry.Term.Node, .. entry.Checks.Where(_ => inRangeOnly).Select(check => check.Holds)]);
            return results[0].Any(double.IsFinite)
                ? new Traced(entry, [.. results[0].Select((value, i) => results.Skip(1).All(holds => holds[i] == 1) ? value : double.NaN)])
                : null;
        });

    private Entry? Complete(string formula, params (string, Term)[] bound) =>
        binding.Resolver.Evaluate("", formula, null, bound) is { HasValue: true, Term: { IsList: false, Word: null } } entry
        && entry.Missing().Count == 0
            ? entry
            : null;

    public sealed record Traced(Entry Entry, double[] Values);
}
