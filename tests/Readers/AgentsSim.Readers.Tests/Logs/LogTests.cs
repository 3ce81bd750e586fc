using AgentsSim.Design;
using AgentsSim.Tables;
using CsCheck;

namespace AgentsSim.Readers.Tests;

public class LogTests : InputTest
{
    private const string OneStep = "a b | 1,2 (0.5,-1) 3,4";

    [Theory]
    [InlineData("x_a,x_b,u_a,u_b\n1,2,0.5,-1\n3,4,9,9\n")]
    [InlineData("Experiment 7\n\n;Round;U_B;X a;X b;u_a\n0;0;-1;1;2;0,5\n1;1;NA;3;4;NA\n")]
    [InlineData("# x_a x_b u_a u_b\n1 2 0.5 -1\n3 4 nan nan\n")]
    [InlineData("round,x_a,x_b,u_a,u_b\n8,3,4\n7,1,2,0.5,-1\n")]
    [InlineData(Samples.LongLog)]
    [InlineData("Firm,Intervention,Action,Round\na,,3,1.0\na,0.5,1,0.0\nb,-1,2,0.0\nb,,4,1.0\n")]
    public void Both_layouts_give_the_same_log(string text)
    {
        Assert.Equal(OneStep, LogOf(text));
        Assert.Empty(Warnings);
    }

    [Fact]
    public async Task Workbooks_and_Parquet_give_it_too()
    {
        Assert.Equal(OneStep, LogOf(BinaryFiles.Workbook(("Notes", "x axis,time"), ("Log", Samples.LongLog))));
        byte[] parquet = await BinaryFiles.ParquetLogAsync(
            (0, "a", 1, 0.5), (0, "b", 2, -1), (1, "a", 3, null), (1, "b", 4, double.NaN));
        Assert.Equal(OneStep, LogOf(parquet));
        Assert.Empty(Warnings);
        Refused("damaged", () => LogOf(parquet[..^20]));
    }

    [Fact]
    public void Episodes_and_phases_split_without_a_warning()
    {
        Assert.Equal(OneStep + " | 5,6 (7,8) 9,10", LogOf(Samples.WideLog));
        Assert.Equal(OneStep, LogOf(Samples.WideLog, new() { Phase = "probe" }));
        Assert.Equal("a | 1 (5) 2 | 3 (7) 4", LogOf("episode,round,x_a,u_a\n0,0,1,5\n0,1,2,6\n1,0,3,7\n1,1,4,8"));
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("round,x_a,u_a\n0,1,5\n1,2,6\n3,3,7\n4,4,8", "line 4: a gap")]
    [InlineData("round,x_a,u_a\n0,1,5\n1,2,6\n0,3,7\n1,4,8", "line 4: a gap")]
    [InlineData(",x_a,u_a\n0,1,5\n1,2,6\n3,3,7\n4,4,8", "line 4: a gap")]
    [InlineData("round,x_a,u_a\n0,1,5\n1,2,6\n2,,0\n3,3,7\n4,4,8", "line 4: an empty cell")]
    [InlineData("round,x_a,u_a\n0,1,5\n1,2,6\n,9,9\n3,3,7\n4,4,8", "line 4: an empty cell")]
    [InlineData("x_a,u_a\n1,5\n2,\n3,7\n4,8", "line 3: an empty cell")]
    [InlineData("x_a,u_a\n1,5\n2,6\n,\n3,7\n4,8", "line 4: an empty cell")]
    [InlineData("x_a,u_a\n1,5\n2,6\nx_a,u_a\n3,7\n4,8", "line 4: an empty cell")]
    [InlineData("round,agent,action,intervention\n0,a,1,5\n1,a,2,6\n3,a,3,7\n4,a,4,8", "line 4: a gap")]
    public void Nothing_is_differenced_across_a_hole(string text, string warning)
    {
        Assert.Equal("a | 1 (5) 2 | 3 (7) 4", LogOf(text));
        Warned(warning);
    }

    [Fact]
    public void A_round_that_lacks_an_agent_is_a_hole()
    {
        Assert.Equal(OneStep, LogOf(Samples.LongLog + "2,a,5,5\n3,a,6,6\n3,b,7,7\n"));
        Warned("line 6: an empty cell or a missing value");
    }

    [Fact]
    public void The_order_of_numbered_agents_is_never_a_surprise()
    {
        Assert.Equal("2 10 | 1,2 (0,0) 3,4", LogOf("round,agent,x,u\n0,10,2,0\n0,2,1,0\n1,10,4,0\n1,2,3,0"));
        Assert.Equal("10 2 | 2,1 (0,0) 4,3", LogOf("x_10,x_2,u_10,u_2\n2,1,0,0\n4,3,0,0"));
        Assert.Equal([4, 5], TargetFile.Read(Save("4\n5"), ["10", "2"], new(), Warnings.Add));
        Warned("in the order '10', '2'");
    }

    [Theory]
    [InlineData("a,b\n1,2", "x_NAME and u_NAME")]
    [InlineData("x_a,x_b,u_a\n1,2,3", "only in the x_ columns: 'b'")]
    [InlineData("x_a,x_a,u_a\n1,2,3", "two columns are named 'x_a'")]
    [InlineData("x_a,u_a\n", "no rounds")]
    [InlineData("x_a,u_a\n1,2\ninf,3", "line 3: 'inf' in column 'x_a'")]
    [InlineData("round,x_a,u_a\n0,1,2\n5,2,3\n10,3,4", "steps of 1")]
    [InlineData("round,x_a,u_a\n0.5,1,2", "not a whole number")]
    [InlineData(",x_a,u_a\n0,1,2\n1,2,3\nTotal,3,5", "'Total'")]
    [InlineData("agent,action,intervention\na,1,2", "a column named round")]
    [InlineData(Samples.LongLog + "0,a,5,5", "line 6: agent 'a' has a second row for round 0")]
    public void A_log_that_cannot_be_trusted_is_refused(string text, string message) => Refused(message, () => LogOf(text));

    [Fact]
    public void Every_number_reads_back_bit_for_bit()
    {
        var random = new PCG(stream: 1, seed: 7);
        long[] bits = [.. Enumerable.Range(0, 5000)
            .Select(_ => (long)random.Next64()).Where(each => double.IsFinite(BitConverter.Int64BitsToDouble(each)))];
        string text = "x_a;u_a\n" + string.Concat(bits.Select(each => Spell([BitConverter.Int64BitsToDouble(each)]) + ";0.25\n"));
        foreach (string saved in (string[])[text, text.Replace('.', ',')])
        {
            ProbeLog log = LogReader.Read(Save(saved), new(), Warnings.Add);
            Assert.Equal(bits, log.Episodes[0].Actions.Select(x => BitConverter.DoubleToInt64Bits(x[0])));
        }
    }
}
