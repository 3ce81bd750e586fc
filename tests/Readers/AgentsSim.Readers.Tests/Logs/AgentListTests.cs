using AgentsSim.Tables;

namespace AgentsSim.Readers.Tests;

public class AgentListTests : InputTest
{
    [Theory]
    [InlineData("2 10 11", false)]
    [InlineData("acme Bolt crane", false)]
    [InlineData("firm2 firm10 firm11", false)]
    [InlineData("firm1 firm10 firm2", true)]
    [InlineData("Bolt Acme Crane", true)]
    [InlineData("02 03 01", true)]
    public void A_list_says_its_order_unless_that_is_the_obvious_one(string agents, bool said)
    {
        string[] names = agents.Split(' ');

        Assert.Equal([4, 5, 7], TargetFile.Read(Save("4\n5\n7"), names, new(), Warnings.Add));
        Assert.Equal(
            said ? 1 : 0, Warnings.Count(warning => warning.Contains($"'{names[2]}': 4, 5, 7", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("x_1.0,x_2,u_1,u_2.0", "1 2")]
    [InlineData("x_1,x_1.0,u_1,u_1.0", "1 1.0")]
    public void Two_spellings_of_an_id_are_two_agents_only_side_by_side(string header, string agents) =>
        Assert.Equal($"{agents} | 1,2 (5,6) 3,4", LogOf($"{header}\n1,2,5,6\n3,4,,\n"));

    [Fact]
    public void Each_quantity_takes_its_own_column_of_a_table()
    {
        string path = Save("name,target,x0,budget_min,budget_max\nb,1,2,3,4\na,5,6,7,8");
        string Read(AgentQuantity quantity) => Spell(TargetFile.Read(path, ["a", "b"], new(), Warnings.Add, quantity));

        Assert.Equal(
            ["5,1", "6,2", "7,3", "8,4"],
            new[] { AgentQuantity.Target, AgentQuantity.Start, AgentQuantity.Lower("budget"), AgentQuantity.Upper("budget") }
                .Select(Read));
        Assert.Empty(Warnings);
    }

    [Fact]
    public void Targets_stand_in_for_another_quantity_only_with_a_warning()
    {
        Assert.Equal(
            [5, 1], TargetFile.Read(Save("name,target\nb,1\na,5"), ["a", "b"], new(), Warnings.Add, AgentQuantity.Start));
        Warned("no column is named start");
    }
}
