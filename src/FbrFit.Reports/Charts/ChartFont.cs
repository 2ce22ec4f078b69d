using ScottPlot;
using SkiaSharp;

namespace FbrFit.Reports.Charts;

/// <summary>The font that travels with FbrFit. On a machine with no fonts, ScottPlot would otherwise draw no text and say nothing.</summary>
internal sealed class ChartFont : IFontResolver
{
    private const string Name = "DejaVu Sans";

    private static readonly Lazy<SKTypeface> Face = new(() =>
    {
        using var stream = typeof(ChartFont).Assembly.GetManifestResourceStream("font.ttf")!;
        return SKTypeface.FromData(SKData.Create(stream));
    });

    private static readonly Lazy<bool> Registered = new(() =>
    {
        Fonts.FontResolvers.Insert(0, new ChartFont());
        Fonts.Default = Name;
        return true;
    });

    public static void Register() => _ = Registered.Value;

    public static float Width(IEnumerable<string> lines, float size)
    {
        using SKFont font = new(Face.Value, size);
        return lines.Select(line => font.MeasureText(line)).Append(0).Max();
    }

    /// <summary>For a script that this font lacks, such as Chinese, one of the machine's own.</summary>
    public static string For(string text) => Face.Value.ContainsGlyphs(text) ? Name : Fonts.Detect(text);

    /// <summary>Verdana has nearly the same letter widths, so a viewer without this font still sets the text right.</summary>
    public static string WithFallbacks(string svg) =>
        svg.Replace($"font-family=\"{Name}\"", $"font-family=\"{Name}, Verdana, sans-serif\"");

    public SKTypeface? CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing width) =>
        CreateTypeface(fontName, false, false);

    public SKTypeface? CreateTypeface(string fontName, bool bold, bool italic) => fontName == Name ? Face.Value : null;
}
