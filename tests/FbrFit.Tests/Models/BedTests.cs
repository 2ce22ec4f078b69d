namespace FbrFit.Tests.Models;

public class BedTests
{
    private const string Tube = "eps=0.4; h=1 m; u_0=0.6 m/s; C_0=1 mol/m3";
    private const string Heated = Tube + "; T_0=500 K; rho_g=1 kg/m3; c_p=1000 J/(kg K); k_cat=arrhenius(1[1/s], 80[kJ/mol], T, 500[K])";

    // Worked textbook examples of Kunii and Levenspiel's method, to their printed digits.
    [Fact]
    public void BubblingBed_MatchesTheTextbookExamples()
    {
        Close(
            308,
            Calc(
                "fluidization",
                $"D_t=91.4 cm; h=91.4 cm; Q=28.3e3 cm3/s; d_p=100 um; psi=0.7; rho_g=1.07e-3 g/cm3; rho_p=1.3 g/cm3; mu=1.5e-4 g/(cm s)"
            )["W"],
            2e-3
        );
        Close(
            0.30,
            Calc(
                "bubbling-bed",
                $"W=8 kg; Q=810 cm3/s; D_t=12 cm; rho_p=2.06 g/cm3; K_R=2.1; k_cat=0.086 1/s; u_mf=1.48 cm/s; eps_mf=0.65; d_b=5 cm"
            )["X"],
            0.01
        );
    }

    [Fact]
    public void MinimumFluidization_IsWhereErgunsPressureDropCarriesTheBed()
    {
        var values = Calc("fluidization", $"{Bed}; d_p=900 um; eps_mf=0.45; drop=ergun(u_mf, psi*d_p, eps_mf, rho_g, mu)");
        Close(9.80665 * (2060 - 0.785) * 0.55, values["drop"], 1e-12);
    }

    [Theory]
    [InlineData(1e-4)]
    [InlineData(0.1)]
    [InlineData(100)]
    public void BubblingBed_GeneralPathAtFirstOrder_EqualsTheClosedForm(double k) =>
        Close(
            Calc("bubbling-bed", $"{Bed}; Q=49 L/min; k_cat={k} 1/s")["X"],
            Calc("bubbling-bed", $"{Bed}; Q=49 L/min; k_cat={k} 1/s; C_0=3 mol/m3; rate=k_cat*C")["X"],
            1e-8
        );

    [Fact]
    public void BubblingBed_AtZeroOrder_UsesAllItsCatalystUntilTheReactantRunsOut()
    {
        var values = Calc("bubbling-bed", $"{Bed}; Q=49 L/min; k_cat=0.05 1/s; n=0; C_0=1 mol/m3");
        Close(0.05 * (values["gamma_b"] + values["gamma_c"] + values["gamma_e"]) * values["h"] / values["u_b"], values["X"]);
        Assert.Equal(1, Calc("bubbling-bed", $"{Bed}; Q=49 L/min; k_cat=1e6 1/s; n=0; C_0=1 mol/m3")["X"], 1e-9);
    }

    [Theory]
    [InlineData(12, 1, 0.1)]
    [InlineData(49, 2, 5)]
    [InlineData(49, 0.5, 5)]
    [InlineData(49, 0, 5)]
    public void FlowModel_ClosesItsBalance_WithTheEmulsionRisingOrSinking(double flow, double order, double k)
    {
        var top = Calc("bubbling-bed-flow", $"{Bed}; Q={flow} L/min; k_cat={k} 1/s; n={order}; C_0=1 mol/m3; z=h");
        Assert.Equal(flow < 20, top["f_e"] > 0);
        Close(1 - (top["f_b"] * top["C_b"] + top["f_c"] * top["C_c"] + top["f_e"] * top["C_e"]) / top["u_0"], top["X"]);
    }

    [Fact]
    public void FlowModel_IsContinuousWhereTheEmulsionTurns()
    {
        double turning = Calc("bubbling-bed-flow", $"{Bed}; f_e=0 m/s", find: "Q")["Q"];
        double At(double share) => Calc("bubbling-bed-flow", $"{Bed}; Q={turning * share} m3/s; k_cat=0.3 1/s")["X"];
        Close(At(1 - 1e-7), At(1 + 1e-7), 1e-6);
    }

    [Fact]
    public void States_WithNoMeaning_StopOnlyWhatDependsOnThem()
    {
        Refused(() => Calc("bubbling-bed", $"{Bed}; Q=1 L/min; k_cat=1 1/s"), "not fluidized");
        Refused(() => Calc("bubbling-bed", $"{Bed}; u_0=0.6 m/s; u_mf=0.5 m/s; d_b=10 cm; delta=0.2; k_cat=1 1/s"), "no cloud");
        var still = Calculation.Run("fluidization", Values($"{Bed}; Q=1 L/min"));
        Assert.True(still.Quantities.ContainsKey("u_mf") && !still.Quantities.ContainsKey("h"));
        Assert.Contains(still.Warnings, warning => warning.Message.Contains("not fluidized"));
    }

    // Wehner and Wilhelm's closed form for first order with Danckwerts' ends.
    [Theory]
    [InlineData(0.01, 1)]
    [InlineData(5, 1e-5)]
    [InlineData(5, 3)]
    [InlineData(300, 8)]
    [InlineData(1e4, 2)]
    public void PackedBed_WithDispersion_MatchesTheClosedForm(double pe, double da)
    {
        double a = Math.Sqrt(1 + 4 * da / pe);
        Close(
            1 - 4 * a * Math.Exp(-2 * da / (1 + a)) / (Math.Pow(1 + a, 2) - Math.Pow(1 - a, 2) * Math.Exp(-a * pe)),
            Calc("packed-bed", $"{Tube}; k_cat={da} 1/s; Pe={pe}")["X"]
        );
    }

    [Fact]
    public void PackedBed_AtSecondOrder_RunsFromMixedToPlugFlow()
    {
        Close(0.75, Calc("packed-bed", $"{Tube}; n=2; k_cat=3 1/s")["X"]);
        Close(0.75, Calc("packed-bed", $"{Tube}; n=2; k_cat=3 1/s; Pe=1e4")["X"], 1e-4);
        Close((7 - Math.Sqrt(13)) / 6, Calc("packed-bed", $"{Tube}; n=2; k_cat=3 1/s; Pe=0.01")["X"], 2e-3);
    }

    [Theory]
    [InlineData("")]
    [InlineData("Pe=0.01")]
    [InlineData("Pe=1e4")]
    public void PackedBed_AtZeroOrder_StopsAtCompleteConversion(string dispersion)
    {
        Close(0.5, Calc("packed-bed", $"{Tube}; n=0; k_cat=0.5 1/s; {dispersion}")["X"]);
        Close(1, Calc("packed-bed", $"{Tube}; n=0; k_cat=3 1/s; {dispersion}")["X"]);
    }

    [Theory]
    [InlineData("", -50)]
    [InlineData("", 50)]
    [InlineData("Pe=5", -50)]
    [InlineData("Pe=200", -300)]
    public void PackedBed_Adiabatic_WarmsByItsHeatOfReaction(string dispersion, double heat)
    {
        var values = Calc("packed-bed", $"{Heated}; dH={heat} kJ/mol; {dispersion}");
        Close(500 - heat * values["X"], values["T_out"]);
        Close(Math.Max(500, values["T_out"]), values["T_max"]);
    }

    [Fact]
    public void PackedBed_HotSpotWithLittleDispersion_ApproachesThatOfPlugFlow()
    {
        const string Cooled = Heated + "; dH=-300 kJ/mol; Ua=2000 W/(m3 K); T_wall=500 K";
        Close(Calc("packed-bed", $"{Cooled}")["T_max"], Calc("packed-bed", $"{Cooled}; Pe=1e4")["T_max"], 1e-3);
    }

    [Theory]
    [InlineData("sphere", 0.6716364899803558)]
    [InlineData("cylinder", 0.6977746579640081)]
    [InlineData("slab", 0.7615941559557649)]
    public void Effectiveness_MatchesItsFormulaAndBothLimits(string shape, double atOne)
    {
        Close(atOne, Calc("pellet", $"shape={shape}; phi=1")["eta"], 1e-12);
        Close(1, Calc("pellet", $"shape={shape}; phi=1e-8")["eta"], 1e-14);
        Close(1e-6, Calc("pellet", $"shape={shape}; phi=1e6")["eta"], 1e-6);
    }

    [Fact]
    public void SpaceVelocity_IsSmoothThroughFirstOrder()
    {
        double At(double order) =>
            Calc("space-velocity", $"k_app=1e-3 m3/(kg h); rho_b=1000 kg/m3; LHSV=1 1/h; C_0=1 mol/m3; n={order}")["X"];
        Close(1 - Math.Exp(-1), At(1 + 1e-12), 1e-11);
        Close(0.5, At(2), 1e-12);
        Close(1, At(0), 1e-12);
    }

    [Fact]
    public void Correlation_OutsideItsRange_Warns()
    {
        Assert.Empty(Calculation.Run("sherwood", Values("Re=100; Sc=1; Sh=wakao_funazkri(Re, Sc)")).Warnings);
        Assert.Equal("outside-range", Calculation.Run("sherwood", Values("Re=1; Sc=1; Sh=wakao_funazkri(Re, Sc)")).Warnings.Single().Code);
    }
}
