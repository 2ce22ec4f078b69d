using System.Buffers.Binary;
using CsCheck;
using FbrFit.Reports.Figures;
using SkiaSharp;

namespace FbrFit.Tests.Reports;

public class PngTests
{
    private static SKBitmap Speckled(int width, int height, int seed)
    {
        SKBitmap picture = new(new SKImageInfo(width, height, SKColorType.Rgba8888, SKAlphaType.Opaque));
        Random random = new(seed);
        picture.Pixels = [.. Enumerable.Range(0, width * height).Select(_ => new SKColor((uint)random.Next()).WithAlpha(255))];
        return picture;
    }

    [Fact]
    public void Pixels_OfAnySize_ComeBackThroughSkiasDecoder() => ForAll(Gen.Select(Gen.Int[1, 70], Gen.Int[1, 70], Gen.Int), 100, drawn =>
        {
            using var picture = Speckled(drawn.Item1, drawn.Item2, drawn.Item3);
            using var read = SKBitmap.Decode(PngWriter.Write(picture.PeekPixels(), 300));
            Assert.Equal((picture.Width, picture.Height), (read.Width, read.Height));
            Assert.Equal(picture.Pixels, read.Pixels);
        });

    [Fact]
    public void Resolution_IsStatedInDotsPerMetre()
    {
        using var picture = Speckled(3, 2, 1);
        var file = PngWriter.Write(picture.PeekPixels(), 254).AsSpan();
        var chunk = file[(file.IndexOf("pHYs"u8) + 4)..];
        Assert.Equal(10_000, BinaryPrimitives.ReadInt32BigEndian(chunk));
        Assert.Equal(10_000, BinaryPrimitives.ReadInt32BigEndian(chunk[4..]));
        Assert.Equal(1, chunk[8]);
    }
}
