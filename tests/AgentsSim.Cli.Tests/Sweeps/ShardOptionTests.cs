using AgentsSim.Common;
using AgentsSim.Hosting.Sweeps;

namespace AgentsSim.Cli.Tests.Sweeps;

public sealed class ShardOptionTests
{
    [Theory]
    [InlineData("2/5", "ID=0 COUNT=9", 2, 5)]
    [InlineData("auto", "ID=3 MIN=0 MAX=7 STEP=1 COUNT=8", 3, 8)]
    [InlineData("auto", "ID=8 MIN=1 MAX=8 STEP=1 COUNT=8", 7, 8)]
    [InlineData("auto", "ID=20 MIN=10 MAX=40 STEP=10 COUNT=4", 1, 4)]
    [InlineData("auto", "ID=9 MIN=1 MAX=10 STEP=4", 2, 3)]
    [InlineData("auto", "ID=1 COUNT=2", 1, 2)]
    public void A_shard_is_typed_or_is_a_task_s_place_in_its_array(string option, string variables, int index, int count) =>
        Assert.Equal(new(index, count), Parse(option, variables));

    [Theory]
    [InlineData("4/4", "", "counted from 0")]
    [InlineData("0/0", "", "from 1 to")]
    [InlineData("-1/4", "", "write I/K")]
    [InlineData("3", "", "write I/K")]
    [InlineData("auto", "", "SLURM_ARRAY_TASK_ID is not set")]
    [InlineData("auto", "ID=1", "neither")]
    [InlineData("auto", "ID=x COUNT=2", "not a whole number")]
    [InlineData("auto", "ID=2 COUNT=2", "no known place")]
    [InlineData("auto", "ID=1 MIN=1 MAX=7 STEP=1 COUNT=3", "no known place")]
    public void Anything_else_is_refused(string option, string variables, string words) =>
        Assert.Contains(words, Assert.Throws<InputException>(() => Parse(option, variables)).Message, StringComparison.Ordinal);

    private static Shard Parse(string option, string variables)
    {
        Dictionary<string, string> set = variables.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(each => each.Split('=')).ToDictionary(sides => "SLURM_ARRAY_TASK_" + sides[0], sides => sides[1]);
        return ShardOption.Parse(option, set.GetValueOrDefault);
    }
}
