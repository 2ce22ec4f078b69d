using System.Text.Json.Nodes;

namespace FbrFit.Tests.Commands;

public class CommandTests : InFolder
{
    [Fact]
    public void Fit_WritesItsFolder_AndPrintsOnlyJson()
    {
        var (status, output, _) = Command("fit", Dataset("bubbling-bed"), "--json", "--out", Folder);
        Assert.Equal(0, status);
        Assert.Equal(File.ReadAllText(At("fit.json")), output);
        Assert.Equal("kJ/mol", (string)JsonNode.Parse(output)["parameters"]["E"]["unit"]);
        Assert.All(
            [
                "parameters.csv",
                "residuals.csv",
                "parity.png",
                "residuals.png",
                "model.png",
                "arrhenius.png",
                "resistances.png",
                "concentration.png",
            ],
            name => Assert.True(new FileInfo(At(name)).Length > 100, name)
        );
        Assert.All(["Mori and Wen", "c_flow*u_mf/d_b", "Gas flow [L/min]", "begin{tabular}"], text =>
            Assert.Contains(text, File.ReadAllText(At("report.html")))
        );
    }

    [Fact]
    public void Fit_Summary_FitsOneScreen() =>
        Assert.InRange(Command("fit", Dataset("bubbling-bed"), "--no-files").Output.Split('\n').Length, 10, 30);

    [Fact]
    public void Fit_ManyStudies_GoesOnPastOneThatFails()
    {
        var (status, _, messages) = Command(
            "fit",
            Dataset("sherwood"),
            Write("broken.toml", "modle = 1"),
            Dataset("solids"),
            "--out",
            At("all"),
            "--svg"
        );
        Assert.Equal(2, status);
        Assert.Contains("Did you mean model", messages);
        Assert.Equal(
            ["converged", "error", "converged"],
            JsonNode.Parse(File.ReadAllText(At("all/summary.json")))["studies"].AsArray().Select(study => (string)study["status"])
        );
        Assert.True(File.Exists(At("all/solids-study/fit.json")) && File.Exists(At("all/summary.csv")));
    }

    [Fact]
    public void Fit_ThatDoesNotConverge_ExitsOneAndStillWrites()
    {
        Assert.Equal(
            1,
            Command(
                "fit",
                Write("runs.csv", Curve(9, x => 5 * x, 0.1)),
                "--formula",
                "y = if(a < 2, a*x, sqrt(-1))",
                "--start",
                "a=1",
                "--out",
                At("out")
            ).Status
        );
        Assert.Contains("did NOT converge", File.ReadAllText(At("out/report.html")));
    }

    [Theory]
    [InlineData("fitt", "Did you mean fit")]
    [InlineData("fit", "--help")]
    [InlineData("fit a.toml --interval profile", "Did you mean --intervals")]
    [InlineData("fit a.toml --loss absolute", "huber")]
    [InlineData("fit a.toml --seed many", "many")]
    [InlineData("fit missing.toml", "no file")]
    [InlineData("fit runs.csv", "--formula")]
    [InlineData("calc sherwood Re", "name=value")]
    [InlineData("calc sherwood", "needs")]
    [InlineData("models sherwod", "Did you mean sherwood")]
    [InlineData("new --example nothing", "scale-up")]
    [InlineData("serve no-such-folder", "no folder")]
    public void Mistake_ExitsTwoWithARemedy(string line, string word)
    {
        var (status, output, messages) = Command(line.Split(' '));
        Assert.Equal((2, ""), (status, output));
        Assert.Contains(word, messages);
    }

    [Fact]
    public void Help_OfEveryCommand_ShowsAnExample() =>
        Assert.All("fit calc compare explain validate predict plan inspect models new serve".Split(' '), name =>
            Assert.Contains($"fbrfit {name} ", Command(name, "--help").Output)
        );

    [Fact]
    public void New_WithData_MatchesColumnsAndListsWhatIsNeeded()
    {
        var (status, _, messages) = Command("new", "bubbling-bed", "--data", Dataset("bubbling-bed", "runs.csv"), "--out", Folder);
        Assert.Equal(0, status);
        Assert.All(["d_p", "rho_p", "rho_g", "mu", "D_AB", "D_t"], name => Assert.Contains($"  {name} (", messages));
        var study = Values(Bed)
            .Where(pair => pair.Key != "W")
            .Aggregate(Study.Load(At("study.toml")), (filled, pair) => filled.WithConstant(pair.Key, pair.Value));
        Close(Fit.Run(Study.Load(Dataset("bubbling-bed"))).Parameters["E"].Value, Fit.Run(study).Parameters["E"].Value);
        Assert.Equal(2, Command("new", "sherwood", "--out", Folder).Status);
    }
}
