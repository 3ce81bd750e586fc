using System.Text;
using AgentsSim.Common;
using AgentsSim.Core.Numerics.Sdp;
using AgentsSim.Core.Numerics.Sdp.Sdpa;

namespace AgentsSim.Core.Tests.Sdp;

public class SdpaTests
{
    private const string Plain = "2|2|2 -1|1 -0.25|0 1 1 2 1.5|1 1 1 1 1|1 2 1 1 0.001|2 1 2 2 -3|";

    [Theory]
    [InlineData(Plain)]
    [InlineData("\"A title|* a remark|| 2 = mDIM|2=nBLOCK|(2, -1) = bLOCKsTRUCT|{+1.0,-2.5e-01}|" +
        "0 1 1 2 1.5|1 1 1 1 1|1 2 1 1 1E-3|2 1 2 2 -3")]
    [InlineData("2 variables|2 blocks|2|-1|{|1|-.25|}|2 1 2 2 -3.|1 2 1 1 1.0D-3|0 1 2 1 1.5 * the lower triangle|1.0 1 1 1 1")]
    [InlineData("\ufeff2\r|2\r|2\t-1\r|1\t\u22120.25\r|0,1,1,2,1.5\r|0,1,2,1,1.5\r|" +
        "1 1 1 1 1\r|1 1 1 2 0|1 2 1 1 0.001|2 1 2 2 -3||\u001a")]
    public void Every_spelling_reads_as_the_same_problem(string text) => Assert.Equal(Plain, Written(Problems.Parse(text)));

    [Fact]
    public void Written_numbers_read_back_exactly()
    {
        SdpProblem problem = Problems.InOddUnits(Problems.Planted(1).Problem, decades: 20, seed: 1);
        SdpProblem again = Problems.Parse(Written(problem));
        Assert.Equal(problem.Cost, again.Cost);
        Assert.Equal(problem.Blocks.SelectMany(block => block.Entries), again.Blocks.SelectMany(block => block.Entries));
    }

    [Theory]
    [InlineData("", "line 1: the file ends before the number of variables")]
    [InlineData("x_1,u_1|1,2", "line 1: the number of variables is 'x_1'")]
    [InlineData("0|1|1|", "line 1: the number of variables is 0")]
    [InlineData("15001|1", "line 1: the number of variables is 15001, past the limit of 15000")]
    [InlineData("1|100001", "line 2: the number of blocks is 100001, past the limit")]
    [InlineData("1|1|2000000000", "line 3: the blocks have more than the limit")]
    [InlineData("1|2|2 0", "line 3: the size of block 2 is 0")]
    [InlineData("1|1|2 2|1", "line 3: a number too many follows the last block's size")]
    [InlineData("2|1|2|1|0 1 1 1 1", "line 5: a number too many follows the last cost")]
    [InlineData("1|1|2|nan", "line 4: cost 1 of 1 is 'nan'")]
    [InlineData("1|1|2|1", "line 4: the file ends before the first matrix entry")]
    [InlineData("1|1|2|1|2 1 1 1 1", "line 5: the matrix is 2, but must be a whole number from 0 to 1")]
    [InlineData("1|1|2|1|1 0 1 1 1", "line 5: the block is 0")]
    [InlineData("1|1|2|1|1 1 3 1 1", "line 5: the row is 3")]
    [InlineData("1|1|2|1|1 1 1 1.5 1", "line 5: the column is 1.5")]
    [InlineData("1|1|2|1|1 1 1 1", "line 5: the line ends before the value")]
    [InlineData("1|1|2|1|1 1 1 1 1,5", "line 5: more follows the entry's five numbers")]
    [InlineData("1|1|2|1|1 1 1 1 1e200", "line 5: the value is past the limit")]
    [InlineData("1|1|-2|1|1 1 1 2 1", "line 5: block 1 is diagonal")]
    [InlineData("1|1|2|1|1 1 1 2 1|0 1 1 1 1|1 1 1 2 1",
        "line 7: this place of a symmetric matrix already has a value, on line 5")]
    [InlineData("1|1|2|1|1 1 2 1 1|1 1 1 2 3", "line 6: this place of a symmetric matrix already has a value, on line 5")]
    public void A_fault_is_named_with_its_line(string text, string message) => Assert.StartsWith(
        $"p.dat-s, {message}", Assert.Throws<InputException>(() => Problems.Parse(text)).Message, StringComparison.Ordinal);

    [Fact]
    public void Integer_variables_are_not_dropped_silently()
    {
        var warnings = new List<string>();
        Problems.Parse(Plain + "*INTEGER|*1", warnings.Add);
        Assert.Contains("line 9: integer variables", Assert.Single(warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void A_mutated_file_is_refused_or_solved_and_an_optimum_is_finite()
    {
        string[] insertions =
            ["", "|", " ", "-", "0", "2", "9", ".", "e", "e99", "e-99", "e-320", "*", "{", "NaN", "\0", " 1 1 1 1 1|"];
        var random = new Random(1);
        var outcomes = new HashSet<string>();
        for (int trial = 0; trial < 4000; trial++)
        {
            var text = new StringBuilder("2|2|2 -2|1 2|0 1 1 2 1.5|0 2 2 2 -7|1 1 1 1 1|1 2 1 1 0.5|2 1 2 2 3|2 2 2 2 -1|");
            for (int edits = random.Next(1, 4); edits > 0; edits--)
            {
                int at = random.Next(text.Length);
                text.Remove(at, random.Next(2)).Insert(at, insertions[random.Next(insertions.Length)]);
            }
            try
            {
                SdpProblem problem = Problems.Parse(text.ToString());
                if (problem.Blocks.Any(block => block.Size > 30))
                    continue;
                SdpSolution solution = SdpSolver.Solve(problem);
                Assert.True(solution.Status != SdpStatus.Optimal || solution.HasPoint, text.ToString());
                outcomes.Add(solution.Status.ToString());
            }
            catch (InputException error)
            {
                outcomes.Add(error.Message[.."p.dat-s, line".Length]);
            }
        }
        Assert.Superset(new HashSet<string> { "Optimal", "PrimalInfeasible", "DualInfeasible", "p.dat-s, line" }, outcomes);
    }

    private static string Written(SdpProblem problem)
    {
        using var text = new StringWriter();
        SdpaWriter.Write(text, problem);
        return text.ToString().Replace('\n', '|');
    }
}
