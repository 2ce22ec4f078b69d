using FbrFit.Units;

namespace FbrFit.Studies;

/// <summary>An input column's values in the rows in use, in the unit it was typed in.</summary>
internal sealed record Conditions(string Name, Unit Unit, double[] Values)
{
    public static List<Conditions> Of(Problem problem) =>
        problem.Inputs.ConvertAll(input => new Conditions(
            input.Name,
            input.Unit,
            AsTyped(problem, file => problem.Binding.FeedOf(file, input.Name), input.Unit)
        ));

    /// <summary>Read from each file again where that is in the same unit, since a trip through SI can disturb the last digit.</summary>
    public static double[] AsTyped(Problem problem, Func<DataFile, Feed> feedOf, Unit unit) =>
        [
            .. problem
                .Binding.Files.Select(feedOf)
                .Zip(problem.Chosen, (feed, rows) =>
                    (feed.Unit ?? Unit.None) == unit
                        ? feed.Values(rows, convert: false)
                        : feed.Values(rows, problem.Binding.Resolver.UsesUnits).Select(unit.FromSI)
                )
                .SelectMany(values => values),
        ];
}
