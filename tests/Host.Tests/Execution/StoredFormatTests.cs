using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using EcsHybrid.Tests.Support;
using static EcsHybrid.Tests.Analysis.Samples;

namespace EcsHybrid.Tests.Execution;

/// <summary>
/// The fixtures are what Fixtures/fixture.csx left with each version of a format. They are never written again.
/// </summary>
public class StoredFormatTests
{
    private static readonly string[] Oddities =
    [
        "null",
        "-1",
        "0",
        "1",
        "7",
        "2147483647",
        "9223372036854775807",
        "1e308",
        "\"NaN\"",
        "\"\"",
        "\"../x\"",
        "[]",
        "[null]",
        "[0]",
        "{}",
        "true",
    ];

    [Theory]
    [InlineData("result-1.json")]
    [InlineData("result-2.json")]
    public void A_result_gives_the_numbers_that_it_was_written_with(string fixture)
    {
        var stored = JsonNode.Parse(Fixture(fixture))!["content"]!["summary"]![0]!;
        var result = Assert.Single(Result.Load(PathOf(fixture)));
        Assert.Equal(stored["warnings"]!.AsArray().Select(warning => (string)warning!), result.Warnings);
        Assert.InRange(result["heavy"].Histogram("quark").Bins[1] is var bin ? bin.SumWX / bin.SumW : 0, 10, 100);
        Close((double)stored["crossSection"]!, result.CrossSection.Picobarns);
        Close((double)stored["error"]!, result.CrossSection.InPicobarns.Error);
        Close((double)stored["weights"]![5]!["error"]!, result["heavy"].CrossSection.InPicobarns.Error);
        Close((double)stored["states"]![1]!["value"]!, result.States[1].CrossSection.Picobarns);
        Close((double)stored["means"]![0]!["error"]!, result.Mean("v").Error);
        Close((double)stored["histograms"]![1]!["errors"]![1]!, result.Histogram("photons").Bins[1].Density.Error);
        Close((double)stored["histograms"]![2]!["values"]![2]!, result.Histogram2D("map")[1, 0].Density.Value);
        Close(result.CrossSection.Picobarns, result.Polynomial.Coefficients[0].Value);
        Assert.Equal(["events.lhe"], result.Sample!.Files);
    }

    [Theory]
    [InlineData("checkpoint-1.json", "result-1.json")]
    [InlineData("checkpoint-2.json", "result-2.json")]
    public void A_checkpoint_holds_the_same_run(string fixture, string result)
    {
        var checkpoint = Checkpoints.Format.Read(PathOf(fixture));
        Assert.Equal(Result.Load(PathOf(result))[0].CrossSection, new Result(checkpoint.Run).CrossSection);
        Assert.Equal("fixture.csx", Assert.Single(checkpoint.Origin.Sources).Name);
    }

    [Fact]
    public void A_bad_file_is_refused_with_what_is_wrong_with_it()
    {
        using var scratch = new ScratchFolder();
        var text = Fixture("result-1.json");
        void Bad(string content, string cause) =>
            Refused(() => Result.Load(scratch.Write("result.json", content)), "result.json", cause);
        Bad(text[..(text.Length / 2)], "cut short");
        Bad("", "cut short");
        Bad(text.Replace("\"count\": 20", "\"count\": 21", StringComparison.Ordinal), "checksum");
        Bad(text.Replace("\"version\": 1", "\"version\": 3", StringComparison.Ordinal), "newer EcsHybrid");
        Bad(Fixture("checkpoint-1.json"), "is not an EcsHybrid result");
        Refused(() => Result.Load(scratch["absent.json"]), "Cannot read");

        scratch.Write("out/checkpoint/run-0001.json", Fixture("checkpoint-1.json")[..100]);
        Refused(
            () => Session.Open(new() { OutputFolder = scratch["out"], Resume = true }),
            "run-0001.json is damaged",
            "--resume");

        // Other white space, as another JSON tool or another system's line ends leave it, is no damage.
        Assert.Single(Result.Load(scratch.Write("result.json", JsonNode.Parse(text)!.ToJsonString() + "\r\n")));
    }

    [Theory]
    [InlineData("result-1.json")]
    [InlineData("checkpoint-2.json")]
    public async Task No_damage_crashes_or_hangs_a_reader(string fixture)
    {
        var (read, refused) = (0, 0);
        await Task.Run(() =>
            {
                var (random, text) = (new Random(1), Fixture(fixture));
                for (var i = 0; i < 600; i++)
                {
                    var bytes = i % 4 == 0 ? Scrambled(text, random) : Resealed(text, random);
                    var before = GC.GetAllocatedBytesForCurrentThread();
                    try
                    {
                        Array.ForEach(
                            fixture.StartsWith('r')
                                ? ResultFile.Format.Parse("", bytes).Runs
                                : [Checkpoints.Format.Parse("", bytes).Run],
                            Use);
                        read++;
                    }
                    catch (EcsException)
                    {
                        refused++;
                    }
                    Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 20_000_000);
                }
            })
            .WaitAsync(TimeSpan.FromMinutes(2));
        Assert.True(read > 20 && refused > 200, $"{read} read and {refused} refused");
    }

    private static void Use(RunRecord run)
    {
        var result = new Result(run);
        _ = (
            result.Warnings,
            result.CutFlow,
            result.WeightDistribution,
            result.Histograms2D.Select(h => h.Total).ToList(),
            Summary.WithHistograms(result, default, 80));
        _ = (result.Polynomial, result.Histograms.Select(h => h.RatioTo(result.Histograms[0])).ToList());
    }

    private static byte[] Scrambled(string text, Random random)
    {
        var bytes = Encoding.UTF8.GetBytes(text);
        for (var flips = random.Next(1, 4); flips > 0; flips--)
            bytes[random.Next(random.Next(2) == 0 ? 200 : bytes.Length)] = (byte)random.Next(256);
        return random.Next(4) == 0 ? bytes[..random.Next(bytes.Length)] : bytes;
    }

    /// <summary>
    /// One value is replaced or removed and the checksum made right, so that the checks behind it are reached.
    /// </summary>
    private static byte[] Resealed(string text, Random random)
    {
        var root = JsonNode.Parse(text)!;
        var node = root["content"]!;
        while (Children(node) is { Length: > 0 } children && (node.Parent == root || random.Next(8) > 0))
            node = children[random.Next(children.Length)];
        if (node.Parent is JsonArray list && random.Next(3) == 0)
            list.Remove(node);
        else if (
            node.GetValueKind() == JsonValueKind.String
            && (string)node! is { Length: > 400 } packed
            && random.Next(2) == 0)
            node.ReplaceWith(packed.Remove(4 * random.Next(100), 4));
        else
            node.ReplaceWith(JsonNode.Parse(Oddities[random.Next(Oddities.Length)]));
        root["checksum"] = StoredJson.Checksum(JsonElement.Parse(root["content"]!.ToJsonString()));
        return Encoding.UTF8.GetBytes(root.ToJsonString());

        // The run's record has most of the parts, so it is entered most often.
        static JsonNode[] Children(JsonNode parent) =>
            parent switch
            {
                JsonObject fields =>
                [
                    .. fields
                        .SelectMany(field =>
                            Enumerable.Repeat(field.Value, field.Key is "run" or "runs" or "plan" or "tally" ? 8 : 1))
                        .OfType<JsonNode>(),
                ],
                JsonArray items => [.. items.OfType<JsonNode>()],
                _ => [],
            };
    }

    private static string PathOf(string fixture) =>
        Path.Combine(AppContext.BaseDirectory, "Execution", "Fixtures", fixture);

    private static string Fixture(string name) => File.ReadAllText(PathOf(name));
}
