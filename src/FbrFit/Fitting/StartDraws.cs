using FbrFit.Numerics;
using FbrFit.Studies;
using FbrFit.Units;

namespace FbrFit.Fitting;

/// <summary>Random starting values: near the user's, near 1, at the sizes found in the data, or anywhere in many decades, of either sign.</summary>
internal sealed class StartDraws
{
    private static readonly Dimension MolarEnergy = new(1, 2, -1, -2);

    private readonly IReadOnlyList<Parameter> parameters;
    private readonly double[][] inputs;
    private readonly double[] measured;

    public StartDraws(Problem problem)
    {
        parameters = problem.Parameters;
        measured = problem.Responses[0].Measured;
        inputs = [.. problem.Inputs.Select(input => problem.Rows[Problem.ColumnOf(input)]).DefaultIfEmpty([1])];
    }

    public double Draw(int index, ref Dice dice)
    {
        var parameter = parameters[index];
        if (parameter.IsHeld)
            return parameter.Start;
        if (double.IsFinite(parameter.Upper - parameter.Lower) && dice.Below(2) == 0)
            return dice.Uniform(parameter.Lower, parameter.Upper);
        for (int attempt = 0; attempt < 20; attempt++)
        {
            double value = Size(parameter, ref dice) * (dice.Below(4) == 0 ? -1 : 1);
            if (value > parameter.Lower && value < parameter.Upper && value != 0)
                return value;
        }
        return double.IsFinite(parameter.Upper - parameter.Lower) ? dice.Uniform(parameter.Lower, parameter.Upper)
            : double.IsFinite(parameter.Lower) ? parameter.Lower + (Math.Abs(parameter.Lower) + 1) * dice.Decades(-3, 1)
            : Math.Min(parameter.Upper, 1e300) - (Math.Abs(Math.Min(parameter.Upper, 1e300)) + 1) * dice.Decades(-3, 1);
    }

    private double Size(Parameter parameter, ref Dice dice)
    {
        if (Math.Abs(parameter.Start) > 0 && dice.Below(3) > 0)
            return parameter.Start * dice.Decades(-1.5, 1.5);
        if (parameter.Unit.Dimension.Matches(MolarEnergy))
            return dice.Decades(3.5, 5.5);
        double[] column = inputs[dice.Below(inputs.Length)];
        double x = Math.Abs(column[dice.Below(column.Length)]),
            gap = Math.Abs(column[dice.Below(column.Length)] - column[dice.Below(column.Length)]);
        return dice.Below(12) switch
        {
            0 or 1 or 2 => dice.Decades(-1, 1),
            3 or 4 => x,
            5 => gap * dice.Decades(-1, 0),
            6 => x * dice.Decades(-1, 3),
            7 or 8 => dice.Decades(-1, 1) / x,
            9 => dice.Decades(-1, 1)
                * (
                    dice.Below(2) == 0
                        ? Math.Pow(x, -2 - dice.Below(2))
                        : Math.Abs(measured[dice.Below(measured.Length)]) * Math.Pow(x, dice.Below(3) - 1)
                ),
            10 => dice.Decades(-5, 5),
            _ => dice.Decades(-14, 14),
        };
    }
}
