using System.Text.Json.Nodes;
using AgentsSim.Common;
using AgentsSim.Core;
using AgentsSim.Core.Numerics.Kernels;
using AgentsSim.Design.Tests.Support;
using MathNet.Numerics.LinearAlgebra;

namespace AgentsSim.Design.Tests.Sparse;

public sealed class SparseFilesTests : IDisposable
{
    private static readonly KnownGame Small = KnownGame.Random(6, radius: 1.3), Large = KnownGame.Random(210, radius: 1.3);

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_loaded_design_verifies_and_steers_bit_for_bit_and_only_a_large_one_is_stored_sparsely(bool large)
    {
        KnownGame game = large ? Large : Small;
        (ControllerDesign design, ProbeLog log) = Save(game);
        ControllerDesign loaded = DesignFiles.Load(folder.Path);
        JsonNode json = JsonNode.Parse(File.ReadAllText(folder["design.json"]));

        Assert.Equal((2, "weights", large), ((int)json["format_version"], (string)json["knows"], json["kx"] is JsonObject));
        Assert.Null(Designer.Verify(loaded, log).Reason);
        Assert.True(design.Network.IsSameAs(loaded.Network));
        Assert.False(loaded.Kx.Storage.IsDense);
        Assert.Equal(game.Steer(design, 3).Last(), game.Steer(loaded, 3).Last());
        Assert.Equal(
            (double)json["start_value"], loaded.LyapunovFunction()(loaded.Start, loaded.Z0), 1e-9 * (double)json["start_value"]);
        Assert.All(Poles.Of(loaded, mostStates: 100)?.Closed ?? [], pole => Assert.Equal(0.5, pole.Real, 1e-4));
    }

    [Fact]
    public void A_design_of_format_version_2_opens_and_holds_on_another_log_of_its_game()
    {
        var game = new KnownGame(CreateMatrix.DenseOfRowArrays<double>([0, 1.5], [-1.2, 0]), [1, 1], [1, 2], [4, 5]);
        ControllerDesign design = DesignFiles.Load(Repository.PathOf("tests/AgentsSim.Design.Tests/Fixtures/v2/known-network"));

        game.Confirms(design);
        Assert.Null(Designer.Verify(design, game.Probe(9)).Reason);
    }

    [Fact]
    public void The_gains_do_not_depend_on_the_threads_and_other_designs_stay_at_version_1()
    {
        ProbeLog log = Large.Probe(400, guard: 1000);
        List<double[]> gains = [];
        void Add() => gains.Add(CompressedRows.Of(Designer.Design(log, Large.Target, Large.Knowing()).Kx).Weights);
        Workers.With(1, Add);
        Workers.With(4, Add);
        Assert.Equal(gains[0], gains[1]);

        DesignFiles.Save(folder.Path, Designer.Design(Small.Probe(guard: 1000), Small.Target));
        Assert.Equal(1, (int)JsonNode.Parse(File.ReadAllText(folder["design.json"]))["format_version"]);
    }

    [Theory]
    [InlineData("kx.0.1", "inequality of Theorem 1")]
    [InlineData("kz.0.0", "inequality of Theorem 1")]
    [InlineData("kz.0.1", "declared network does not")]
    [InlineData("X.1.1", "X is not")]
    [InlineData("X.1.2", "X is not")]
    [InlineData("z0.2", "z0 of agent 3")]
    [InlineData("z_star.2", "z_star of agent 3")]
    [InlineData("u_star.2", "u_star of agent 3")]
    [InlineData("u_star_error.2", "u_star_error of agent 3")]
    [InlineData("start.2", "z0 of agent 3")]
    [InlineData("target.2", "u_star of agent")]
    [InlineData("start_value", "start_value")]
    [InlineData("residual", "residual")]
    [InlineData("decay", "inequality of Theorem 1")]
    [InlineData("eta", "no budget")]
    [InlineData("model.constant.2", "model of agent 3")]
    [InlineData("model.action_lags.0.2.3", "model of agent 3")]
    [InlineData("model.intervention_lags.0.2.3", "model of agent 3")]
    [InlineData("network.0.3", "does not fit the declared weights for agent 1 ")]
    public void Every_stored_claim_is_checked(string path, string flaw)
    {
        ProbeLog log = Save(Small).Log;
        Change(path, old => (old?.GetValue<double>() ?? 0) - 0.6);

        Assert.Contains(flaw, Designer.Verify(DesignFiles.Load(folder.Path), log).Reason, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("kx.indices.3", "210")]
    [InlineData("kx.indices.3", "0.5")]
    [InlineData("kx.indptr.3", "-1")]
    [InlineData("kx.data", "[1]")]
    [InlineData("kx.data", "null")]
    [InlineData("X.indptr", "[0]")]
    [InlineData("z0", "{\"indptr\": [0], \"indices\": [], \"data\": []}")]
    [InlineData("knows", "\"all\"")]
    [InlineData("network", "null")]
    public void A_damaged_sparse_design_is_bad_input(string path, string value)
    {
        Save(Large);
        Change(path, _ => JsonNode.Parse(value));

        Assert.Contains(
            "Restore", Assert.Throws<InputException>(() => DesignFiles.Load(folder.Path)).Message, StringComparison.Ordinal);
    }

    private (ControllerDesign Design, ProbeLog Log) Save(KnownGame game)
    {
        DesignOptions options = game.Knowing(weights: true);
        ProbeLog log = game.Planned(options);
        ControllerDesign design = Designer.Design(log, game.Target, options);
        DesignFiles.Save(folder.Path, design with { LazyMargins = null });
        return (design, log);
    }

    private void Change(string path, Func<JsonNode, JsonNode> change)
    {
        JsonNode root = JsonNode.Parse(File.ReadAllText(folder["design.json"]));
        string[] steps = path.Split('.');
        JsonNode parent = steps[..^1].Aggregate(root, (node, step) => int.TryParse(step, out int i) ? node[i] : node[step]);
        if (int.TryParse(steps[^1], out int index))
            parent[index] = change(parent[index]);
        else
            parent[steps[^1]] = change(parent[steps[^1]]);
        folder.Write("design.json", root.ToJsonString());
    }
}
