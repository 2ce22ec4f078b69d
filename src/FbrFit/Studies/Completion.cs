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
            var wanted = entries.SelectMany(entry => entry.Missing()).Select(missing => NameCheck.Alternatives(missing.Quantity).Prepend(missing.Name)).ToList();
            if (binding.Files.Sum(file => wanted.Count(names => names.Any(file.TryLikeness))) == 0)
                return (binding, entries);
        }
    }
}
