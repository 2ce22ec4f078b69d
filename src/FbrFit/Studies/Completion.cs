using FbrFit.Sheets;

namespace FbrFit.Studies;

/// <summary>Resolves some entries, and where a name is still missing, tries the headers that are like it.</summary>
internal static class Completion
{
    public static (Binding Binding, Entry[] Entries) Resolve(Func<Binding> bind, Func<Resolver, Entry[]> resolve)
    {
        while (true)
        {
            var binding = bind();
            var entries = resolve(binding.Resolver);
            var wanted = entries
                .SelectMany(entry => entry.Missing())
                .Select(missing => NameCheck.Alternatives(missing.Quantity).Prepend(missing.Name))
                .ToList();
            if (binding.Files.Sum(file => wanted.Count(names => names.Any(file.TryLikeness))) > 0)
                continue;
            // An equation that lacks its inputs supplies nothing, so its own name is wanted too: RE for Re.
            var stranded = Enumerable
                .Reverse(Entry.Trace(entries))
                .Where(entry =>
                    wanted.Count > 0
                    && entry is { Origin: Origin.Equation, Quantity.IsInternal: false }
                    && !entries.Contains(entry)
                    && entry.Missing().Count > 0
                );
            if (!stranded.Any(entry => binding.Files.Where(file => file.TryLikeness(entry.Name)).ToList() is [_, ..]))
                return (binding, entries);
        }
    }
}
