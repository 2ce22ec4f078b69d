using FbrFit.Simulations;

namespace FbrFit.Tests.Prediction;

public class PredictionTests : InFolder
{
    private const double T3 = 3.182446305284,
        Variance = 1.9 / 3;

    private ParameterSet Line => FitFormula("x [m],y\n1,2\n2,3\n3,5\n4,4\n5,6\n", "y = a + b*x").ParameterSet;

    private static ParameterSet BedSet => Fit.Run(Study.Load(Dataset("bubbling-bed"))).ParameterSet;

    [Fact]
    public void Predict_OnALine_MatchesTheTextbookIntervals()
    {
        var forecast = Line.Predict(Write("new.csv", "x\n7\n"));
        Close(7.6 + T3 * Math.Sqrt(Variance * 1.8), forecast.Rows[0][0].Mean.Upper);
        Close(7.6 - T3 * Math.Sqrt(Variance * 2.8), forecast.Rows[0][0].NextRun.Lower);
        Assert.Contains("x is 7 m (fitted over 1 to 5 m)", forecast.Warnings.Single(warning => warning.Code == "extrapolation").Message);
        Assert.DoesNotContain(Line.Sweep(["x=1..5"]).Warnings, warning => warning.Code == "extrapolation");
    }

    [Fact]
    public void Numbers_FittedAsTyped_AreNeverMixedWithAnotherUnit()
    {
        Refused(() => Line.Predict(Write("new.csv", "x [cm]\n700\n")), "as typed");
        Refused(() => Line.Calculate(Setting("x=700 cm")), "as typed");
        Refused(() => Line.Sweep(["x=100..700 cm"]), "as typed");
        Close(7.6, Line.Calculate(Setting("x=7 m")).Quantities["y"].Value);
    }

    [Fact]
    public void Columns_ThenSettings_ReplaceTheStudysConstants()
    {
        var set = BedSet;
        double Direct(string more) =>
            100 * Calc("bubbling-bed", $"{Bed}; k_cat={set.Parameters["k_ref"].Value} 1/s; W=25 kg; Q=300 L/min; {more}")["X"];
        string wide = Write("wide.csv", "T [K],Q [m3/s],W [kg],D_t [m]\n543.15,0.005,25,0.3\n");
        Close(Direct("D_t=30 cm"), set.Predict(wide).Rows[0][0].Mean.Value);
        Close(Direct("D_t=35 cm"), set.Predict(wide, Setting("D_t=35 cm")).Rows[0][0].Mean.Value);
        Assert.Contains("D_t is 30 cm (fitted at 11.4 cm)", set.Predict(wide).Warnings[0].Message);
        Refused(() => set.Predict(wide, Setting("Dt=35 cm")), "Did you mean D_t");
    }

    [Fact]
    public void Height_GivenAnew_DropsTheStudysMass()
    {
        var set = Fit.Run(Study.Load(Dataset("scale-up"))).ParameterSet;
        var values = set.Calculate(Setting("T=270 degC; Q=1 L/min; h=1 m")).Quantities;
        Close(2060 * 0.6 * Math.PI * 1e-4, values["W"].Value);
    }

    [Fact]
    public void Validate_OneRun_IsStudentsTest()
    {
        var validation = Line.Validate(Write("new.csv", $"x,y\n7,{Prose.Exact(7.6 + T3 * Math.Sqrt(Variance * 2.8))}\n"));
        Close(0.05, validation.Probability, 1e-6);
        Close(-T3, validation.Rows[0].StandardisedError);
    }

    // For a linear model the joint test is Chow's: the rise in the sum when the new runs join the old.
    [Fact]
    public void Validate_ManyRuns_AllowsForTheSharedError()
    {
        const string More = "6,8\n7,9.5\n8,9\n";
        Close(
            (FitFormula("x,y\n1,2\n2,3\n3,5\n4,4\n5,6\n" + More, "y = a + b*x").Statistics.Rss - 1.9) / Variance,
            Line.Validate(Write("new.csv", "x,y\n" + More)).ChiSquare
        );
    }

    [Fact]
    public void Validate_RarelyRejectsTrueConstants_AndCatchesAWrongRate()
    {
        Assert.InRange(Trials.Rejections(1, 200), 0.004, 0.096);
        Assert.Equal(1, Trials.Rejections(0.7, 10));
    }

    [Fact]
    public void Validate_WhenInconsistent_NamesTheQuantityAndItsFactor()
    {
        var remedy = Fit.Run(Study.Load(Dataset("scale-up")))
            .ParameterSet.Validate(Dataset("scale-up", "pilot.csv"), Setting("D_t=30 cm; psi=0.6", "bubbling-bed"))
            .Remedies.Single(own => own.Factor.Name == "K_ce");
        Assert.InRange(3.4 / 6.77, remedy.Factor.Lower.Value, remedy.Factor.Upper.Value);
        Assert.True(remedy.Probability > 0.05);
    }

    [Fact]
    public void Size_InvertsALine_WithTheInversesError()
    {
        var found = Line.Calculate(Setting("y=7.6"), find: "x").Quantities["x"];
        Close(7, found.Value);
        Close(Math.Sqrt(Variance * 1.8) / 0.9, found.StandardError);
    }

    [Theory]
    [InlineData("A", 0.5)]
    [InlineData("B", 0.25)]
    public void Size_ForAStateOfTheStudysOwnOdes_FindsItsTime(string state, double target)
    {
        var fit = FitStudy(
            Curve(8, t => Math.Exp(-0.2 * t), 0.01),
            "[response]\nA = 'y'\n[odes]\nover = 'x'\nA = { initial = 1, rate = '-k*A' }\nB = { initial = 0, rate = 'k*A/2' }\n[parameters]\nk = 1"
        );
        var calculation = fit.ParameterSet.Calculate(Setting($"{state}={Prose.Exact(target)}"), find: "x");
        Close(Math.Log(2) / fit.Parameters["k"].Value, calculation.Quantities["x"].Value);
        Assert.DoesNotContain(calculation.Warnings, warning => warning.Code == "extrapolation");
    }

    [Fact]
    public void Size_OutOfReach_GivesTheRange()
    {
        Refused(() => Calc("pellet", $"d_p=3 mm; D_e=1e-6 m2/s; eta=1.5", find: "k_cat"), "eta = 1.5", "and 1.");
        Refused(() => Calc("packed-bed", $"eps=0.4; u_0=1 m/s; k_cat=1 1/s; X=1", find: "h"), "reaches only");
        Refused(() => Calc("bubbling-bed", $"{Bed}; Q=49 L/min; gamma_b=0; X=0.9999999", find: "k_cat"), "reaches only");
    }

    [Fact]
    public void Size_NextToValuesTheModelRejects_IsFound() =>
        Close(0.97, Calc("bubbling-bed", $"{Bed}; k_cat=0.3 1/s; X=0.97", find: "Q")["X"]);

    [Fact]
    public void Plan_ForALine_TakesBothEnds_AndPredictsTheNewError()
    {
        var plan = Line.Plan(2, ["x=0..6"]);
        Assert.Equal([0, 6], plan.Runs.Select(run => run["x"]));
        Close(Math.Sqrt(Variance / 28), plan.ExpectedErrors["b"]);
    }

    [Fact]
    public void Plan_NeverProposesARunThatTheModelRejects()
    {
        var set = BedSet;
        Assert.All(set.Plan(3, ["T=230..320 degC", "Q=1..60 L/min"]).Runs, run =>
            Assert.InRange(
                set.Calculate(Setting($"T={Prose.Exact(run["T"])} degC; Q={Prose.Exact(run["Q"])} L/min; W=2.5 kg")).Quantities["X"].Value,
                0,
                1
            )
        );
        Refused(() => set.Plan(2, ["Q=1..2 L/min"]), "not fluidized");
        Refused(() => set.Plan(2, ["q=30..50 L/min"]), "Did you mean Q");
    }

    [Fact]
    public void Plan_ForTwoFits_GoesWhereTheyPart()
    {
        string csv = Curve(5, x => x, 0.1);
        var plan = FitFormula(csv, "y = a*x")
            .ParameterSet.Plan(1, ["x=0..20"], rival: FitFormula(csv, "y = a*x + 3*exp(-(x - 14)^2)").ParameterSet);
        Close(14, plan.Runs[0]["x"], 0.005);
    }

    [Theory]
    [InlineData("prior")]
    [InlineData("fixed")]
    public void Import_CarriesTheOtherFitsUncertainty(string how)
    {
        const string Head = "[response]\ny = { sigma = 0.5 }\n[formulas]\ny = 'b*x + c'\n";
        Write("lab.json", FitStudy("x,y\n1,2\n2,4.2\n3,5.9\n", Head + "[constants]\nc = 0\n[parameters]\nb = 1").ToJson());
        var study = StudyOf("x,y\n4,9\n6,13.5\n", $"import = {{ file = 'lab.json', as = '{how}' }}\n{Head}[parameters]\nc = 0");
        var offset = Fit.Run(study).Parameters["c"];
        // Held, the slope's variance adds to that of a mean. As a prior it equals one fit to all five runs.
        double expected =
            how == "fixed"
                ? Math.Sqrt(0.25 / 2 + 25 * 0.25 / 14)
                : FitStudy(
                    "x,y,new\n1,2,0\n2,4.2,0\n3,5.9,0\n4,9,1\n6,13.5,1\n",
                    Head.Replace("+ c", "+ c*new") + "[parameters]\nb = 1\nc = 0"
                )
                    .Parameters["c"]
                    .StandardError.Value;
        Close(expected, offset.StandardError);
        Close(offset.Upper.Value, Fit.Run(study, new() { Intervals = IntervalMethod.Profile }).Parameters["c"].Upper, 1e-5);
        Assert.Equal(
            offset.Upper.Value,
            Fit.Run(study, new() { Intervals = IntervalMethod.Bootstrap, Samples = 5000 }).Parameters["c"].Upper.Value,
            0.15 * expected
        );
        Close(expected, Fit.Run(study).ParameterSet.Calculate(Setting("x=0")).Quantities["y"].StandardError);
    }
}
