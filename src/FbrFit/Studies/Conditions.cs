using FbrFit.Units;

namespace FbrFit.Studies;

/// <summary>An input column's values in the rows in use, in the unit it was typed in.</summary>
internal sealed record Conditions(string Name, Unit Unit, double[] Values)
{
    /// <summary>Read from the file again where that is in the same unit, since a trip through SI can disturb the last digit.</summary>
    public static List<Conditions> Of(Problem problem) =>
        problem.Inputs.ConvertAll(input => new Conditions(
            input.Name,
            input.Unit,
            [
                .. problem
                    .Binding.Files.Zip(problem.Chosen)
                    .SelectMany(file =>
                        problem.Binding.FeedOf(file.First, input.Name) is var feed && (feed.Unit ?? Unit.None) == input.Unit
                            ? feed.Values(file.Second, convert: false)
                            : feed.Values(file.Second, problem.Binding.Resolver.UsesUnits).Select(input.Unit.FromSI)
                    ),
            ]
        ));
}
