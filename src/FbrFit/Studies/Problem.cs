using FbrFit.Formulas;
using FbrFit.Sheets;
using FbrFit.Units;

namespace FbrFit.Studies;

/// <summary>A measured output and the model for it.</summary>
/// <param name="Entry">The model's value.</param>
/// <param name="Unit">The unit of its column.</param>
/// <param name="Measured">In SI.</param>
/// <param name="IsProportional">True if it is compared in logarithms.</param>
/// <param name="Sigma">Stated standard deviations on the scale of comparison: SI, or logarithms.</param>
internal sealed record Response(Entry Entry, Unit Unit, double[] Measured, bool IsProportional, double[]? Sigma)
{
    public string Name => Entry.Name;

    /// <summary>The model on the scale of comparison.</summary>
    public Node Compared => IsProportional ? Entry.Term.Node.Apply(Operation.Log) : Entry.Term.Node;

    /// <summary>What a difference on the scale of comparison is divided by to be reported: nothing for logarithms and sigmas, else the column's unit.</summary>
    public double SumUnit => IsProportional || Sigma is not null ? 1 : Unit.Factor;

    public double[] ToCompared(double[] values) => IsProportional ? Array.ConvertAll(values, Math.Log) : values;

    public double ToCompared(double value) => IsProportional ? Math.Log(value) : value;

    public double FromCompared(double value) => IsProportional ? Math.Exp(value) : value;
}

/// <summary>An input column with a stated standard deviation, in SI.</summary>
internal sealed record NoisyInput(string Name, Node Column, double[] Sigma);

/// <summary>A study bound to its data: all that a fit needs.</summary>
internal sealed record Problem(Binding Binding, Rows Rows, IReadOnlyList<Response> Responses, IReadOnlyList<Parameter> Parameters)
{
    public IReadOnlyList<NoisyInput> NoisyInputs { get; init; } = [];

    public Import? Import { get; init; }

    /// <summary>Which rows of each file are used.</summary>
    public IReadOnlyList<int[]> Chosen { get; init; } = [];

    public IReadOnlyDictionary<string, string[]> Levels { get; init; } = new Dictionary<string, string[]>();

    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    /// <summary>What was assumed or decided in binding, for the user to check.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public Study Study => Binding.Study;

    public int Points => Rows.Count * Responses.Count;

    public bool HasStatedSigma => Responses.All(response => response.Sigma is not null);

    public Entry[] Entries => [.. Responses.Select(response => response.Entry)];

    /// <summary>The columns of numbers that the responses depend on.</summary>
    public List<Entry> Inputs =>
        [.. Entry.Trace(Entries).Where(entry => entry is { Origin: Origin.Column, Term.Word: null }).DistinctBy(entry => entry.Name)];

    /// <summary>The node of a column itself, inside whatever guards its entry has.</summary>
    public static Node ColumnOf(Entry input) => Node.Ordered(input.Term.Items).First(node => node.Operation == Operation.Variable);

    public Inspector Inspect(double[] parameters) => new(Binding, Rows, parameters);

    public Problem Subset(int[] rows) =>
        this with
        {
            Rows = Rows.Subset(rows),
            Responses =
            [
                .. Responses.Select(response =>
                    response with
                    {
                        Measured = Rows.Pick(response.Measured, rows),
                        Sigma = response.Sigma is null ? null : Rows.Pick(response.Sigma, rows),
                    }
                ),
            ],
            NoisyInputs = [.. NoisyInputs.Select(input => input with { Sigma = Rows.Pick(input.Sigma, rows) })],
        };
}
