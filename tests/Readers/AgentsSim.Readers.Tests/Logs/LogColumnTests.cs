using AgentsSim.Tables;

namespace AgentsSim.Readers.Tests;

public class LogColumnTests : InputTest
{
    private const string Steps = "1,2 (5,6) 3,4 (7,8) 9,10";

    private const string OTree = "participant.id_in_session,participant.code,participant.time_started_utc," + """
        player.q,player.tax,subsession.round_number,session.code
        1,k3,2024-03-01 10:00:11,1,5,1,s1
        2,a9,2024-03-01 10:01:40,2,6,1,s1
        1,k3,2024-03-01 10:00:11,3,7,2,s1
        2,a9,2024-03-01 10:01:40,4,8,2,s1
        1,k3,2024-03-01 10:00:11,9,0,3,s1
        2,a9,2024-03-01 10:01:40,10,0,3,s1
        """;

    private const string OTreeAllApps = """
        participant.id_in_session,session.code,m.1.player.q,m.1.player.tax,m.2.player.q,m.2.player.tax,m.3.player.q,m.3.player.tax
        1,s1,1,5,3,7,9,
        2,s1,2,6,4,8,10,
        """;

    // The second period's header has a new variable in front of the old ones.
    private const string ZTree = """
        240301_1012 1 globals Period NumPeriods
        240301_1012 1 globals 1 3
        240301_1012 1 subjects Period Subject Group q Tax
        240301_1012 1 subjects 1 1 1 1 5
        240301_1012 1 subjects 1 2 1 2 6
        240301_1012 1 globals Period NumPeriods
        240301_1012 1 globals 2 3
        240301_1012 1 subjects Period Subject Group TimeOK q Tax
        240301_1012 1 subjects 2 1 1 12 3 7
        240301_1012 1 subjects 2 2 1 - 4 8
        240301_1012 1 subjects Period Subject Group TimeOK q Tax
        240301_1012 1 subjects 3 1 1 9 9 -
        240301_1012 1 subjects 3 2 1 7 10 -
        240301_1012 1 session Subject FinalProfit
        240301_1012 1 session 1 20
        """;

    [Theory]
    [InlineData(",x,x,u,u\nagent,1,2,1,2\nround,,,,\n1,1,2,5,6\n2,3,4,7,8\n3,9,10,,")]
    [InlineData("agent,1,1,2,2\n,u,x,u,x\nround,,,,\n3,,9,,10\n2,7,3,8,4\n1,5,1,6,2")]
    [InlineData("Trial 4\nround,Action,,Intervention,\n,1,2,2,1\n1,1,2,6,5\n2,3,4,8,7\n3,9,10,,")]
    [InlineData(",x.1,x.2,u.1,u.2\nround,,,,\n3,9,10,,\n2,3,4,7,8\n1,1,2,5,6")]
    [InlineData("\"('x', 1)\",\"('x', 2)\",\"('u', 1)\",\"('u', 2)\"\n1,2,5,6\n3,4,7,8\n9,10,,")]
    [InlineData("1_x,2_x,1_u,2_u\n1,2,5,6\n3,4,7,8\n9,10,.,.a")]
    public void Pivots_need_no_editing(string text)
    {
        Assert.Equal("1 2 | " + Steps, LogOf(text));
        Assert.Empty(Warnings);
    }

    [Fact]
    public void Stata_joins_stem_and_name() =>
        Assert.Equal("a B | " + Steps, LogOf("xa,ua,xB,uB,utility\n1,5,2,6,0\n3,7,4,8,0\n9,.,10,.,0"));

    [Theory]
    [InlineData("id,x1,u1,x2,u2,x3,u3\n1,1,5,3,7,9,.\n2,2,6,4,8,10,.")]
    [InlineData(",x,x,x,u,u,u\nround,1,2,3,1,2,3\nagent,,,,,,\n2,2,4,10,6,8,\n1,1,3,9,5,7,")]
    public void A_row_may_hold_all_rounds_of_an_agent(string text)
    {
        Assert.Equal("1 2 | " + Steps, LogOf(text));
        Warned("each row was read as an agent");
    }

    [Theory]
    [InlineData(OTree, "action=q,intervention=tax")]
    [InlineData(OTreeAllApps, "action=q,intervention=m.player.tax")]
    [InlineData(ZTree, "action=q,intervention=tax")]
    [InlineData("Trial,Who,Out (t),T\n1,1,1,5\n1,2,2,6\n2,1,3,7\n2,2,4,8\n3,1,9,\n3,2,10,",
        "round=trial,agent=who,action=Out,intervention=T")]
    [InlineData("1,1,1,5\n1,2,2,6\n2,1,3,7\n2,2,4,8\n3,1,9,0\n3,2,10,0", "round=1,agent=2,action=3,intervention=4")]
    [InlineData("q_1,q_2,s_1,s_2\n1,2,5,6\n3,4,7,8\n9,10,,", "action=q,intervention=s")]
    [InlineData(",q,q,s,s\n,1,2,1,2\n0,1,2,5,6\n1,3,4,7,8\n2,9,10,,", "action=q,intervention=s")]
    public void Declared_columns_are_read_in_every_layout(string text, string columns)
    {
        Assert.Equal("1 2 | " + Steps, LogOf(Tabbed(text), Declared(columns)));
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("Period,Subject,Quantity,Tax\n1,1,2,3", "has 'Period', 'Subject', 'Quantity', 'Tax'")]
    [InlineData("Period,Subject,Effort,Tax\n1,1,2,3",
        "--columns round=Period,agent=Subject,action=Effort,intervention=Tax --taxes")]
    [InlineData("year,firm,Output sold,Subsidy\n1,1,2,3",
        "--columns 'round=year,agent=firm,action=Output sold,intervention=Subsidy'")]
    [InlineData("t,price_a,price_b,bonus_a,bonus_b\n1,1,2,3,4", "--columns action=price,intervention=bonus")]
    [InlineData(OTree, "round=subsession.round_number,agent=participant.id_in_session,action=COLUMN,intervention=player.tax")]
    [InlineData(ZTree, "--columns round=Period,agent=Subject,action=COLUMN,intervention=Tax")]
    [InlineData("1,2,3\n4,5,6", "--actions")]
    public void Unknown_columns_are_listed_with_the_flag_to_type(string text, string advice) =>
        Refused(advice, () => LogOf(Tabbed(text)));

    [Theory]
    [InlineData("action=Quantty,intervention=Tax", "no column 'Quantty'. Did you mean 'Quantity'?")]
    [InlineData("round=Perod,action=Quantity,intervention=Tax", "no column 'Perod'")]
    [InlineData("action=Tax,intervention=Tax", "the action and the intervention")]
    [InlineData("action=Quantity,intervention=Tax", "add episode=Group to --columns")]
    public void A_declaration_that_does_not_fit_is_refused(string columns, string message) =>
        Refused(message, () => LogOf("Period,Subject,Group,Quantity,Tax\n1,1,1,2,3\n1,1,2,2,3", Declared(columns)));

    [Fact]
    public void Games_in_one_file_are_episodes_or_are_chosen()
    {
        const string text = "s,g,round,agent,x,u\n1,1,1,a,1,5\n1,2,1,a,3,7\n2,1,1,a,8,0\n1,1,2,a,2,\n1,2,2,a,4,\n2,1,2,a,9,";

        Assert.Equal("a | 1 (5) 2 | 3 (7) 4 | 8 (0) 9", LogOf(text, Declared("episode=s+g")));
        Assert.Equal("a | 3 (7) 4", LogOf(text, new() { Where = [("S", "1"), ("g", "2.0")] }));
        Refused("'g' has '1', '2'", () => LogOf(text, new() { Where = [("g", "3")] }));
    }

    [Fact]
    public void Sessions_are_not_taken_for_one_game_in_silence()
    {
        string twice = OTreeAllApps + "\n1,s2,1,5,3,7,9,\n2,s2,2,6,4,8,10,";

        Assert.Equal($"1 2 | {Steps} | {Steps}", LogOf(twice, Declared("action=q,intervention=tax")));
        Warned("--where session.code=s2");
    }

    [Fact]
    public void A_label_above_its_block_counts_for_the_block()
    {
        Assert.Equal("a b | " + Steps, LogOf("round,agent,x,u\n1,a,1,5\n,b,2,6\n2,a,3,7\n,b,4,8\n3,a,9,\n,b,10,"));
        Warned("an empty cell in 'round' was read as the one above");
    }

    [Theory]
    [InlineData("x_a,x_b,u_a,u_b\n1,2,,\n3,4,5,6\n9,10,7,8")]
    [InlineData("round,agent,x,u\n1,a,1,0\n1,b,2,0\n2,a,3,5\n2,b,4,6\n3,a,9,7\n3,b,10,8")]
    public void A_row_may_hold_the_action_that_its_intervention_caused(string text)
    {
        Assert.Equal("a b | " + Steps, LogOf(text, new() { SameRow = true }));
        Assert.Empty(Warnings);
    }

    internal static LogOptions Declared(string columns) => new()
    {
        Columns = columns.Split(',').Select(pair => pair.Split('='))
            .ToDictionary(pair => Enum.Parse<LogRole>(pair[0], ignoreCase: true), pair => pair[1]),
    };

    private static string Tabbed(string text) => text == ZTree ? text.Replace(' ', '\t').ReplaceLineEndings("\t\r\n") : text;
}
