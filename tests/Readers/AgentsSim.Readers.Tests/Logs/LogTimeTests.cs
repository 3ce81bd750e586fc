using AgentsSim.Tables;

namespace AgentsSim.Readers.Tests;

public class LogTimeTests : InputTest
{
    private const string Whole = "a | 0 (0) 1 (1) 2 (2) 3 (3) 4 (4) 5", WithGap = "a | 0 (0) 1 (1) 2 (2) 3 | 4 (4) 5";

    // Six times, with one missing between the fourth and the fifth.
    [Theory]
    [InlineData("date", "2019-11-01|2019-12-01|2020-01-01|2020-02-01|2020-04-01|2020-05-01")]
    [InlineData("Datum", "31.12.2019|31.01.2020|29.02.2020|31.03.2020|31.05.2020|30.06.2020")]
    [InlineData("when", "1/6/2020|1/13/2020|1/20/2020|1/27/2020|2/10/2020|2/17/2020")]
    [InlineData("date", "30dec2019|31dec2019|01jan2020|02jan2020|04jan2020|05jan2020")]
    [InlineData("month", "Nov-19|Dec-19|Jan-20|Feb-20|Apr-20|May-20")]
    [InlineData("mdate", "2019m11|2019m12|2020m1|2020m2|2020m4|2020m5")]
    [InlineData("period", "201911|201912|202001|202002|202004|202005")]
    [InlineData("round", "2019Q3|2019Q4|2020Q1|2020Q2|2020Q4|2021Q1")]
    [InlineData("week", "2020-W52|2020-W53|2021-W01|2021-W02|2021-W04|2021-W05")]
    [InlineData("week", "2020w51|2020w52|2021w1|2021w2|2021w4|2021w5")]
    [InlineData("at", "2020-03-29T00:00+01:00|2020-03-29T01:00+01:00|2020-03-29T03:00+02:00|" +
        "2020-03-29T02:00Z|2020-03-29T04:00Z|2020-03-29T05:00Z")]
    [InlineData("clock", "11:58:01 AM|11:59:03 AM|12:00:00 PM|12:00:58 PM|12:03:02 PM|12:04:00 PM")]
    [InlineData("Time", "01-Jan-2020 23:00:00|02-Jan-2020 00:00:00|02-Jan-2020 01:00:00|" +
        "02-Jan-2020 02:00:00|02-Jan-2020 04:00:00|02-Jan-2020 05:00:00")]
    [InlineData("Jahr", "1990|1995|2000|2005|2015|2020")]
    [InlineData("t", "0|0.1|0.2|0.30000000000000004|0.5|0.6")]
    [InlineData("round", "0|10|20|30|50|60")]
    [InlineData("round", "Round 8|Round 9|Round 10|Round 11|Round 13|Round 14")]
    [InlineData("year,month", "2019,11|2019,12|2020,1|2020,2|2020,4|2020,5")]
    [InlineData("year,quarter", "2019,3|2019,4|2020,1|2020,2|2020,4|2021,1")]
    public void Times_order_a_log_and_show_its_gaps_in_any_order_and_layout(string column, string times)
    {
        foreach (int[] order in (int[][])[[0, 1, 2, 3, 4, 5], [5, 4, 3, 2, 1, 0], [2, 5, 0, 3, 1, 4]])
        {
            Assert.Equal(WithGap, LogOf(Wide(column, times, order)));
            IEnumerable<string> rows = order.Select(k => $"{times.Split('|')[k]},a,{k},{k}\n");
            Assert.Equal(WithGap, LogOf($"{column},agent,x,u\n" + string.Concat(rows)));
        }
        Warned("a gap in the rounds");
    }

    [Fact]
    public void An_ambiguous_day_and_month_is_a_question()
    {
        string text = Wide("date", "01/10/2019|01/11/2019|01/12/2019|01/01/2020|01/02/2020|01/03/2020");

        Refused("Give --dates dmy or --dates mdy", () => LogOf(text));
        Assert.Equal(Whole, LogOf(text, new() { Dates = DateOrder.Dmy }));
        Assert.Empty(Warnings);
        Assert.Equal("a | 0 (0) 1 (1) 2 | 3 (3) 4 (4) 5", LogOf(text, new() { Dates = DateOrder.Mdy }));
    }

    [Theory]
    [InlineData("date", "2020-01-02|2020-01-03|2020-01-06|2020-01-07|2020-01-08|2020-01-09", "Monday was taken to follow Friday")]
    [InlineData("time", "10:00:00|10:00:20|10:01:31|10:02:05|10:03:58|10:04:50", "not evenly spaced")]
    [InlineData("time", "12.5|3.1|8.7|30.2|4.4|9.9", "'time' may tell the time, but the rounds follow the rows' index")]
    [InlineData("date", "2020-01-01|2020-01-01|2020-01-01|2020-01-02|2020-01-02|2020-01-02", "'date' may tell the time")]
    [InlineData("date", "Januar|Februar|März|April|Mai|Juni", "'date' may tell the time")]
    [InlineData("left", "60|50|40|30|20|10", "round=left changes it")]
    [InlineData("round,year", "1,2001|2,2002|3,2003|4,2005|5,2006|6,2007", "'year' may tell the time, but the rounds follow")]
    public void What_is_assumed_about_time_is_said(string column, string times, string warning)
    {
        Assert.Equal(Whole, LogOf(Wide(column, times)));
        Warned(warning);
    }

    [Fact]
    public void The_user_chooses_the_clock_or_none()
    {
        string text = Wide("round,left", "1,1|2,2|3,3|4,4|5,6|6,7");

        Assert.Equal(Whole, LogOf(text, LogColumnTests.Declared("round=none")));
        Assert.Empty(Warnings);
        Assert.Equal(WithGap, LogOf(text, LogColumnTests.Declared("round=left")));
    }

    [Fact]
    public void Rounds_that_start_again_may_run_backwards() =>
        Assert.Equal("a | 0 (0) 1 (1) 2 | 3 (3) 4 (4) 5", LogOf(Wide("round", "1|2|3|1|2|3", [5, 4, 3, 2, 1, 0])));

    [Fact]
    public void A_bad_date_is_refused_with_its_line() => Refused(
        "line 5: '2020-13-45' in column 'date'",
        () => LogOf(Wide("date", "2020-01-01|2020-01-02|2020-01-03|2020-13-45|2020-01-05|2020-01-06")));

    [Fact]
    public void Options_without_an_effect_are_named()
    {
        Assert.Equal(Whole, LogOf(Wide("round", "1|2|3|4|5|6"), new() { Dates = DateOrder.Dmy, AgentsIn = MatrixSide.Rows }));
        Warned("--dates has no effect");
        Warned("--agents-in has no effect");
    }

    // With the index that pandas writes, which only counts the rows.
    private static string Wide(string column, string times, int[] order = null) => $",{column},x_a,u_a\n" +
        string.Concat((order ?? [0, 1, 2, 3, 4, 5]).Select((k, row) => $"{row},{times.Split('|')[k]},{k},{k}\n"));
}
