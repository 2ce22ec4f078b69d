using CsCheck;

namespace FbrFit.Tests.Fitting;

/// <summary>A → B → C fits equally well with its constants exchanged, unless A is measured or B's amount is known.</summary>
public class MirrorTests : InFolder
{
    private const string Series = """
        [odes]
        over = 'x'
        A = { initial = 'A0', rate = '-k1*A' }
        B = { initial = 0, rate = 'k1*A - k2*B' }
        C = { initial = 0, rate = 'k2*B' }

        """;

    private static readonly Gen<(double First, double Second, int Seed)> Constants = Gen.Select(
        Gen.Double[0.08, 0.15],
        Gen.Double[3, 8],
        Gen.Bool,
        Gen.Int[1, 1000],
        (slow, ratio, isFirstSlow, seed) => isFirstSlow ? (slow, slow * ratio, seed) : (slow * ratio, slow, seed)
    );

    private static double B(double k1, double k2, double t) => k1 / (k2 - k1) * (Math.Exp(-k1 * t) - Math.Exp(-k2 * t));

    private static double C(double k1, double k2, double t) => 1 - Math.Exp(-k1 * t) - B(k1, k2, t);

    private static string Starts(double k1, double k2) => FormattableString.Invariant($"[parameters]\nk1 = {1.2 * k1}\nk2 = {0.8 * k2}\n");

    private Fit FitSpecies(string species, Func<double, double> amount, int seed, string rest) =>
        FitStudy(Curve(25, amount, 0.002, seed).Replace("x,y", $"x,{species}"), $"response = '{species}'\n{Series}{rest}");

    [Fact]
    public void Product_MeasuredAlone_KeepsTheUsersOrder_AndWarnsOfTheOther() => ForAll(Constants, 12, drawn =>
        {
            var (k1, k2, seed) = drawn;
            var fit = FitSpecies("C", t => C(k1, k2, t), seed, $"[constants]\nA0 = 1\n{Starts(k1, k2)}");
            Close(k1, fit.Parameters["k1"].Value, 0.2);
            Assert.Contains("several-minima", fit.Codes());
        });

    [Fact]
    public void Intermediate_WithAFittedCharge_WarnsOfTheOtherOrder() => ForAll(Constants, 12, drawn =>
        {
            var (k1, k2, seed) = drawn;
            var fit = FitSpecies("B", t => 3 * B(k1, k2, t), seed, $"{Starts(k1, k2)}A0 = 2");
            Assert.Contains("several-minima", fit.Codes());
        });

    [Fact]
    public void Intermediate_WithAKnownCharge_HasOneAnswer() => ForAll(Constants, 12, drawn =>
        {
            var (k1, k2, seed) = drawn;
            var fit = FitSpecies("B", t => B(k1, k2, t), seed, $"[constants]\nA0 = 1\n{Starts(k2, k1)}");
            Close(k1, fit.Parameters["k1"].Value, 0.1);
            Assert.DoesNotContain("several-minima", fit.Codes());
        });

    [Fact]
    public void Bounds_ThatRuleOutTheOtherOrder_EndTheWarning()
    {
        const string Rest = "[constants]\nA0 = 1\n[parameters]\nk1 = { start = 0.1, max = 0.25 }\nk2 = 0.5";
        Assert.DoesNotContain("several-minima", FitSpecies("C", t => C(0.1, 0.6, t), 1, Rest).Codes());
    }
}
