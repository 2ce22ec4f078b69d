using FbrFit.Formulas;

namespace FbrFit.Numerics;

/// <summary>Partial derivatives by central differences, for the one case that has no exact form: a rate that jumps.</summary>
internal sealed class DifferencingSolver(KernelSolver plain, int outputs, int[] activeArguments) : KernelSolver
{
    private readonly double[] above = new double[outputs];
    private readonly double[] below = new double[outputs];

    public override bool Solve(ReadOnlySpan<double> arguments, Span<double> results)
    {
        int stride = 1 + activeArguments.Length;
        Span<double> shifted = stackalloc double[arguments.Length];
        if (!Run(arguments, above))
            return false;
        for (int output = 0; output < outputs; output++)
            results[output * stride] = above[output];
        for (int p = 0; p < activeArguments.Length; p++)
        {
            int index = activeArguments[p];
            double value = arguments[index],
                step = value == 0 ? 1e-8 : 1e-4 * value,
                back = value == 0 ? 0 : step;
            arguments.CopyTo(shifted);
            shifted[index] = value + step;
            bool solved = Run(shifted, above);
            shifted[index] = value - back;
            if (!solved || !Run(shifted, below))
                return false;
            for (int output = 0; output < outputs; output++)
                results[output * stride + 1 + p] = (above[output] - below[output]) / (step + back);
        }
        return true;
    }

    private bool Run(ReadOnlySpan<double> arguments, Span<double> values)
    {
        plain.Reset();
        return plain.Solve(arguments, values);
    }
}
