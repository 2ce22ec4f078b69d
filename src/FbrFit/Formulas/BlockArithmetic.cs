using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FbrFit.Formulas;

/// <summary>Operations on a block of rows, with vector instructions where they help.</summary>
internal static class BlockArithmetic
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply(Operation operation, ReadOnlySpan<double> a, ReadOnlySpan<double> b, ReadOnlySpan<double> c, Span<double> target)
    {
        var x = MemoryMarshal.Cast<double, Vector<double>>(a);
        var y = MemoryMarshal.Cast<double, Vector<double>>(b);
        var result = MemoryMarshal.Cast<double, Vector<double>>(target);
        int i = 0;
        switch (operation)
        {
            case Operation.Add:
                for (; i < result.Length; i++) result[i] = x[i] + y[i];
                break;
            case Operation.Subtract:
                for (; i < result.Length; i++) result[i] = x[i] - y[i];
                break;
            case Operation.Multiply:
                for (; i < result.Length; i++) result[i] = x[i] * y[i];
                break;
            case Operation.Divide:
                for (; i < result.Length; i++) result[i] = x[i] / y[i];
                break;
            case Operation.Negate:
                for (; i < result.Length; i++) result[i] = -x[i];
                break;
            case Operation.Chain:
                for (; i < result.Length; i++)
                    result[i] = Vector.AndNot(x[i] * y[i], Vector.AsVectorDouble(Vector.Equals(x[i], Vector<double>.Zero) | Vector.Equals(y[i], Vector<double>.Zero)));
                break;
            case Operation.Exp when target.Length > 128:
                i = Exp(x, result);
                break;
        }
        for (i *= Vector<double>.Count; i < target.Length; i++)
            target[i] = Arithmetic.Apply(operation, a[i], b[i], c[i]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var x = MemoryMarshal.Cast<double, Vector<double>>(a);
        var y = MemoryMarshal.Cast<double, Vector<double>>(b);
        var sums = Vector<double>.Zero;
        for (int i = 0; i < x.Length; i++)
            sums += x[i] * y[i];
        double sum = Vector.Sum(sums);
        for (int i = x.Length * Vector<double>.Count; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scale(ReadOnlySpan<double> source, double factor, Span<double> target)
    {
        var x = MemoryMarshal.Cast<double, Vector<double>>(source);
        var result = MemoryMarshal.Cast<double, Vector<double>>(target);
        for (int i = 0; i < result.Length; i++)
            result[i] = x[i] * factor;
        for (int i = result.Length * Vector<double>.Count; i < target.Length; i++)
            target[i] = source[i] * factor;
    }

    /// <summary>target += factor × source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        var x = MemoryMarshal.Cast<double, Vector<double>>(source);
        var result = MemoryMarshal.Cast<double, Vector<double>>(target);
        for (int i = 0; i < result.Length; i++)
            result[i] += x[i] * factor;
        for (int i = result.Length * Vector<double>.Count; i < target.Length; i++)
            target[i] += source[i] * factor;
    }

    // Kept apart because it is slow to compile, which a small fit should not pay for.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static int Exp(ReadOnlySpan<Vector<double>> x, Span<Vector<double>> result)
    {
        for (int i = 0; i < result.Length; i++)
            result[i] = Vector.Exp(x[i]);
        return result.Length;
    }
}
