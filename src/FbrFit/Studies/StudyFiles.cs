using System.Collections.Concurrent;
using FbrFit.Tables;

namespace FbrFit.Studies;

/// <summary>
/// The one door through which a study reads files. It remembers what was read, so that results never overwrite it,
/// reads each table once, and lets a caller refuse paths.
/// </summary>
internal sealed class StudyFiles(Action<string, Place>? permit = null)
{
    private readonly ConcurrentDictionary<string, bool> paths = [];
    private readonly ConcurrentDictionary<string, (long Stamp, Table Table)> tables = [];

    private Table? provided;

    public IEnumerable<string> Paths => paths.Keys;

    /// <summary>The same door, with a table made in memory standing under the name of its source.</summary>
    public StudyFiles With(Table table)
    {
        var copy = (StudyFiles)MemberwiseClone();
        copy.provided = table;
        return copy;
    }

    public string ReadText(string path, long limit, Place? namedAt) => TextDecoder.Text(ReadBytes(path, limit, namedAt), path);

    public byte[] ReadBytes(string path, long limit, Place? namedAt) => InputFile.Read(Admit(path, namedAt), limit, namedAt);

    public Table ReadTable(string path, ReadOptions options, Place? namedAt, Supervision supervision = default)
    {
        if (provided?.Source == path)
            return provided;
        Admit(path, namedAt);
        string key =
            $"{path}\n{string.Join('\n', DataSource.Settings(options).Select(setting => $"{setting.Key}={new Setting(setting.Value, Place.CommandLine).Typed}"))}";
        // A pipe can be read only once, and has no length; a file that was saved again is read again.
        long stamp = File.Exists(path) && new FileInfo(path) is { Length: > 0 } file ? file.LastWriteTimeUtc.Ticks + file.Length : 0;
        if (!tables.TryGetValue(key, out var known) || known.Stamp != stamp)
            tables[key] = known = (stamp, TableReader.Read(path, options, namedAt, supervision));
        return known.Table;
    }

    private string Admit(string path, Place? namedAt)
    {
        if (path.Length is 0 or > 4000 || path.Any(char.IsControl))
            throw new InputException(
                namedAt ?? Place.CommandLine,
                $"{Prose.Quote(path)} is not a file name",
                "Give the path of a file, with / between folders."
            );
        permit?.Invoke(path, namedAt ?? new(path));
        paths.TryAdd(Path.GetFullPath(path), true);
        return path;
    }
}
