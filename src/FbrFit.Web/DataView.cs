using System.Text.Json.Nodes;
using FbrFit.Reports.Pages;
using FbrFit.Studies;

namespace FbrFit.Web;

/// <summary>A study's first table as it was read, for the page to show.</summary>
internal sealed class DataView(Study study, Workspace workspace)
{
    private const int MostRows = 200,
        MostColumns = 60;

    public JsonObject? Describe()
    {
        if (study.Sources is not [var source, ..])
            return null;
        JsonObject view = new()
        {
            ["file"] = workspace.Relative(source.Path),
            ["other_files"] = Json.Texts(study.Sources.Skip(1).Select(other => other.File.Text)),
            ["reading"] = Json.Table(
                DataSource.Settings(source.Options),
                setting => setting.Key,
                setting => string.Join(", ", new Setting(setting.Value, study.Place).Items.Select(item => item.Typed))
            ),
            ["left_out"] = Json.List(
                study.Sources.SelectMany(own => own.Options.SkipLines.Select(line => (own.Path, line))),
                row => new JsonObject { ["file"] = workspace.Relative(row.Path), ["line"] = $"{row.line}" }
            ),
        };
        try
        {
            var table = study.Files.ReadTable(source.Path, source.Options, source.File.Place);
            InspectionReport inspection = new(table with { SetAside = [.. table.SetAside.Take(MostRows)] }, everyLine: true);
            var document = view["table"] = inspection.Document();
            (document["how"], document["set_aside_count"]) = (inspection.Dialect, table.SetAside.Count);
            foreach (var column in document["columns"]!.AsArray().Where(column => column!["problem"] is not null))
                column!["problem"] = workspace.Reword(column["problem"]!.GetValue<string>());
            document["cells"] = Json.List(Enumerable.Range(0, Math.Min(table.Rows, MostRows)), row =>
                Json.Texts(table.Columns.Take(MostColumns).Select(column => column.Label(row) ?? "").Prepend($"{table.Lines[row]}"))
            );
        }
        catch (InputException error)
        {
            view["error"] = workspace.Reword(error.Message);
        }
        return view;
    }
}
