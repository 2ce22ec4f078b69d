using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using SkiaSharp;

namespace FbrFit.Reports.Figures;

/// <summary>
/// Writes opaque pixels as a PNG (ISO/IEC 15948): a header, the resolution, and the rows in one zlib stream. Skia's own encoder
/// states no resolution, which Word needs to place a picture at its size, and takes ten times as long for a larger file.
/// </summary>
internal static class PngWriter
{
    private const byte BitsPerChannel = 8;
    private const byte TrueColour = 2;
    private const int Channels = 3;
    private const byte PerMetre = 1;
    private const double InchInMetres = 0.0254;

    // Higher levels take up to three times as long, and make a chart under a tenth smaller.
    private const int CompressionLevel = 2;

    private static ReadOnlySpan<byte> Signature => [0x89, (byte)'P', (byte)'N', (byte)'G', 0x0D, 0x0A, 0x1A, 0x0A];

    /// <summary>The pixels are red, green, blue and a byte that is passed over.</summary>
    public static byte[] Write(SKPixmap pixels, int dotsPerInch)
    {
        int dotsPerMetre = (int)Math.Round(dotsPerInch / InchInMetres);
        using MemoryStream file = new();
        file.Write(Signature);
        WriteChunk(file, "IHDR"u8, [.. BigEndian(pixels.Width), .. BigEndian(pixels.Height), BitsPerChannel, TrueColour, 0, 0, 0]);
        WriteChunk(file, "pHYs"u8, [.. BigEndian(dotsPerMetre), .. BigEndian(dotsPerMetre), PerMetre]);
        WriteChunk(file, "IDAT"u8, CompressRows(pixels));
        WriteChunk(file, "IEND"u8, []);
        return file.ToArray();
    }

    // A row opens with its filter's number, which stays 0: filters gain nothing on areas of flat colour.
    private static byte[] CompressRows(SKPixmap pixels)
    {
        var all = pixels.GetPixelSpan();
        int length = 1 + Channels * pixels.Width;
        byte[] row = new byte[length + 1];
        using MemoryStream compressed = new();
        using (ZLibStream zlib = new(compressed, new ZLibCompressionOptions { CompressionLevel = CompressionLevel }))
        {
            for (int y = 0; y < pixels.Height; y++)
            {
                DropFourthBytes(all.Slice(y * pixels.RowBytes, pixels.Width * sizeof(uint)), row.AsSpan(1));
                zlib.Write(row, 0, length);
            }
        }
        return compressed.ToArray();
    }

    // Each pixel is copied whole, and the next one covers its fourth byte. So the target needs one byte to spare.
    private static void DropFourthBytes(ReadOnlySpan<byte> source, Span<byte> target)
    {
        var whole = MemoryMarshal.Cast<byte, uint>(source);
        for (int x = 0; x < whole.Length; x++)
            MemoryMarshal.Write(target[(Channels * x)..], whole[x]);
    }

    private static void WriteChunk(Stream file, ReadOnlySpan<byte> kind, ReadOnlySpan<byte> data)
    {
        byte[] named = [.. kind, .. data];
        file.Write(BigEndian(data.Length));
        file.Write(named);
        file.Write(BigEndian((int)Crc32.HashToUInt32(named)));
    }

    private static byte[] BigEndian(int value)
    {
        byte[] bytes = new byte[sizeof(int)];
        BinaryPrimitives.WriteInt32BigEndian(bytes, value);
        return bytes;
    }
}
