using System.Text;
using AgentsSim.Common;
using AgentsSim.Design;
using AgentsSim.Games;
using AgentsSim.Networks;
using AgentsSim.Tables;
using AgentsSim.Tables.Matrices;
using CsCheck;

namespace AgentsSim.Readers.Tests;

/// <summary>Whatever is done to a valid file, the result is sound or the error names the file.</summary>
[Trait("Speed", "Slow")]
public class MutationTests : InputTest
{
    private const int Mutants = 250;

    private static readonly string[] Insertions =
    [
        "\"", "'", ",", ";", "\t", " ", "\n", "\r", "\0", "#", "%", "*", "[", "]", "{", "}", "<", ">", "/>", "&", ":", "-", ".",
            "0", "1",
        "99999999999999999999", "1e999", "NaN", "é", "\ufeff", "\u00a0", ",,,\n", "\n*Matrix\n", "\n*Vertices 2 1\n", "\nsep=;\n",
            "Total",
    ];

    [Theory]
    [InlineData(Samples.MatrixMarket)]
    [InlineData("%%MatrixMarket matrix array real symmetric\n2 2\n0\n1\n0\n")]
    [InlineData(Samples.Pajek)]
    [InlineData("*Vertices 3 1\n*Matrix :1 \"r\"\n0 2\n*Arcs\n1: 1 2 3\n")]
    [InlineData(Samples.Gml)]
    [InlineData(Samples.GraphML)]
    [InlineData(Samples.Gexf)]
    [InlineData("Source,Target,Type,Weight\na,\"b, c\",Directed,0.5\nd,a,Undirected,2\n")]
    [InlineData("# Nodes: 5 Edges: 4\n0 1\n1 2\n2 3\n3 0\n")]
    [InlineData("a b {'weight': 2}\nb c {}\n")]
    [InlineData("buyer;seller;amount\na;b;1,5\nb;c;1.200\n")]
    [InlineData(",a,b,c\na,0,0.5,\nb,0,0,3\nc,4,0,0\n")]
    [InlineData("0,1,0\n1,0,1\n0,1,0\n")]
    [InlineData("3\n1 0 .5 0\n2 .5 0 .5\n3 0 .5 0\n")]
    [InlineData("id,v1,v2,v3\n1,0,1,0\n2,0,0,2\n3,3,0,0\n")]
    [InlineData("5 3\n1 2\n2 3\n3 1\n")]
    [InlineData("*Vertices 2\n*Edges\n1 2 3 [1-2]\n2 1 3 [5-*]\n")]
    public Task Networks(string valid) => Mutate(Encoding.UTF8.GetBytes(valid), path => AssertSound(ReadNetwork(path)));

    [Theory]
    [InlineData("year,i,j,v\n2020,a,b,7\n2020,b,a,2\n", null, "source=i,target=j,weight=v")]
    [InlineData("1 a b 7 x\n2 b a 2 x\n", null, "source=2,target=3,relation=5")]
    [InlineData("1,2,3\n2,1,NA\n3,NA,NA\n", "adjlist", null)]
    public Task Networks_with_options(string valid, string? format, string? columns) => Mutate(
        Encoding.UTF8.GetBytes(valid),
        path => AssertSound(ReadNetwork(path, new() { Format = format, Columns = ColumnChoice.OfLinks(columns) })));

    [Theory]
    [InlineData(Samples.WideLog)]
    [InlineData(Samples.LongLog)]
    public Task Logs(string valid) => Mutate(Encoding.UTF8.GetBytes(valid), ReadLog);

    [Fact]
    public async Task Packed_files()
    {
        await Mutate(BinaryFiles.Gzip(Encoding.UTF8.GetBytes(Samples.WideLog)), ReadLog);
        await Mutate(BinaryFiles.Workbook(("Log", Samples.WideLog)), ReadLog);
        await Mutate(await BinaryFiles.ParquetLogAsync((0, "a", 1, 0.5), (1, "a", 3, null)), ReadLog);
        await Mutate(File.ReadAllBytes(Fixture("networks/t-bool.parquet")), path => AssertSound(ReadNetwork(path)));
    }

    [Theory]
    [InlineData("fortran.npy", "")]
    [InlineData("bsr.npz", "")]
    [InlineData("dia.npz", "")]
    [InlineData("several.npz", ":W")]
    [InlineData("logical.mat", "")]
    [InlineData("v6.mat", ":S")]
    [InlineData("v6.mat", ":Problem.A")]
    [InlineData("v7.mat", ":W")]
    public Task Stored_matrices(string name, string variable) => Mutate(File.ReadAllBytes(Fixture("matrices/" + name)), path =>
    {
        StoredMatrix matrix = MatrixFile.Read(path + variable, Warnings.Add);
        Assert.All(matrix.NonZeros(), entry => Assert.True(entry.Row < matrix.Rows && entry.Column < matrix.Columns));
    });

    [Theory]
    [InlineData(",x,x,u,u\nagent,a,b,a,b\ndate,,,,\n2020-01-01,1,2,5,6\n2020-02-01 10:00,3,4,7,8\n2020Q2,9,1,,\n")]
    [InlineData("year,week,agent,x,u\n2020,52,a,1,5\n2020,53,a,2,6\n2021,1,a,3,\n")]
    [InlineData("id,x1,u1,x2,u2,x3,u3\n1,1,5,3,7,9,.\n2,2,6,4,8,10,.\n")]
    [InlineData("s\t1\tglobals\tPeriod\ns\t1\tsubjects\tPeriod\tSubject\tx\tu\ns\t1\tsubjects\t1\t1\t2\t3\n" +
        "s\t1\tsubjects\t2\t1\t4\t-\n")]
    public Task Experimenters_logs(string valid) => Mutate(Encoding.UTF8.GetBytes(valid), ReadLog);

    [Theory]
    [InlineData("round,a,b\n1,1,2\n2,3,4\n3,9,10\n")]
    [InlineData("1 3 9\n2 4 10\n")]
    public Task Matrices_of_a_log(string valid)
    {
        string interventions = Save(valid.Replace('4', '7').Replace('9', '8').Replace("1 ", "5 "), "u.txt");
        return Mutate(Encoding.UTF8.GetBytes(valid), path =>
            Assert.NotEmpty(new LogSource(path, new(), interventions).Read(Warnings.Add).Episodes));
    }

    [Fact]
    public Task Agent_tables()
    {
        Network links = ReadNetwork(Save("a,b,1", "links.csv"));
        return Mutate(Encoding.UTF8.GetBytes(Samples.Agents), path =>
        {
            (AgentTable table, Network network) = AgentTable.Read(path, new(), Warnings.Add).JoinTo(links);
            AssertSound(network);
            Assert.Equal(network.Agents, table.Count);
        });
    }

    [Theory]
    [InlineData("name,target\nb,5\na,4.5\n")]
    [InlineData("a,b\n4.5,5\n")]
    [InlineData("4.5\n5\n")]
    public Task Targets(string valid) => Mutate(
        Encoding.UTF8.GetBytes(valid), path =>
            Assert.Equal([true, true], TargetFile.Read(path, ["a", "b"], new(), Warnings.Add).Select(double.IsFinite)));

    private static void AssertSound(Network network)
    {
        Assert.Equal(network.Agents, network.Names.Count);
        Assert.Equal(Math.Min(network.Agents, 100), network.Names.Take(100).Where(name => name != "").Distinct().Count());
        Assert.All(network.Weights, weight => Assert.True(double.IsFinite(weight) && weight != 0));
        Assert.All(network.Sources, source => Assert.InRange(source, 0, network.Agents - 1));
    }

    private static byte[] Edit(byte[] bytes, PCG random)
    {
        int at = (int)random.Next((uint)bytes.Length + 1), end = Math.Min(bytes.Length, at + 1 + (int)random.Next(12));
        return random.Next(10) switch
        {
            0 => bytes[..at],
            1 or 2 => [.. bytes[..at], .. bytes[end..]],
            3 => [.. bytes[..end], .. bytes[at..]],
            4 or 5 when at < bytes.Length => [.. bytes[..at], (byte)random.Next(256), .. bytes[(at + 1)..]],
            _ => [.. bytes[..at], .. Encoding.UTF8.GetBytes(Insertions[random.Next((uint)Insertions.Length)]), .. bytes[at..]],
        };
    }

    private void ReadLog(string path)
    {
        ProbeLog log = LogReader.Read(path, new(), Warnings.Add);
        Assert.NotEmpty(log.Episodes);
        foreach (Episode episode in log.Episodes)
        {
            Assert.Equal(episode.Actions.Count - 1, episode.Interventions.Count);
            Assert.All(episode.Actions.Concat(episode.Interventions),
                round => Assert.Equal(log.Names.Count, round.Count(double.IsFinite)));
        }
    }

    // Only a hang takes two minutes: the limit is no measure of speed.
    private Task Mutate(byte[] valid, Action<string> read) => Task.Run(() =>
    {
        read(Save(valid));
        var random = new PCG(stream: 1, seed: 7);
        for (int mutant = 0; mutant < Mutants; mutant++)
        {
            byte[] bytes = Enumerable.Range(0, 1 + (mutant % 4)).Aggregate(valid, (edited, _) => Edit(edited, random));
            string path = Save(bytes);
            Exception? error = Record.Exception(() => read(path));
            if (error is not null && !(error is InputException && error.Message.StartsWith(path, StringComparison.Ordinal)))
                Assert.Fail($"{Encoding.Latin1.GetString(bytes)}\n{error}");
        }
    }).WaitAsync(TimeSpan.FromMinutes(2));
}
