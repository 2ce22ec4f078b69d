using FbrFit.Numerics.Statistics;

namespace FbrFit.Tests.Numerics;

public class ScaledFTests
{
    // The 5 % point of F(5, 10), as tables give it.
    [Fact]
    public void OneGroup_IsF() => Close(0.05, ScaledF.OfGroups([(5, 10)]).Beyond(5 * 3.3258, 5), 1e-4);

    [Fact]
    public void KnownVariances_GiveChiSquare() =>
        Close(0.05, ScaledF.OfGroups([(4, double.PositiveInfinity), (6, double.PositiveInfinity)]).Beyond(18.307, 10), 1e-4);

    [Theory]
    [InlineData(new[] { 10, 10, 10 }, new[] { 9, 9, 9 })]
    [InlineData(new[] { 6, 6 }, new[] { 18, 18 })]
    [InlineData(new[] { 6, 6 }, new[] { 6, 6 })]
    [InlineData(new[] { 2, 20 }, new[] { 40, 7 })]
    [InlineData(new[] { 4, 4, 4, 4, 4 }, new[] { 8, 8, 8, 8, 8 })]
    public void Groups_WithTheirOwnVariances_AreRejectedOneTimeInTwenty(int[] counts, int[] dofs) =>
        Assert.InRange(ShareRejected(counts, dofs), 0.04, 0.06);

    [Fact]
    public void Groups_WithHardlyAnyFreedom_ErrOnTheSafeSide() => Assert.InRange(ShareRejected([6, 6, 6], [4, 4, 4]), 0.02, 0.05);

    private static double ShareRejected(int[] counts, int[] dofs)
    {
        const int Trials = 20_000;
        SeededRandom random = new(1, 0);
        double ChiSquare(int dof) => Enumerable.Range(0, dof).Sum(_ => Math.Pow(random.Normal(), 2));
        var distribution = ScaledF.OfGroups([.. counts.Zip(dofs, (count, dof) => (count, (double)dof))]);
        double Sum() => counts.Zip(dofs, (count, dof) => ChiSquare(count) / (ChiSquare(dof) / dof)).Sum();
        int rejected = Enumerable.Range(0, Trials).Count(_ => distribution.Beyond(Sum(), counts.Sum()) < 0.05);
        return (double)rejected / Trials;
    }
}
