using System.Runtime.InteropServices;
using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Trainers;
using Microsoft.ML.Trainers.FastTree;

namespace FbrFit.Learning;

/// <summary>An additive model of any columns, trained by ML.NET on one thread with a fixed seed.</summary>
internal sealed class Learner
{
    private readonly Func<int, float, double> effect;
    private readonly double bias,
        size;
    private readonly int features;

    public Learner(float[][] inputs, double[] targets, bool managedOnly = false)
    {
        // ML.NET works in single precision, so it is given targets near 1.
        double mean = targets.Average();
        size = Math.Max(Math.Sqrt(targets.Average(target => (target - mean) * (target - mean))), double.Epsilon);
        features = inputs[0].Length;
        MLContext context = new(seed: 1);
        var schema = SchemaDefinition.Create(typeof(Example));
        schema[nameof(Example.Features)].ColumnType = new VectorDataViewType(NumberDataViewType.Single, features);
        var data = context.Data.LoadFromEnumerable(
            inputs.Select((input, row) => new Example { Features = input, Label = (float)((targets[row] - mean) / size) }).ToList(),
            schema
        );
        (effect, bias) = HasTrees && !managedOnly ? Additive(context, data) : Linear(context, data);
        bias = mean + size * bias;
    }

    /// <summary>The tree library's native part is built for Intel processors only.</summary>
    public static bool HasTrees => RuntimeInformation.ProcessArchitecture is Architecture.X64 or Architecture.X86;

    public static string Name => HasTrees ? "a generalised additive model" : "a ridge regression on ranks";

    public double Effect(int feature, float value) => size * effect(feature, value);

    public double Predict(float[] input) => bias + Enumerable.Range(0, features).Sum(feature => Effect(feature, input[feature]));

    private static (Func<int, float, double>, double) Additive(MLContext context, IDataView data)
    {
        var model = context
            .Regression.Trainers.Gam(
                new GamRegressionTrainer.Options
                {
                    NumberOfIterations = 150,
                    LearningRate = 0.05,
                    MinimumExampleCountPerLeaf = 3,
                    MaximumBinCountPerFeature = 16,
                    NumberOfThreads = 1,
                    DiskTranspose = false,
                    EnablePruning = false,
                }
            )
            .Fit(data)
            .Model;
        var steps = Enumerable
            .Range(0, model.NumberOfShapeFunctions)
            .Select(feature => (Ends: model.GetBinUpperBounds(feature).ToList(), Effects: model.GetBinEffects(feature)))
            .ToList();
        return (
            (feature, value) => steps[feature].Ends.FindIndex(end => value <= end) is var bin and >= 0 ? steps[feature].Effects[bin] : 0,
            model.Bias
        );
    }

    private static (Func<int, float, double>, double) Linear(MLContext context, IDataView data)
    {
        var model = context
            .Regression.Trainers.Sdca(
                new SdcaRegressionTrainer.Options
                {
                    NumberOfThreads = 1,
                    L1Regularization = 0,
                    L2Regularization = 0.02f,
                    MaximumNumberOfIterations = 30,
                }
            )
            .Fit(data)
            .Model;
        return ((feature, value) => model.Weights[feature] * value, model.Bias);
    }

    private sealed class Example
    {
        public float[] Features { get; init; } = [];

        public float Label { get; init; }
    }
}
