namespace FbrFit;

/// <summary>How another bed, or another case, differs from the study that a parameter set was fitted in.</summary>
public sealed record Changes
{
    /// <summary>Another model for the same parameters, by its name or file.</summary>
    public string? Model { get; init; }

    /// <summary>Constants to give or replace, such as D_t = "30 cm". They outrank the new file's columns.</summary>
    public IReadOnlyDictionary<string, string> Constants { get; init; } = new Dictionary<string, string>();

    /// <summary>How the new file is read.</summary>
    public ReadOptions Reading { get; init; } = new();
}
