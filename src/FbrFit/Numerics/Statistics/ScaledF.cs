namespace FbrFit.Numerics.Statistics;

/// <summary>The distribution of a mean square as a multiple of F, with these degrees of freedom in its denominator.</summary>
internal readonly record struct ScaledF(double Scale, double Dof)
{
    // F has no variance at 4 degrees of freedom or fewer, and just above that a variance which only its far tail decides. With fewer
    // than this, all groups are taken to rest on the weakest estimate.
    private const double LeastDofOfMoments = 6;

    /// <summary>
    /// For N squares in groups, where the n squares of a group are each divided by that group's own estimate of variance, on ν degrees
    /// of freedom. Pooling the ν would reject too often. As in Welch's test, F is matched to the sum's mean and variance instead. A
    /// group's mean is nν/(ν - 2), and its variance over its squared mean is 2/n + 2(n + 2)/(n(ν - 4)). One group is F itself.
    /// </summary>
    public static ScaledF OfGroups(IReadOnlyList<(int Count, double Dof)> groups)
    {
        if (groups is [var only])
            return new(1, only.Dof);
        double count = groups.Sum(group => group.Count);
        double mean = groups.Sum(group => group.Count * MeanOfF(group.Dof));
        double least = groups.Min(group => group.Dof);
        if (least < LeastDofOfMoments)
            return new(1, least);

        double variance = groups.Sum(group =>
            Math.Pow(MeanOfF(group.Dof), 2) * 2 * group.Count * (1 + (group.Count + 2) / (group.Dof - 4))
        );
        double excess = count * variance / (mean * mean) - 2;
        double dof = excess > 0 ? 4 + 2 * (count + 2) / excess : double.PositiveInfinity;
        return new(mean / count / MeanOfF(dof), dof);
    }

    public double Beyond(double sum, int count) => Probability.BeyondF(sum / count / Scale, count, Dof);

    private static double MeanOfF(double dof) => 1 + 2 / (dof - 2);
}
