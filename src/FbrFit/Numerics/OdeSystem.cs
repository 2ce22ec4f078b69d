using FbrFit.Formulas;

namespace FbrFit.Numerics;

/// <summary>
/// The right-hand side of an initial-value problem and its derivatives. An extended state holds the states,
/// then their sensitivities to each active argument in turn.
/// </summary>
internal sealed class OdeSystem(int states, int sensitivities, Tape values, Tape derivatives)
{
    private readonly ScalarEvaluator plain = new(values);
    private readonly ScalarEvaluator full = new(derivatives);
    private readonly bool[] clamped = new bool[states];

    public int States { get; } = states;

    public int Sensitivities { get; } = sensitivities;

    public int Size => States * (1 + Sensitivities);

    private int Stride => 1 + States + Sensitivities;

    public void SetArguments(ReadOnlySpan<double> arguments)
    {
        arguments.CopyTo(plain.Inputs[(1 + States)..]);
        arguments.CopyTo(full.Inputs[(1 + States)..]);
    }

    public void Linearize(double time, ReadOnlySpan<double> state) => Run(full, Stride, time, state);

    public double Rate(int state) => full[state * Stride];

    public double ByState(int state, int other) =>
        !clamped[other] && full[state * Stride + 1 + other] is var slope && !double.IsInfinity(slope) ? slope : 0;

    public double ByArgument(int state, int argument) => full[state * Stride + 1 + States + argument];

    public void Slope(double time, ReadOnlySpan<double> extended, Span<double> slope)
    {
        if (Sensitivities == 0)
        {
            Run(plain, 1, time, extended);
            for (int i = 0; i < States; i++)
                slope[i] = plain[i];
            return;
        }
        Linearize(time, extended);
        for (int i = 0; i < States; i++)
        {
            slope[i] = Rate(i);
            for (int p = 1; p <= Sensitivities; p++)
            {
                double sum = ByArgument(i, p - 1);
                for (int j = 0; j < States; j++)
                    sum += ByState(i, j) * extended[p * States + j];
                slope[p * States + i] = sum;
            }
        }
    }

    // A reactant that runs out overshoots zero by rounding, where a rate like k*A^0.5 has no value. It is then read as zero.
    private void Run(ScalarEvaluator evaluator, int stride, double time, ReadOnlySpan<double> state)
    {
        var inputs = evaluator.Inputs;
        inputs[0] = time;
        for (int i = 0; i < States; i++)
            (inputs[1 + i], clamped[i]) = (state[i], false);
        evaluator.Run();
        bool failed = false,
            changed = false;
        for (int i = 0; i < States; i++)
            failed |= double.IsNaN(evaluator[i * stride]);
        for (int i = 0; failed && i < States; i++)
        {
            changed |= clamped[i] = state[i] < 0 && state[i] >= -Overshoot[i];
            inputs[1 + i] = clamped[i] ? 0 : state[i];
        }
        if (changed)
            evaluator.Run();
    }

    /// <summary>How far below zero each state may be and still count as run out.</summary>
    public double[] Overshoot { get; } = new double[states];
}
