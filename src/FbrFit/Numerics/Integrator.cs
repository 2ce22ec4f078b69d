using FbrFit.Formulas;

namespace FbrFit.Numerics;

/// <summary>Adaptive integration from time zero. It starts explicit, and turns to the stiff method when steps stay small.</summary>
internal sealed class Integrator(OdeSystem system, bool tracksPeaks)
{
    public const double Tolerance = 2e-9;
    private const int ExplicitSteps = 400,
        MostSteps = 20_000;

    private readonly IStepper explicitMethod = new DormandPrince(system);
    private readonly double[] error = new double[system.Size];
    private readonly double[] largest = new double[system.Size];
    private readonly double[] magnitudes = new double[system.Sensitivities];
    private readonly double[] probe = new double[system.Size];
    private readonly double[] probeSlope = new double[system.Size];
    private double[] next = new double[system.Size];
    private double[] nextSlope = new double[system.Size];
    private Radau? stiffMethod;
    private bool stiff;
    private double size;

    public double Time { get; private set; }

    public double[] State { get; private set; } = new double[system.Size];

    public double[] Slope { get; private set; } = new double[system.Size];

    /// <summary>Each state's greatest value so far, with its sensitivities there, laid out like <see cref="State"/>.</summary>
    public double[] Peaks { get; } = new double[system.Size];

    /// <summary>Begins at what the caller has put in <see cref="State"/>. The arguments' sizes scale the sensitivities' errors.</summary>
    public void Start(ReadOnlySpan<double> activeArguments)
    {
        (Time, size, stiff) = (0, 0, false);
        activeArguments.CopyTo(magnitudes);
        State.CopyTo(Peaks, 0);
        Array.Clear(largest);
        NoteSizes();
        system.Slope(0, State, Slope);
    }

    public bool AdvanceTo(double end)
    {
        size = size > 0 ? size : end / 8;
        var method = explicitMethod;
        for (int steps = 0; Time < end; steps++)
        {
            stiff |= steps > ExplicitSteps;
            if (stiff && method is DormandPrince)
                method = stiffMethod ??= new Radau(system);
            bool last = Time + 1.05 * size >= end;
            double step = last ? end - Time : size;
            double excess = method.Step(Time, step, State, Slope, next, nextSlope, error) ? Excess() : double.NaN;
            // At a jump in the rate no step is small enough, but the smallest possible one does no harm.
            bool smallest = step <= 16 * Arithmetic.Epsilon * Math.Max(Time, 1e-30 * end);
            if (steps > MostSteps || Effort.IsExhausted || (smallest && !double.IsFinite(excess)))
                return false;
            double growth = double.IsFinite(excess) ? Math.Clamp(0.9 * Math.Pow(excess, -1.0 / method.Order), 0.1, 6) : 0.1;
            size =
                last && excess <= 1 ? Math.Max(size, step * growth)
                : smallest ? 2 * step
                : step * growth;
            if (!(excess <= 1 || smallest))
                continue;
            for (int i = 0; tracksPeaks && i < system.States; i++)
                TrackPeak(i, method, step);
            (State, next, Slope, nextSlope, Time) = (next, State, nextSlope, Slope, last ? end : Time + step);
            NoteSizes();
        }
        return true;
    }

    private void NoteSizes()
    {
        for (int i = 0; i < largest.Length; i++)
            largest[i] = Math.Max(largest[i], Math.Abs(State[i]));
        for (int i = 0; i < system.States; i++)
            system.Overshoot[i] = 1e-7 * largest[i];
    }

    // The error over what is allowed. A state is judged against its own size, down to a billionth of its greatest.
    private double Excess()
    {
        int states = system.States;
        double worst = 0;
        for (int p = 0; p <= system.Sensitivities; p++)
        {
            double group = 0;
            for (int i = p * states; i < (p + 1) * states; i++)
                group = Math.Max(group, Math.Max(largest[i], Math.Abs(next[i])));
            for (int i = p * states; i < (p + 1) * states; i++)
            {
                double floor =
                    p == 0
                        ? 1e-9 * largest[i] + 1e-14 * group
                        : 1e-3 * largest[i]
                            + 1e-10 * group
                            + (magnitudes[p - 1] == 0 ? 0 : 1e-3 * Math.Abs(next[i - p * states] / magnitudes[p - 1]));
                double allowed = Tolerance * (p == 0 ? 1 : 10) * Math.Max(floor, Math.Max(Math.Abs(State[i]), Math.Abs(next[i])));
                worst = Math.Max(worst, error[i] == 0 && double.IsFinite(next[i]) ? 0 : Math.Abs(error[i]) / allowed);
            }
        }
        return worst;
    }

    private void TrackPeak(int state, IStepper method, double step)
    {
        void Offer(double[] candidate)
        {
            if (candidate[state] <= Peaks[state])
                return;
            for (int i = state; i < Peaks.Length; i += system.States)
                Peaks[i] = candidate[i];
        }

        Offer(next);
        if (!(Slope[state] > 0 && nextSlope[state] < 0))
            return;
        double low = 0,
            high = step;
        for (int i = 0; i < 30 && method.Step(Time, (low + high) / 2, State, Slope, probe, probeSlope, error); i++)
            (low, high) = probeSlope[state] > 0 ? ((low + high) / 2, high) : (low, (low + high) / 2);
        Offer(probe);
    }
}
