using FbrFit.Fitting;
using FbrFit.Formulas;
using FbrFit.Numerics;

namespace FbrFit.Inference;

/// <summary>
/// Refits to simulated repeats of the experiment: the fitted model plus resampled residuals, or plus normal errors
/// where sigmas are stated.
/// </summary>
internal sealed class Bootstrap
{
    private const int Batch = 25;

    private readonly Solution solution;
    private readonly double[][] model,
        errors;
    private readonly double tail;
    private readonly bool isParametric;

    public Bootstrap(
        Solution solution,
        Curvature curvature,
        Projection projection,
        double[][] predicted,
        Derived derived,
        FitPlan plan,
        Supervision supervision
    )
    {
        this.solution = solution;
        var problem = solution.Problem;
        isParametric = problem.HasStatedSigma && (plan.Loss == Loss.Squares || problem.NoisyInputs.Count > 0);
        model = [.. problem.Responses.Select((response, i) => response.ToCompared(predicted[i]))];
        errors = [.. model.Select((_, response) => Errors(curvature, projection, response))];
        // Plain percentiles ignore that the scatter is itself estimated, and cover too little on few runs.
        tail = Probability.BelowNormal(-curvature.Covariance.T95);
        Samples = plan.Samples;
        Draws = [.. Enumerable.Range(0, solution.Point.Length + derived.Count).Select(_ => new double[Samples])];
        var tape = derived.Tape;
        int done = 0,
            batch = solution.Regression.Cost > 1e5 ? 1 : Batch;
        Cores.For(
            (Samples + batch - 1) / batch,
            () => (Solver: CreateSolver(supervision.Token), Derived: new ScalarEvaluator(tape)),
            (job, tools) =>
            {
                int end = Math.Min(Samples, (job + 1) * batch);
                for (int sample = job * batch; sample < end; sample++)
                    Refit(tools.Solver, tools.Derived, new(plan.Seed, sample), sample);
                supervision.Report("bootstrap", Interlocked.Add(ref done, end - job * batch), Samples);
            }
        );
        Failed = Draws[0].Count(double.IsNaN);
    }

    public int Samples { get; }

    public int Failed { get; }

    /// <summary>For each parameter, then each derived quantity, its value in every refit; NaN where that failed.</summary>
    public double[][] Draws { get; }

    /// <summary>Failed refits may be the extreme ones, so with too many of them there is no interval.</summary>
    public (double?, double?) Interval(int index)
    {
        double[] values = Array.FindAll(Draws[index], double.IsFinite);
        Array.Sort(values);
        if (values.Length < 0.9 * Samples)
            return (null, null);
        return (Probability.Quantile(values, tail), Probability.Quantile(values, 1 - tail));
    }

    // Residuals are smaller than the errors behind them, most of all in rows that pull the fit towards themselves.
    private double[] Errors(Curvature curvature, Projection projection, int response)
    {
        int rows = solution.Regression.Rows;
        double[] values =
        [
            .. Enumerable
                .Range(response * rows, rows)
                .Select(point => -curvature.Residuals[point] / Math.Sqrt(Math.Max(1 - projection.Leverage(point), 0.01))),
        ];
        double centre = solution.Weighting.Loss == Loss.Squares ? values.Average() : 0;
        return Array.ConvertAll(values, value => value - centre);
    }

    private TrustRegion CreateSolver(CancellationToken token)
    {
        var solver = solution.CreateSolver(token);
        solver.Objective.Targets = Array.ConvertAll(model, column => new double[column.Length]);
        solver.Objective.InputOffsets = [.. solution.Problem.NoisyInputs.Select(_ => new double[solution.Regression.Rows])];
        solver.Objective.PriorOffsets = new double[solution.Problem.Import?.Indices.Length ?? 0];
        return solver;
    }

    private void Refit(TrustRegion solver, ScalarEvaluator derived, Dice dice, int sample)
    {
        var (objective, regression) = (solver.Objective, solution.Regression);
        for (int row = 0; row < regression.Rows; row++)
        {
            // Whole rows are drawn, which keeps any correlation between the responses' errors.
            int drawn = dice.Below(regression.Rows);
            for (int i = 0; i < model.Length; i++)
                objective.Targets[i][row] =
                    model[i][row]
                    + (isParametric ? dice.Normal() : errors[i][drawn]) * solution.Weighting.Scales[i] * (regression.Sigmas[i]?[row] ?? 1);
            foreach (double[] offsets in objective.InputOffsets!)
                offsets[row] = dice.Normal();
        }
        if (solution.Problem.Import is { } import)
            Redraw(import, solver, ref dice);
        bool converged = solver.Solve(solution.Point, 500) <= Outcome.Flat;
        solver.Point.CopyTo(derived.Inputs);
        derived.Run();
        for (int j = 0; j < Draws.Length; j++)
            Draws[j][sample] =
                !converged ? double.NaN
                : j < regression.Parameters ? solver.Point[j]
                : derived[j - regression.Parameters];
    }

    private void Redraw(Studies.Import import, TrustRegion solver, ref Dice dice)
    {
        double[] normals = solver.Objective.PriorOffsets!;
        for (int i = 0; i < normals.Length; i++)
            normals[i] = dice.Normal();
        for (int i = 0; i < normals.Length; i++)
        {
            // In the simulated world the fitted values are the truth, so the prior is drawn around them.
            for (int k = 0; import.IsPrior && k < normals.Length; k++)
                normals[i] -= import.Whitening[i][k] * (solution.Point[import.Indices[k]] - import.Means[k]);
            if (!import.IsPrior)
                solver.Lower[import.Indices[i]] = solver.Upper[import.Indices[i]] =
                    import.Means[i] + BlockArithmetic.Dot(import.Root[i], normals);
        }
    }
}
