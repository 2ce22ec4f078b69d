using System.Text;
using CsvHelper;

namespace FbrFit.Tables;

/// <summary>Text split at one character, with quotes as in RFC 4180.</summary>
internal sealed class DelimitedSource : RecordSource
{
    private readonly CsvReader reader;
    private readonly string source;
    private readonly bool sniffing;
    private bool quoteLeftOpen;

    /// <summary>While sniffing, the delimiter may be the wrong one, so a stray quote must neither fail nor swallow lines.</summary>
    public DelimitedSource(ReadOnlyMemory<byte> utf8, char delimiter, string source, bool sniffing = false)
    {
        (this.source, this.sniffing) = (source, sniffing);
        reader = CsvReader.Create(
            utf8,
            new CsvReaderOptions
            {
                Separator = delimiter,
                HasHeader = false,
                SkipEmptyLines = false,
                TrimWhitespace = true,
                TrackLineNumbers = true,
                AllowLineBreaksInQuotes = !sniffing,
                OnMalformedRecord = record => quoteLeftOpen |= record.Reason == CsvMalformedReason.UnterminatedQuote,
            }
        );
    }

    public override int Line => (int)reader.LineNumber;

    public override int Count => reader.FieldCount;

    public override string Raw => Encoding.UTF8.GetString(reader.RawRecord);

    public override bool Read()
    {
        bool found = reader.Read();
        if (quoteLeftOpen && !sniffing)
            throw new InputException(
                new(source, Line),
                "a quotation mark opens here and never closes",
                "Remove it, or close it on the same line."
            );
        if (found && reader.RawRecord.Length > Limits.LineBytes)
            throw TextDecoder.LineTooLong(new(source, Line));
        return found;
    }

    public override Cell Cell(int index) => CellParser.Parse(reader.GetSpan(index));

    public override string Text(int index) => reader.GetString(index).Trim();

    public override void Dispose() => reader.Dispose();
}
