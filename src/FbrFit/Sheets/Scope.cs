namespace FbrFit.Sheets;

/// <summary>
/// Names bound for a while, such as C inside a reactor balance. Whatever depends on them is resolved afresh
/// inside; all else is shared with the scopes around.
/// </summary>
internal sealed class Scope(Scope? outer, Dictionary<string, Entry> bound)
{
    private readonly Scope? outer = outer;
    private readonly Dictionary<string, Entry> resolved = [];

    public Dictionary<string, Entry> Bound { get; } = bound;

    public Scope With(params IEnumerable<(string Name, Term Value)> values) =>
        new(this, values.ToDictionary(value => value.Name, value => new Entry(value.Name, null) { Term = value.Value }));

    public bool Binds(string name) => Bound.ContainsKey(name) || (outer?.Binds(name) ?? false);

    public Entry? Find(string name)
    {
        if ((Bound.GetValueOrDefault(name) ?? resolved.GetValueOrDefault(name)) is { } own)
            return own;
        return outer?.Find(name) is { } shared && !Rebinds(shared) ? shared : null;
    }

    public void Keep(Entry entry)
    {
        if (outer is null || Rebinds(entry))
            resolved[entry.Name] = entry;
        else
            outer.Keep(entry);
    }

    private bool Rebinds(Entry entry) => Bound.Keys.Any(entry.Touched.Contains);
}
