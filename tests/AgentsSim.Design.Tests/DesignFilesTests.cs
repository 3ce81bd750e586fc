using System.Text.Json.Nodes;
using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Design.Tests.Support;
using CsCheck;
using MathNet.Numerics.LinearAlgebra;

namespace AgentsSim.Design.Tests;

public class DesignFilesTests
{
    private static readonly KnownGame Game = KnownGame.UnstableFirms;
    private static readonly ProbeLog Log = Game.Probe(guard: 1000);
    private static readonly ControllerDesign Design = Designer.Design(Log, Game.Target, new() { Budget = Game.Budget(8) });

    [Fact]
    public void Steering_is_the_papers_law_from_z0()
    {
        IController controller = Design.CreateController();
        Vector<double> z = KnownGame.Vector(Design.Z0), x = KnownGame.Vector([900, -300, 0, 5, 5]);
        for (int round = 0; round < 5; round++)
        {
            double[] u = controller.Intervene(x.ToArray());
            Assert.Equal(
                (Design.Kx * x + Design.Kz * z).Select(each => Math.Clamp(each, -8, 8)), u, (a, b) => Math.Abs(a - b) < 1e-11);
            Assert.Contains(u, each => Math.Abs(each) == 8);
            (z, x) = (z + KnownGame.Vector(Game.Target) - x, KnownGame.Vector(Game.Step([.. x], u)));
        }
    }

    [Fact]
    public void A_controller_continues_from_its_saved_state()
    {
        IController first = Design.CreateController();
        first.Intervene([1, 2, 3, 4, 5]);
        IController second = Design.CreateController(first.SaveState());

        Assert.Equal(first.Intervene([5, 4, 3, 2, 1]), second.Intervene([5, 4, 3, 2, 1]));
        Assert.Throws<InputException>(() => Design.CreateController([1, 2]));
    }

    [Theory]
    [InlineData(5, false)]
    [InlineData(101, true)]
    public void A_loaded_design_steers_and_verifies_as_the_saved_one(int agents, bool sideFiles)
    {
        using var folder = new TempFolder();
        KnownGame game = KnownGame.Random(agents);
        ProbeLog log = game.Probe();
        Budget budget = game.Budget(8) with { Max = [.. Enumerable.Repeat(double.PositiveInfinity, agents)] };
        ControllerDesign design = Designer.Design(log, game.Target, new() { Budget = budget });
        DesignFiles.Save(folder.Path, design);
        ControllerDesign loaded = DesignFiles.Load(folder.Path);

        Assert.Equal(sideFiles, File.Exists(folder["design.X.npy"]));
        Assert.Equal(game.Steer(design, 20), game.Steer(loaded, 20));
        Assert.Null(Designer.Verify(loaded, log).Reason);
        string saved = File.ReadAllText(folder["design.json"]);
        DesignFiles.Save(folder.Path, loaded);
        Assert.Equal(saved, File.ReadAllText(folder["design.json"]));
    }

    [Fact]
    public void Diagonal_gains_of_a_large_game_stay_diagonal()
    {
        using var folder = new TempFolder();
        double[] values = [.. Enumerable.Range(1, 50_000).Select(n => 1.0 / n)];
        Matrix<double> gain = CreateMatrix.DiagonalOfDiagonalArray(values);
        var design = new ControllerDesign(DesignMethod.Diagonal, new PiLaw(gain, gain, values), values);
        DesignFiles.Save(folder.Path, design);

        Assert.Equal(
            design.CreateController().Intervene(values), DesignFiles.Load(folder.Path).CreateController().Intervene(values));
        Assert.InRange(Directory.GetFiles(folder.Path).Sum(path => new FileInfo(path).Length), 1, 2_000_000);
    }

    [Fact]
    public void Files_of_version_1_still_open()
    {
        string folder = Repository.PathOf("tests/AgentsSim.Design.Tests/Fixtures/v1/design");
        ControllerDesign design = DesignFiles.Load(folder);

        Game.Confirms(design);
        Assert.Null(Designer.Verify(design, Log).Reason);
        Assert.InRange(Game.RelativeError(Game.Steer(design, 300).Last()), 0, 1e-9);
    }

    [Theory]
    [InlineData("kx", "[[1, 2], [3, 4]]", "kx should be a matrix of 5 rows")]
    [InlineData("kx", "[[1, 2], [3]]", "damaged")]
    [InlineData("z0", "[1, \"2\", 3, 4, 5]", "damaged")]
    [InlineData("z0", "null", "damaged")]
    [InlineData("target", "[]", "target should be")]
    [InlineData("X", "\"../X.npy\"", "plain name")]
    [InlineData("X", "\"design.X.npy\"", "no such file")]
    [InlineData("X", "\"design.json\"", "not a .npy file")]
    [InlineData("format_version", "99", "newer")]
    public void A_damaged_design_is_bad_input(string key, string value, string cause)
    {
        using var folder = new TempFolder();
        DesignFiles.Save(folder.Path, Design);
        JsonNode json = JsonNode.Parse(File.ReadAllText(folder["design.json"]))!;
        json[key] = JsonNode.Parse(value);
        folder.Write("design.json", json.ToJsonString());

        Assert.Contains(
            cause, Assert.Throws<InputException>(() => DesignFiles.Load(folder.Path)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Mutated_files_give_a_verdict_or_a_clear_error()
    {
        using var folder = new TempFolder();
        string fixture = Repository.PathOf("tests/AgentsSim.Design.Tests/Fixtures/v1/design");
        string[] files = [.. Directory.GetFiles(fixture).Order()];
        int refused = 0;
        Gen<string> anyFile = Gen.Int[0, files.Length - 1].Select(index => files[index]);
        Seeded.Check(Gen.Select(anyFile, Gen.Int[0, 1 << 20], Gen.Char["0123456789-e.,[]{}\"( "], Gen.Bool), 400, drawn =>
        {
            (string file, int place, char replacement, bool cut) = drawn;
            foreach (string each in files)
                File.Copy(each, folder[Path.GetFileName(each)], overwrite: true);
            byte[] bytes = File.ReadAllBytes(file);
            bytes[place % bytes.Length] = (byte)replacement;
            File.WriteAllBytes(folder[Path.GetFileName(file)], cut && place % 3 == 0 ? bytes[..(place % bytes.Length)] : bytes);

            Exception? error = Record.Exception(() => Designer.Verify(DesignFiles.Load(folder.Path), Log));
            Assert.True(error is null or InputException, error?.ToString());
            refused += error is null ? 0 : 1;
        });
        Assert.InRange(refused, 50, 350);
    }

    [Fact]
    public void An_npy_file_is_laid_out_as_NumPy_reads_it()
    {
        using var folder = new TempFolder();
        NpyFile.Write(folder["a.npy"], new(2, 3, [1, 4, 2, 5, 3, 6]));
        byte[] bytes = File.ReadAllBytes(folder["a.npy"]);

        Assert.Equal(128 + 48, bytes.Length);
        Assert.Equal(
            "{'descr': '<f8', 'fortran_order': True, 'shape': (2, 3), }",
            System.Text.Encoding.ASCII.GetString(bytes, 10, 118).TrimEnd());
        Assert.Equal(4, BitConverter.ToDouble(bytes, 136));
    }
}
