using FbrFit.Formulas;
using FbrFit.Studies;

namespace FbrFit.Fitting;

/// <summary>The best minimum, how the residuals were weighed there, and the other minima that were met.</summary>
internal sealed record Solution(
    Regression Regression,
    Weighting Weighting,
    Minimum Minimum,
    IReadOnlyList<Minimum> Others,
    IReadOnlyList<string> Notes
)
{
    public Problem Problem => Regression.Problem;

    public double[] Point => Minimum.Point;

    public TrustRegion CreateSolver(CancellationToken token) => new(new(Regression, Weighting, token));
}

/// <summary>Takes a problem to its estimates: from the user's start, then a search, then any reweighting.</summary>
internal sealed class Estimator(Problem problem, FitPlan plan, Supervision supervision)
{
    private const int SearchRows = 2000;

    private readonly Regression regression = new(problem);
    private readonly List<string> notes = [];

    public Solution Solve()
    {
        RequireEnough();
        supervision.Report("fitting");
        TrustRegion solver = new(new(regression, Reweighting.Initial(regression), supervision.Token));
        var (best, others) = Explore(solver);
        if (Reweighting.IsNeeded(problem, plan.Loss))
        {
            best = Reweighting.Settle(solver, best, plan.Loss);
            others = [.. others.Take(3).Select(other => solver.Minimise(other.Point, 100))];
        }
        return new(regression, solver.Objective.Weighting, best, others, notes);
    }

    private static bool SamePoint(Minimum a, Minimum b) =>
        a.Point.Zip(b.Point).All(pair => Math.Abs(pair.First - pair.Second) <= 1e-2 * Math.Abs(pair.First));

    private void RequireEnough()
    {
        int unknown = problem.Parameters.Count - (problem.Import?.Indices.Length ?? 0),
            needed = unknown + (problem.HasStatedSigma ? 0 : problem.Responses.Count);
        if (problem.Points < needed)
        {
            throw new InputException(
                problem.Study.Place,
                $"{Prose.Count(problem.Points, "point")} of data cannot give {unknown} parameters and their errors",
                $"{string.Concat(problem.Warnings.Where(warning => warning.Code == WarningCodes.RowsSkipped).Select(warning => warning.Message + " "))}It takes at least {needed}: add runs, or move parameters to [constants]."
            );
        }
        if (problem.Parameters.Count > 0 && !Enumerable.Range(0, problem.Parameters.Count).Any(regression.Affects))
        {
            throw new InputException(
                problem.Parameters[0].Place,
                $"{Prose.List(problem.Responses.Select(response => response.Name))} does not depend on {Prose.List(problem.Parameters.Select(parameter => parameter.Name), "or")}",
                "Check whether a column, constant or formula replaces the equation that the parameters belong to."
            );
        }
    }

    private (Minimum Best, List<Minimum> Others) Explore(TrustRegion solver)
    {
        string[] unstarted = [.. problem.Parameters.Where(parameter => double.IsNaN(parameter.Start)).Select(parameter => parameter.Name)];
        var sample =
            problem.Rows.Count > 2 * SearchRows && problem.Parameters.Count > 0
                ? new Regression(problem.Subset(Rows.Spread(problem.Rows.Count, SearchRows)))
                : regression;
        var onSample = sample == regression ? solver : new(new(sample, solver.Objective.Weighting, supervision.Token));
        long effort = Effort.Spent;
        var own = unstarted.Length == 0 ? FromStart(onSample) : null;
        double stepCost = (Effort.Spent - effort) / Math.Max(onSample.Objective.Evaluations, 1.0);
        Search search = new(sample, solver.Objective.Weighting, plan.Seed, supervision);
        bool sound = own is { Outcome: Outcome.Converged } && !IsDegenerate(onSample);
        var found = problem.Parameters.All(parameter => parameter.IsHeld)
            ? []
            : search.Run(own, sound ? Search.Brief : Search.Thorough, own is null && plan.Starts == 0 ? null : plan.Starts, stepCost);
        double noise = onSample.Objective.Noise;
        List<Minimum> distinct = [];
        // Of minima that are mirror images, the one with positive parameters is what people expect.
        foreach (
            var minimum in found.OrderBy(minimum =>
                Search.Ties(minimum.Sum, found[0].Sum, noise)
                    ? (minimum.IsOptimal ? 0 : 1000) + minimum.Point.Count(value => value < 0)
                    : int.MaxValue
            )
        )
        {
            bool worthIt =
                distinct.Count == 0 || (minimum.Sum < 3 * found[0].Sum && minimum.Outcome == Outcome.Converged && distinct.Count < 4);
            if (
                worthIt
                && !distinct.Exists(other => SamePoint(other, minimum))
                && (own is not { IsOptimal: true } || !SamePoint(own, minimum))
            )
                distinct.Add(minimum);
        }
        if (own is { IsOptimal: true })
            distinct.RemoveAll(minimum => minimum.Sum > own.Sum && minimum.Outcome != Outcome.Converged);
        List<Minimum> finished =
        [
            .. distinct.Select(minimum =>
                solver.Minimise((minimum.IsOptimal ? minimum : search.CreateSolver().Minimise(minimum.Point)).Point)
            ),
        ];
        own = own is null || sample == regression ? own : solver.Minimise(own.Point);
        List<Minimum> all = [.. finished.Prepend(own).OfType<Minimum>().Where(minimum => minimum.Outcome != Outcome.NoValue)];
        if (all.Count == 0)
            throw NoValue(
                (own ?? found.FirstOrDefault())?.Point
                    ??
                    [
                        .. problem.Parameters.Select(parameter =>
                            double.IsNaN(parameter.Start) ? Math.Clamp(1, parameter.Lower, parameter.Upper) : parameter.Start
                        ),
                    ]
            );
        double lowest = all.Min(minimum => minimum.Sum);
        var best = all.Where(minimum => Search.Ties(minimum.Sum, lowest, solver.Objective.Noise))
            .OrderBy(minimum => minimum.IsOptimal ? 0 : 1)
            .First();
        if (unstarted.Length > 0)
            notes.Add($"No start was given for {Prose.List(unstarted)}, so a search of {Prose.Count(search.Starts, "start")} found one.");
        else if (best != own)
            notes.Add(
                $"From your starting values the fit {(own!.IsOptimal ? "reached a higher minimum" : "did not converge")}. A search of {Prose.Count(search.Starts, "start")} found this one."
            );
        return (best, [.. all.Where(minimum => minimum != best)]);
    }

    private Minimum FromStart(TrustRegion solver)
    {
        double[] start = [.. problem.Parameters.Select(parameter => parameter.Start)];
        var minimum = solver.Minimise(start);
        // A start of exactly 0 can have a value but no slope, as under a square root. The search then takes over.
        return minimum.Outcome == Outcome.NoValue && (start.Length == 0 || problem.Inspect(start).FirstFailure(problem.Entries) is not null)
            ? throw NoValue(start)
            : minimum;
    }

    // On a plateau every slope is zero, and it looks like a minimum.
    private bool IsDegenerate(TrustRegion solver) =>
        Enumerable
            .Range(0, problem.Parameters.Count)
            .Any(j =>
                regression.Affects(j)
                && !problem.Parameters[j].IsHeld
                && Math.Abs(solver.At.Column(j)[j] * solver.Point[j]) <= Math.Max(1e-6 * Math.Sqrt(solver.At.SumOfSquares), 0)
                && (solver.Point[j] != 0 || solver.At.Product(j, j) == 0)
            );

    private InputException NoValue(double[] point)
    {
        var inspector = problem.Inspect(point);
        if (inspector.FirstFailure(problem.Entries) is { } failure)
            return failure;
        foreach (var response in problem.Responses.Where(response => response.IsProportional))
        {
            double[] values = inspector.Evaluate(response.Entry.Term.Node)[0];
            if (Array.FindIndex(values, value => value <= 0) is var row and >= 0)
                return new(
                    problem.Rows.PlaceOf(row),
                    $"the model gives {response.Name} = {Prose.Number(values[row])} here, and proportional errors need values above zero",
                    "Use constant errors, leave the row out, or try other starting values."
                );
        }
        Node[] slopes = Derivative.WithGradients(
            [.. problem.Responses.Select(response => response.Compared)],
            problem.Binding.ParameterNodes
        );
        int bad = inspector
            .Evaluate(slopes)
            .Select(column => Array.FindIndex(column, value => !(Math.Abs(value) < 1e150)))
            .Where(row => row >= 0)
            .DefaultIfEmpty(-1)
            .Min();
        return new(
            bad < 0 ? problem.Study.Place : problem.Rows.PlaceOf(bad),
            "the model or its slope is infinite, or too large to square, at every start that was tried",
            "Check the size of the data, and give starting values near the answer."
        );
    }
}
