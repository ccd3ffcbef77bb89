using System.Buffers;
using System.IO.Compression;
using System.Text;
using EcsHybrid.Tests.Support;
using static EcsHybrid.Tests.Analysis.Samples;
using static EcsHybrid.Tests.Execution.Scripted;

namespace EcsHybrid.Tests.Formats;

public class GzipTests
{
    /// <summary>Returns the length of the member. The reader checks its checksum and its size.</summary>
    private static int RoundTrip(byte[] text)
    {
        var packed = new ArrayBufferWriter<byte>();
        Gzip.Compress(text, packed);

        // Twice, since a member with a wrong end would spoil only the next one.
        byte[] members = [.. packed.WrittenSpan, .. packed.WrittenSpan];
        using var reader = new GZipStream(new MemoryStream(members), CompressionMode.Decompress);
        using var unpacked = new MemoryStream();
        reader.CopyTo(unpacked);
        Assert.True(unpacked.ToArray().AsSpan().SequenceEqual([.. text, .. text]), $"{text.Length} bytes differ.");
        return packed.WrittenCount;
    }

    private static byte[] Noise(Random random, int length)
    {
        var bytes = new byte[length];
        random.NextBytes(bytes);
        return bytes;
    }

    [Fact]
    public void Texts_of_every_short_length_come_back()
    {
        var random = new Random(1);
        for (var length = 0; length < 600; length++)
        {
            RoundTrip(Noise(random, length));
            foreach (var letters in new[] { "\0", "\n", ".", "ab", "0.\n", "0000000001. \n" })
                RoundTrip(random.GetItems(Encoding.ASCII.GetBytes(letters), length));
        }
    }

    [Fact]
    public void Lines_that_copy_earlier_ones_with_changes_come_back()
    {
        var random = new Random(2);
        for (var trial = 0; trial < 200; trial++)
        {
            var lines = Enumerable.Range(0, random.Next(1, 200))
                .Select(_ => Noise(random, random.Next(1 << random.Next(11))))
                .ToArray();
            var text = new List<byte>();
            for (var left = random.Next(3000); left > 0; left--)
            {
                var line = lines[random.Next(lines.Length)];
                for (var changes = random.Next(line.Length / 8 + 1); changes > 0; changes--)
                    line[random.Next(line.Length)] = (byte)random.Next('.', '9');
                text.AddRange([.. line, (byte)'\n']);
            }

            RoundTrip([.. text]);
        }
    }

    [Theory]
    [InlineData(32_768, true)]
    [InlineData(32_769, false)]
    public void A_line_is_found_again_as_far_back_as_deflate_reaches(int length, bool isFound)
    {
        byte[] line = [.. new Random(3).GetItems("0123456789abcdef"u8, length - 1), (byte)'\n'];
        Assert.Equal(isFound, RoundTrip([.. line, .. line, .. new byte[64]]) < 0.6 * length);
    }

    [Fact]
    public void Noise_hardly_grows_and_a_constant_shrinks()
    {
        Assert.InRange(RoundTrip(Noise(new(4), 1_000_000)), 1_000_000, 1_002_000);
        Assert.InRange(RoundTrip(new byte[1_000_000]), 1, 5000);
    }

    [Fact]
    public void Bytes_that_the_sample_lacks_come_back()
    {
        var random = new Random(5);
        RoundTrip([.. Noise(random, 3_000_000), .. random.GetItems("01"u8, 200_000)]);
    }

    [Fact]
    public void Codes_are_complete_and_within_their_limit_however_uneven_the_counts()
    {
        int[] counts = [0, .. Enumerable.Range(0, 18).Select(n => 1 << n)];
        var lengths = HuffmanCode.For(counts, longest: 7).Select(code => code.Count).ToArray();
        Assert.Equal(0, lengths[0]);
        Assert.All(lengths[1..], length => Assert.InRange(length, 1, 7));
        Assert.Equal(1, lengths[1..].Sum(length => Math.ScaleB(1, -length)));
    }

    [Fact]
    public void Events_come_back_and_are_about_as_small_as_zlib_makes_them()
    {
        using var scratch = new ScratchFolder();
        string[] names = ["events.lhe", "events.hepmc", "events.hepmc2"];
        Play(Into(scratch.Path), () => Booked().GenerateEvents(500, names));
        foreach (var text in names.Select(name => File.ReadAllBytes(scratch[name])))
        {
            using var packed = new MemoryStream();
            using (var zlib = new GZipStream(packed, new ZLibCompressionOptions { CompressionLevel = 2 }, true))
                zlib.Write(text);
            Assert.InRange(RoundTrip(text), 1, 1.15 * packed.Length);
        }
    }
}
