namespace FbrFit.Fitting;

/// <summary>The options in force: the caller's, else the study's [fit] table, else the defaults.</summary>
internal sealed record FitPlan(IntervalMethod Intervals, int Samples, Loss Loss, int Seed, int? Starts)
{
    public const int DefaultSeed = 1,
        DefaultSamples = 2000,
        FewestSamples = 20;

    public static FitPlan For(Study study, FitOptions options)
    {
        var table = study.Root["fit"];
        int? Count(string key, int? given, int least) =>
            (given ?? table?[key]?.Integer) is not { } count ? null
            : count >= least && count <= Limits.Samples ? count
            : throw new InputException(
                given is null ? table![key]!.Place : Place.CommandLine with { Key = $"--{key}" },
                $"{key} is {count}",
                $"Give a number from {least} to {Prose.Number(Limits.Samples, 7)}."
            );
        return new(
            options.Intervals ?? Enum.Parse<IntervalMethod>(table?["intervals"]?.OneOf("linear", "profile", "bootstrap") ?? "linear", true),
            Count("samples", options.Samples, FewestSamples) ?? DefaultSamples,
            options.Loss ?? Enum.Parse<Loss>(table?["loss"]?.OneOf("squares", "huber", "cauchy") ?? "squares", true),
            options.Seed ?? table?["seed"]?.Integer ?? DefaultSeed,
            Count("starts", options.Starts, 0)
        );
    }
}
