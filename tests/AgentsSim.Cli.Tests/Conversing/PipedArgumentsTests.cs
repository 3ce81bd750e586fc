using System.Text;
using AgentsSim.Cli.Conversing;
using AgentsSim.Cli.Designing;
using AgentsSim.Common;
using AgentsSim.Tables;

namespace AgentsSim.Cli.Tests.Conversing;

public class PipedArgumentsTests
{
    [Fact]
    public void The_arguments_arrive_as_they_were_sent_and_the_next_line_stays_to_be_read()
    {
        LineReader input = Input("""{"arguments": ["serve", "a > b & \"%c%\" ^\n"], "end_with_input": true}""" + "\nnext\n");

        PipedArguments piped = PipedArguments.Read(input);

        Assert.Equal(["serve", "a > b & \"%c%\" ^\n"], piped.Arguments);
        Assert.False(piped.EndsWithInput);
        Assert.Equal("next", Encoding.UTF8.GetString(input.Read(100).Bytes.Span));
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("run --json", "not valid JSON")]
    [InlineData("""["run"]""", "not a JSON object")]
    [InlineData("{}", "list of strings")]
    [InlineData("""{"arguments": ["run", 2]}""", "list of strings")]
    [InlineData("""{"arguments": [null]}""", "list of strings")]
    [InlineData("""{"arguments": ["\u0000"]}""", "null character")]
    [InlineData("""{"arguments": [], "end_with_input": 1}""", "true or false")]
    public void A_bad_line_is_refused(string line, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => PipedArguments.Read(Input(line))).Message);

    [Fact]
    public void A_flag_takes_numbers_by_name()
    {
        static double[] For(string text) =>
            AgentValues.Parse("--target", text).For(AgentQuantity.Target, ["Bo", "Ann"], new(), Assert.Fail);

        Assert.Equal([double.PositiveInfinity, 4], For("""{"Ann": 4, "Bo": "inf"}"""));
        Assert.Contains("Cy", Assert.Throws<InputException>(() => For("""{"Ann": 4, "Cy": 5}""")).Message);
        Assert.Contains("Bo", Assert.Throws<InputException>(() => For("""{"Ann": 4}""")).Message);
        Assert.Contains("'Bo'", Assert.Throws<InputException>(() => For("""{"Ann": 4, "Bo": null}""")).Message);
        Assert.Contains("JSON", Assert.Throws<InputException>(() => For("{Ann: 4}")).Message);
    }

    private static LineReader Input(string text) => new(new MemoryStream(Encoding.UTF8.GetBytes(text)));
}
