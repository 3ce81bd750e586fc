using System.Text.Json;
using AgentsSim.Cli.Conversing;
using AgentsSim.Common;

namespace AgentsSim.Cli;

/// <summary>
/// Arguments that a program sends as the first line of standard input. A command line has a length limit, and on Windows
/// cmd.exe parses it again on its way to the installed tool.
/// </summary>
/// <param name="Arguments">The words that would have followed the tool's name.</param>
/// <param name="EndsWithInput">The caller keeps the input open for as long as it wants the command to go on.</param>
internal sealed record PipedArguments(string[] Arguments, bool EndsWithInput)
{
    public const string Flag = "--arguments-from-stdin";

    private const string Example = """{"arguments": ["run", "--json"]}""";
    private const int LongestLine = 1 << 29;

    public static PipedArguments Read(LineReader input)
    {
        Line line = input.Read(LongestLine)
            ?? throw new InputException($"{Flag} found the input empty. Send a line such as {Example}.");
        using var request = Request.Parse(line);
        request.Allow(Example, "arguments", "end_with_input");
        string[] arguments = Words(request["arguments"]);
        bool endsWithInput = request["end_with_input"]?.ValueKind switch
        {
            null or JsonValueKind.False => false,
            JsonValueKind.True => true,
            _ => throw new InputException("\"end_with_input\" must be true or false."),
        };

        // These read the rest of the input themselves, and end with it anyway.
        bool converses = arguments is ["serve" or "regulate", ..];
        return new(arguments, endsWithInput && !converses);
    }

    /// <summary>The system closes a pipe however its writer dies, so this also notices a caller that was killed.</summary>
    public static void CancelAtEnd(LineReader input, CancellationTokenSource interrupt)
    {
        void Watch()
        {
            try
            {
                while (input.Read(longest: 0) is not null)
                {
                    // Further lines mean nothing to this command.
                }
                interrupt.Cancel();
            }
            catch (ObjectDisposedException)
            {
                // The command had already ended.
            }
        }
        new Thread(Watch) { IsBackground = true, Name = "input" }.Start();
    }

    private static string[] Words(JsonElement? list)
    {
        const string Wanted = $"\"arguments\" must be a list of strings, as in {Example}.";
        if (list is not { ValueKind: JsonValueKind.Array } words)
            throw new InputException(Wanted);
        try
        {
            string[] arguments = [.. words.EnumerateArray().Select(word => word.GetString() ?? throw new InputException(Wanted))];
            if (arguments.Any(word => word.Contains('\0')))
                throw new InputException("An argument holds a null character, which no path or value may have. Remove it.");
            return arguments;
        }
        catch (InvalidOperationException error)
        {
            throw new InputException(Wanted, error);
        }
    }
}
