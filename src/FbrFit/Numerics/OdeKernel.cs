using FbrFit.Formulas;

namespace FbrFit.Numerics;

/// <summary>An initial-value problem. Its outputs are the states at the first argument, then their peaks up to there.</summary>
internal sealed class OdeKernel : Kernel
{
    private readonly Closure closure;
    private readonly int states;
    private readonly Tape values;
    private readonly bool switches;

    public OdeKernel(Node time, Node[] unknowns, Node[] rates, Node[] starts)
    {
        states = unknowns.Length;
        closure = new([time, .. unknowns], [.. rates, .. starts], time.Graph.Zero);
        values = closure.Compile(closure.Bodies[..states]);
        switches = Jumps(closure.Bodies[..states], closure.Locals);
    }

    public override int OutputCount => 2 * states;

    public override double Cost => 100 * (values.Cost + 10 * states);

    public override double Precision => switches ? 1e-7 : Integrator.Tolerance / 10;

    public Node CallAt(Node end) => end.Graph.Call(this, [end, .. closure.Arguments[1..]]);

    public override Func<KernelSolver> Prepare(int[] activeArguments, bool[] wantedOutputs)
    {
        // An if() on a state makes the rate jump, and the sensitivity equations know nothing of when it does.
        if (switches && activeArguments.Length > 0)
        {
            var plain = Prepare([], wantedOutputs);
            return () => new DifferencingSolver(plain(), OutputCount, activeArguments);
        }
        int[] carried = [.. activeArguments.Where(index => index != 0)];
        var derivatives = closure.Compile(closure.Bodies[..states], [.. closure.Locals[1..], .. closure.SlotsOf(carried)]);
        var starts = closure.Compile(closure.Bodies[states..], closure.SlotsOf(carried));
        return () =>
            new Solver(
                new(states, carried.Length, values, derivatives),
                new(starts),
                carried,
                activeArguments.Length,
                wantedOutputs.AsSpan(states).Contains(true),
                closure.Slots.Length
            );
    }

    // True if a comparison of the time or a state shapes a rate. One that only guards against nonsense does not.
    private static bool Jumps(Node[] rates, Node[] locals)
    {
        HashSet<Node> reached = [.. rates];
        foreach (var node in Enumerable.Reverse(Node.Ordered(rates)).Where(reached.Contains))
            reached.UnionWith(
                node is { Operation: Operation.Select, Arguments: [_, var value, { IsConstant: true, Value: double.NaN }] }
                    ? [value]
                    : node.Arguments
            );
        return reached.Any(node =>
            node.Operation is Operation.Less or Operation.LessOrEqual or Operation.Equal && locals.Any(node.DependsOn)
        );
    }

    private sealed class Solver(OdeSystem system, ScalarEvaluator starts, int[] carried, int partials, bool peaks, int argumentCount)
        : KernelSolver
    {
        private readonly Integrator integrator = new(system, peaks);
        private readonly double[] previous = new double[argumentCount];
        private bool running;

        public override void Reset() => running = false;

        public override bool Solve(ReadOnlySpan<double> arguments, Span<double> results)
        {
            double end = arguments[0];
            if (!(end >= 0 && double.IsFinite(end)))
                return false;
            // The rows of a time series differ only in their time, so each goes on from the one before.
            if (!(running && end >= integrator.Time && arguments[1..].SequenceEqual(previous.AsSpan(1))) && !Start(arguments))
                return running = false;
            running = integrator.AdvanceTo(end);
            int states = system.States,
                byEnd = partials - carried.Length;
            for (int output = 0; output < 2 * states; output++)
            {
                double[] source = output < states ? integrator.State : integrator.Peaks;
                int state = output % states;
                var result = results[(output * (1 + partials))..];
                result[0] = source[state];
                if (byEnd == 1)
                    result[1] = source[state] == integrator.State[state] ? integrator.Slope[state] : 0;
                for (int p = 1; p <= carried.Length; p++)
                    result[byEnd + p] = source[p * states + state];
            }
            return running;
        }

        private bool Start(ReadOnlySpan<double> arguments)
        {
            arguments.CopyTo(previous);
            system.SetArguments(arguments);
            arguments.CopyTo(starts.Inputs[(1 + system.States)..]);
            starts.Run();
            for (int i = 0; i < system.Size; i++)
                integrator.State[i] = starts[i % system.States * (1 + carried.Length) + i / system.States];
            Span<double> active = stackalloc double[carried.Length];
            for (int p = 0; p < carried.Length; p++)
                active[p] = arguments[carried[p]];
            integrator.Start(active);
            return Array.TrueForAll(integrator.Slope, double.IsFinite) && Array.TrueForAll(integrator.State, double.IsFinite);
        }
    }
}
