using FbrFit.Fitting.Objectives;
using FbrFit.Numerics.LeastSquares;
using FbrFit.Numerics.LinearAlgebra;
using FbrFit.Problems.Bindings;

namespace FbrFit.Fitting.Search;

/// <summary>
/// Starts in which two parameters of one kind have changed places. Steps in series often fit as well the other way round, as in
/// A → B → C with only B or C measured, and a few random starts miss that. Each exchange is evaluated once, and takes one
/// Gauss-Newton step, since an amplitude may have to change with it. It is worth following if that step promises a low sum.
/// </summary>
internal sealed class Exchanges(IReadOnlyList<Parameter> parameters, Minimum known)
{
    // One step is only a forecast. It may leave this many times the known sum, or this share of the sum that it starts from.
    private const double NearRatio = 10;
    private const double SmallShare = 0.01;

    // Values within this share of each other make the same minimum when exchanged.
    private const double SameValue = 0.01;

    /// <summary>The most promising come first.</summary>
    /// <param name="mostTried">How many may be evaluated. Neighbours in the study go first, as steps in series usually are.</param>
    /// <param name="createSolver">Makes one for each thread.</param>
    public IEnumerable<double[]> WorthFollowing(int mostTried, Func<LocalFit> createSolver)
    {
        double[][] starts = [.. All().Take(mostTried)];
        var forecasts = new Minimum[starts.Length];
        ParallelLoop.For(starts.Length, createSolver, (job, solver) => forecasts[job] = Forecast(solver, starts[job]));
        return forecasts.Where(forecast => forecast.HasValue).OrderBy(forecast => forecast.Sum).Select(forecast => forecast.Point);
    }

    private IEnumerable<double[]> All()
    {
        for (int gap = 1; gap < parameters.Count; gap++)
        {
            for (int first = 0, second = gap; second < parameters.Count; first++, second++)
            {
                if (!CanTakeValueOf(first, second) || !CanTakeValueOf(second, first))
                    continue;
                double[] start = [.. known.Point];
                (start[first], start[second]) = (start[second], start[first]);
                yield return start;
            }
        }
    }

    private bool CanTakeValueOf(int taker, int giver)
    {
        var parameter = parameters[taker];
        double value = known.Point[giver];
        return !parameter.IsHeld
            && parameter.Unit.Dimension.Matches(parameters[giver].Unit.Dimension)
            && value >= parameter.Lower
            && value <= parameter.Upper
            && Math.Abs(value - known.Point[taker]) > SameValue * Math.Abs(value);
    }

    /// <summary>Where a Gauss-Newton step leads, and the sum that it promises. It has no value if that sum is too high.</summary>
    private Minimum Forecast(LocalFit solver, double[] start)
    {
        if (solver.Solve(start, steps: 0) == Outcome.NoValue)
            return Minimum.Failed(start);
        double[] scales = new double[start.Length];
        bool[] isFree = new bool[start.Length];
        for (int j = 0; j < start.Length; j++)
        {
            scales[j] = solver.At.Length(j);
            isFree[j] = scales[j] > 0 && !parameters[j].IsHeld;
        }
        TrustRegionStep finder = new(start.Length);
        finder.Factor(solver.At, isFree, scales);

        double sum = solver.At.SumOfSquares;
        double promised = sum - finder.Offset * finder.Offset;
        if (promised > NearRatio * known.Sum && promised > SmallShare * sum)
            return Minimum.Failed(start);
        double[] step = new double[start.Length];
        finder.Step(double.PositiveInfinity, step);
        double[] point = [.. solver.Point];
        Vectors.AddScaled(point, 1, step);
        return new(point, promised, Outcome.OutOfSteps);
    }
}
