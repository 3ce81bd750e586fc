namespace AgentsSim.Core.Tests;

public class PlainTextTests
{
    [Theory]
    [InlineData("a\nwarning: not ours", @"a\nwarning: not ours")]
    [InlineData("a\rb\u001b[2J", @"a\u000db\u001b[2J")]
    [InlineData("a\u2028b\u2029c\u0085d", @"a\u2028b\u2029c\u0085d")]
    [InlineData("Zürich 東京", "Zürich 東京")]
    public void Text_for_the_terminal_is_one_line_without_commands(string text, string shown) =>
        Assert.Equal(shown, PlainText.ForTerminal(text));

    [Fact]
    public void Text_for_a_page_keeps_its_lines() => Assert.Equal("a\nb\\u001b", PlainText.ForPage("a\nb\u001b"));

    [Fact]
    public void A_quotation_shows_its_line_breaks() => Assert.Equal(@"'a\nb'", Wording.Quote("a\r\nb"));
}
