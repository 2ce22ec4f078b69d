using FbrFit.Formulas;

namespace FbrFit.Fitting;

/// <summary>One thread's weighted Jacobian and residuals (model less measured) for a block of rows.</summary>
internal sealed class ResidualBlock
{
    private readonly Regression regression;
    private readonly InputErrors? inputErrors;

    public ResidualBlock(Regression regression)
    {
        this.regression = regression;
        Runner = new(regression.Program);
        int length = Math.Max(Math.Min(regression.Rows, BlockEvaluator.BlockRows), regression.Parameters + 1);
        Columns =
        [
            .. Enumerable
                .Range(0, regression.Responses)
                .Select(_ => Enumerable.Range(0, regression.Parameters + 1).Select(_ => new double[length]).ToArray()),
        ];
        inputErrors = regression.Problem.NoisyInputs.Count > 0 ? new(regression, Runner, length) : null;
    }

    public RowProgram.Runner Runner { get; }

    /// <summary>For each response: a column per parameter, then the residuals.</summary>
    public double[][][] Columns { get; }

    public void Fill(Objective objective, int first, int rows)
    {
        if (inputErrors is null)
            Runner.Block.Run(first, rows);
        else
            inputErrors.Settle(objective, first, rows);
        int parameters = regression.Parameters;
        for (int response = 0; response < Columns.Length; response++)
        {
            double[][] columns = Columns[response];
            double weight = 1 / objective.Weighting.Scales[response];
            var residuals = columns[parameters].AsSpan(0, rows);
            var model = Runner.Block[response * regression.Width];
            BlockArithmetic.Apply(Operation.Subtract, model, objective.Targets[response].AsSpan(first, rows), model, residuals);
            for (int j = 0; j <= parameters; j++)
            {
                var column = columns[j].AsSpan(0, rows);
                BlockArithmetic.Scale(j < parameters ? Runner.Block[response * regression.Width + 1 + j] : residuals, weight, column);
                if (regression.Sigmas[response] is { } sigma)
                    BlockArithmetic.Apply(Operation.Divide, column, sigma.AsSpan(first, rows), column, column);
            }
        }
        inputErrors?.Reduce(objective, Columns, first, rows);
        if (objective.Weighting.Loss != Loss.Squares || objective.LeftOut is not null)
            Reweigh(objective, first, rows);
    }

    private void Reweigh(Objective objective, int first, int rows)
    {
        foreach (double[][] columns in Columns)
        {
            double[] residuals = columns[^1];
            for (int row = 0; row < rows; row++)
            {
                (residuals[row], double slope) =
                    objective.LeftOut?[first + row] == true ? (0, 0)
                    : objective.Weighting.Loss == Loss.Squares ? (residuals[row], 1)
                    : objective.Weighting.Soften(residuals[row]);
                for (int j = 0; j < columns.Length - 1; j++)
                    columns[j][row] = slope == 0 ? 0 : slope * columns[j][row];
            }
        }
    }
}
