using FbrFit.Reports.Typesetting;
using SkiaSharp;

namespace FbrFit.Reports.Figures;

/// <summary>Paints shapes as pixels, or as a PDF whose lines are vectors and whose text is text, with the font inside.</summary>
internal static class SkiaPainter
{
    // What journals ask of a bitmap.
    private const int DotsPerInch = 300;
    private const float PixelsPerPoint = DotsPerInch / 72f;

    public static byte[] Png(SKSize size, IReadOnlyList<Shape> shapes)
    {
        var (width, height) = ((int)Math.Round(size.Width * PixelsPerPoint), (int)Math.Round(size.Height * PixelsPerPoint));
        using var surface = SKSurface.Create(new SKImageInfo(width, height, SKColorType.Rgba8888, SKAlphaType.Opaque));
        surface.Canvas.Clear(SKColors.White);
        surface.Canvas.Scale(PixelsPerPoint);
        Paint(surface.Canvas, shapes);
        using var pixels = surface.PeekPixels();
        return PngWriter.Write(pixels, DotsPerInch);
    }

    public static byte[] Pdf(SKSize size, IReadOnlyList<Shape> shapes, string title)
    {
        // Skia rounds a page to whole dots at this resolution, and at its usual 72 a width would be off by a tenth of a millimetre.
        const float Resolution = 720;
        using MemoryStream stream = new();
        SKDocumentPdfMetadata about = new(Resolution) { Title = Prose.OneLine(title), Creator = $"FbrFit {Json.Version}" };
        using (var document = SKDocument.CreatePdf(stream, about))
        {
            Paint(document.BeginPage(size.Width, size.Height), shapes);
            document.EndPage();
            document.Close();
        }
        return stream.ToArray();
    }

    private static void Paint(SKCanvas canvas, IReadOnlyList<Shape> shapes)
    {
        foreach (var shape in shapes)
        {
            int saved = canvas.Save();
            switch (shape)
            {
                case Clipped clipped:
                    canvas.ClipRect(clipped.Area);
                    Paint(canvas, clipped.Shapes);
                    break;
                case Outlines outlines:
                    Paint(canvas, outlines);
                    break;
                case Circles circles:
                    Paint(canvas, circles);
                    break;
                case Lettering lettering:
                    Paint(canvas, lettering);
                    break;
            }
            canvas.RestoreToCount(saved);
        }
    }

    private static SKPaint PaintOf(Pen pen)
    {
        using var dashes = pen.Dashes is null ? null : SKPathEffect.CreateDash(pen.Dashes, 0);
        return new()
        {
            Color = pen.Colour,
            IsAntialias = true,
            IsStroke = !pen.Fills,
            StrokeWidth = pen.Width,
            StrokeJoin = SKStrokeJoin.Round,
            PathEffect = dashes,
        };
    }

    // Each is painted by itself, so that faint markers add up where they overlap.
    private static void Paint(SKCanvas canvas, Outlines outlines)
    {
        using var paint = PaintOf(outlines.Pen);
        using SKPath path = new();
        foreach (var points in outlines.Paths)
        {
            path.Rewind();
            path.AddPoly(points, outlines.AreClosed);
            canvas.DrawPath(path, paint);
        }
    }

    private static void Paint(SKCanvas canvas, Circles circles)
    {
        using var paint = PaintOf(circles.Pen);
        foreach (var centre in circles.Centres)
            canvas.DrawCircle(centre, circles.Radius, paint);
    }

    private static void Paint(SKCanvas canvas, Lettering lettering)
    {
        using var paint = PaintOf(new(lettering.Colour));
        canvas.Translate(lettering.At);
        if (lettering.IsUpright)
            canvas.RotateDegrees(-90);
        float along = -lettering.Text.Width(lettering.Size) * (int)lettering.Anchor / 2;
        foreach (var run in lettering.Text.Runs)
        {
            using var font = ChartFont.For(run, lettering.Size);
            canvas.DrawText(run.Text, along, run.Drop * lettering.Size, font, paint);
            along += font.MeasureText(run.Text);
        }
    }
}
