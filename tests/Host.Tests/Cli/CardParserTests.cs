using System.Text;
using EcsHybrid.Cli.Cards;
using EcsHybrid.Tests.Support;
using static EcsHybrid.Tests.Cli.TestCards;

namespace EcsHybrid.Tests.Cli;

public sealed class CardParserTests
{
    [Theory]
    [InlineData("    1          190d0 comment", 190)]
    [InlineData("\t1\t1.9D+02\tcomment", 190)]
    [InlineData("    1 .19e3!comment", 190)]
    [InlineData("    1 1.9+2", 190)]
    [InlineData("    1 -25.d-2", -0.25)]
    [InlineData("    1190.000000000d0 touching the index", 190)]
    [InlineData("    1          190d0CmsEne", 190)]
    public void Numbers_are_read_as_Fortran_reads_them(string line, double value)
    {
        var entry = Assert.Single(CardParser.Parse($"BeginX\n{line}\nEndX", "card").Entries);
        Assert.Equal((1, value, 2), (entry.Index, entry.Value, entry.Line));
    }

    [Theory]
    [InlineData("BeginX\n*\n 9 0,99d0\nEndX", 3, "decimal point")]
    [InlineData("BeginX\n 1\nEndX", 2, "no value")]
    [InlineData("BeginX\n 1 1d999\nEndX", 2, "finite")]
    [InlineData("BeginX\n 1 NaN\nEndX", 2, "finite")]
    [InlineData("BeginX\n 1 1 000d0\nEndX", 2, "follows the value")]
    [InlineData("BeginX\n 1 1.9 d2\nEndX", 2, "follows the value")]
    [InlineData("BeginX\n 0 1d0\nEndX", 2, "not an index")]
    [InlineData("BeginX\nCmsEne 190\nEndX", 2, "not an index")]
    [InlineData("*\nBeginX\n 1 190", 2, "no EndX")]
    [InlineData("BeginX\nEndX\nBeginX\nEndX", 3, "second BeginX")]
    [InlineData("BeginM\n 0 0 1\nEndM", 2, "needs 9")]
    [InlineData("BeginM\n 0 0 0 0 0 0 0 0 1\nEndM", 3, "ends early")]
    [InlineData("", 1, "BeginX")]
    [InlineData("BeginX\n\n 1011 7\nEndX", 3, "from 0 to 3")]
    [InlineData("BeginX\n 6 -80\nEndX", 2, "MassW")]
    [InlineData("BeginX\n 6 95\nEndX", 2, "lighter than the Z")]
    [InlineData("BeginX\n 8 0.5\nEndX", 2, "InfraredCut")]
    [InlineData("BeginX\n 1 0\nEndX", 2, "energy")]
    [InlineData("BeginX\n 1055 7\nEndX", 2, "both KeyDWM and KeyDWP")]
    [InlineData("BeginX\n 1243 1\nEndX", 2, "Set 1253")]
    public void A_malformed_card_gets_its_line(string card, int line, string cause)
    {
        var message = Assert.Throws<EcsException>(() => Import(card)).Message;
        Assert.StartsWith($"card, line {line}: ", message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void However_a_card_is_saved_it_gives_the_same_script()
    {
        var card = SingleW + Mask(1107);
        byte[] Marked(Encoding encoding) => [.. encoding.Preamble, .. encoding.GetBytes(card)];
        byte[][] files =
        [
            Marked(Encoding.UTF8),
            Marked(Encoding.Unicode),
            Marked(Encoding.BigEndianUnicode),
            Marked(Encoding.UTF32),
            Encoding.Unicode.GetBytes(card),
            Encoding.BigEndianUnicode.GetBytes(card),
            Encoding.Latin1.GetBytes(card),
            .. new[]
            {
                card.Replace("\n", "\r\n"),
                card.Replace('\n', '\r'),
                card.Replace("  ", "\t"),
                card.Replace("d0", "D+00"),
            }.Select(Encoding.UTF8.GetBytes),
        ];
        using var folder = new ScratchFolder();
        Assert.All(files, bytes =>
        {
            File.WriteAllBytes(folder["card"], bytes);
            Assert.Equal(Import(card), CardImport.Script(Card.Read(folder["card"]), null));
        });
    }

    [Fact]
    public void Lines_that_KoralW_would_skip_get_a_warning()
    {
        var card = CardParser.Parse("BeginX\n1 200\nEndX\n 6 80.4\n", "card");
        Assert.Collection(
            card.Warnings,
            warning => Assert.Matches("line 2: .*column 1", warning),
            warning => Assert.Matches("line 4: .*no effect", warning)
        );
    }

    [Fact]
    public void A_card_over_the_limit_is_refused()
    {
        using var folder = new ScratchFolder();
        var path = folder.Write("card", SingleW + new string('*', 1 << 20));
        Assert.Contains("1 MiB", Assert.Throws<EcsException>(() => Card.Read(path)).Message);
    }

    [Fact(Timeout = 120_000)]
    public Task Damaged_cards_give_a_script_or_a_message_in_bounded_memory() =>
        Task.Run(() =>
        {
            var random = new Random(2002);
            string[] pieces =
            [
                "\n",
                " ",
                "-",
                "d",
                "9999999999",
                "1e308",
                "0",
                "1",
                "\t",
                "*",
                "EndX",
                "BeginM",
                "é",
                ".",
                "\n 1043 2\n",
            ];
            int[] indices = [.. Enumerable.Range(1, 140), .. Enumerable.Range(1011, 50), 516, 616, 1101, 1243, 1302];
            string[] values = ["0", "1", "2", "3", "7", "11", "-1", "0.5", "1d-300", "1d300", "90"];
            string Pick(string[] choices) => choices[random.Next(choices.Length)];
            string Damaged(string text)
            {
                var at = random.Next(text.Length);
                return text.Remove(at, Math.Min(random.Next(4), text.Length - at)).Insert(at, Pick(pieces));
            }

            string[] cards =
            [
                .. Enumerable.Range(0, 1000).Select(_ => Damaged(Damaged(SingleW + Mask(1107)))),
                .. Enumerable
                    .Range(0, 1000)
                    .Select(_ =>
                        Of([
                            .. random.GetItems(indices, 6).Append(1043).Select(index => $"{index} {Pick(values)}"),
                            "1253 1",
                        ])
                    ),
                Of("1 " + new string('1', 1_000_000) + "x"),
                Of([.. Enumerable.Repeat("1 190", 100_000)]),
            ];
            var refused = cards.Count(card =>
            {
                var before = GC.GetAllocatedBytesForCurrentThread();
                var error = Record.Exception(() => Assert.DoesNotMatch("NaN|Infinity", Import(card)));
                Assert.True(
                    error is null
                        || (error is EcsException && error.Message.StartsWith("card, line ", StringComparison.Ordinal)),
                    $"{error}\n{card}"
                );
                Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 500_000_000);
                return error is not null;
            });
            Assert.InRange(refused, 100, cards.Length - 100);
        });
}
