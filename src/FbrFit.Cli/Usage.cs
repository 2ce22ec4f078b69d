using System.CommandLine;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;

namespace FbrFit.Cli;

/// <summary>Turns mistakes on the command line into the same located errors as any other bad input.</summary>
internal static class Usage
{
    public static void Check(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        string help = $"\"fbrfit {(command is RootCommand ? "" : command.Name + " ")}--help\" shows the usage.";
        // A list of files or values would otherwise swallow a misspelt option.
        string? stray = parsed.UnmatchedTokens.Concat(parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(argument => argument.Tokens).Select(token => token.Value).Where(word => word is ['-', '-', _, ..]))
            .OrderBy(word => word.StartsWith('-') ? 0 : 1).FirstOrDefault();
        if (parsed.Action is not (null or ParseErrorAction) && parsed.Action != command.Action)
            return;
        if (stray is not null)
            throw new InputException(Place.CommandLine, $"{Prose.Quote(stray)} is not understood here", Prose.Suggest(stray, command.Options.Select(option => option.Name).Concat(command.Subcommands.Select(inner => inner.Name))) + "A value with spaces needs quotes. " + help);
        if (parsed.Errors is [var first, ..])
            throw new InputException(Place.CommandLine, string.Join(' ', first.Message.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)).TrimEnd('.'), help);
    }

    /// <summary>Reads words like "D_t=30 cm".</summary>
    public static OrderedDictionary<string, string> Pairs(IEnumerable<string>? words)
    {
        OrderedDictionary<string, string> pairs = [];
        foreach (string word in words ?? [])
        {
            if (word.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } name, { Length: > 0 } value])
                throw new InputException(Place.CommandLine, $"{Prose.Quote(word)} is not of the form name=value", "Put a value with a unit in quotes, as in \"D_t=30 cm\".");
            if (!pairs.TryAdd(name, value))
                throw new InputException(Place.CommandLine, $"{name} is given twice", "Remove one.");
        }
        return pairs;
    }
}
