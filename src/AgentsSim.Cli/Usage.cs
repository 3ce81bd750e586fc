using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using AgentsSim.Common;
using AgentsSim.Core;

namespace AgentsSim.Cli;

/// <summary>Says what is wrong with a command line, in the user's words and not the parser's.</summary>
internal static class Usage
{
    /// <summary>The range to name when the value is no whole number at all. The command checks the range itself.</summary>
    public static Option<T> Ranging<T>(this Option<T> option, long least, long most)
    {
        option.CustomParser = given =>
        {
            string text = given.Tokens[^1].Value;
            if (int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int number))
                return (T)(object)number;
            given.AddError($"{option.Name} is {Wording.Quote(text)}. Give a whole number from {least} to {most}, in digits.");
            return default;
        };
        return option;
    }

    public static void Require(ParseResult parsed, string[] args)
    {
        Command command = parsed.CommandResult.Command;
        string help = command is RootCommand ? "See 'agentssim --help'." : $"See 'agentssim {command.Name} --help'.";
        foreach (string[] parts in args.TakeWhile(word => word != "--").Select(word => word.Split('=', 2)))
        {
            // The parser would take a switch's stray value for the name of a file.
            if (parts is [string name, string value] && !bool.TryParse(value, out _)
                && command.Options.Any(each => each.Name == name && (each is Option<bool> or Option<bool?>)))
                throw new InputException($"{name} is {Wording.Quote(value)}. Give true or false, or no value. {help}");
        }

        // The parser would take a mistyped option for the name of a file.
        IEnumerable<string> words = parsed.CommandResult.Children.OfType<ArgumentResult>()
            .SelectMany(argument => argument.Tokens.Select(token => token.Value)).Concat(parsed.UnmatchedTokens);
        if (words.FirstOrDefault(word => word.StartsWith("--", StringComparison.Ordinal)) is { } option
            && command is not RootCommand)
        {
            string? nearest = Spelling.Nearest(option.Split('=')[0], command.Options.Select(each => each.Name));
            throw new InputException($"unknown option '{option}'. Did you mean '{nearest}'? {help}");
        }
        if (parsed.Errors.Count == 0)
            return;
        if (command is RootCommand && parsed.UnmatchedTokens is [string typed, ..])
        {
            string? nearest = Spelling.Nearest(typed, command.Subcommands.Where(each => !each.Hidden).Select(each => each.Name));
            throw new InputException($"unknown command '{typed}'. Did you mean '{nearest}'? {help}");
        }
        throw new InputException($"{string.Join(" ", parsed.Errors.Select(Reworded).Distinct())} {help}");
    }

    // The parser's own message for a value that it cannot convert names a .NET type.
    private static string Reworded(ParseError error)
    {
        if (error.SymbolResult is not OptionResult { Option: var option, Tokens: [.., var token] }
            || !error.Message.Contains("'System.", StringComparison.Ordinal))
        {
            return error.Message;
        }
        Type type = Nullable.GetUnderlyingType(option.ValueType) ?? option.ValueType;
        string wanted = type == typeof(bool) ? "true or false"
            : type == typeof(double) ? "a number"
            : "a whole number of at most nine digits";
        return $"{option.Name} is {Wording.Quote(token.Value)}. Give {wanted}.";
    }
}
