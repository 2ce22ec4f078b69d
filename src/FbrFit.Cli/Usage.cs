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
        string? stray = parsed
            .UnmatchedTokens.Concat(
                parsed
                    .CommandResult.Children.OfType<ArgumentResult>()
                    .SelectMany(argument => argument.Tokens)
                    .Select(token => token.Value)
                    .Where(word => word is ['-', '-', _, ..])
            )
            .OrderBy(word => word.StartsWith('-') ? 0 : 1)
            .FirstOrDefault();
        if (parsed.Action is not (null or ParseErrorAction) && parsed.Action != command.Action)
            return;
        if (stray is not null)
            throw new InputException(
                Place.CommandLine,
                $"{Prose.Quote(stray)} is not understood here",
                Prose.Suggest(stray, command.Options.Select(option => option.Name).Concat(command.Subcommands.Select(inner => inner.Name)))
                    + "A value with spaces needs quotes. "
                    + help
            );
        if (parsed.Errors is [var first, ..])
            throw new InputException(
                Place.CommandLine,
                string.Join(' ', first.Message.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)).TrimEnd('.'),
                help
            );
    }
}
