namespace FbrFit.Web;

/// <summary>The library's advice names commands and flags. On the page it names the controls that do the same.</summary>
internal static class Phrases
{
    private static readonly (string Command, string Page)[] All =
    [
        ("refit with --loss cauchy", "set outliers to count barely (under Model)"),
        ("Try errors = \"proportional\" (--errors proportional)", "Set its errors to proportional (under Model)"),
        ("Try errors = \"constant\"", "Set its errors to constant (under Model)"),
        ("--intervals profile", "the profile method (Go on, Intervals)"),
        ("--intervals bootstrap", "the bootstrap (Go on, Intervals)"),
        ("\"fbrfit explain\"", "Explain (under Go on)"),
        ("\"fbrfit plan\"", "Plan, under Go on,"),
        ("with \"fbrfit inspect\"", "under Data"),
        ("give --sigma", "give their measuring error"),
        ("Use --set for other values", "List other values among the constants"),
        ("with --set", "among the constants"),
        ("with decimal = \"comma\" or decimal = \"point\" in the study, or with --decimal", "under \"Read wrongly?\" in the Data step"),
        ("command line", "your entry"),
    ];

    public static string ForPage(string text) =>
        All.Aggregate(text, (reworded, phrase) =>
            reworded
                .Replace(phrase.Command, phrase.Page)
                .Replace(Reports.Output.Html.Escape(phrase.Command), Reports.Output.Html.Escape(phrase.Page))
        );
}
