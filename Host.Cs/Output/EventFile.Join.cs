using System.Buffers;
using System.IO.Compression;
using System.Text;

namespace EcsHybrid;

// The files of a merge.
internal sealed partial class EventFile
{
    private const int BytesPerBlock = 1 << 20;

    /// <summary>
    /// Joins the events of jobs under one header. Blocks are copied as they are, but for the last, which gets the final
    /// σ. Runs with different seeds have the same event numbers, so theirs must be renumbered.
    /// </summary>
    public static FileRecord Join(
        string path,
        (string Path, FileRecord Record)[] parts,
        EventFileTotals totals,
        (double, double)[] crossSections,
        int jobs,
        bool renumbers)
    {
        if (EventFormat.IsParquet(path))
            return JoinParquet(path, parts, totals, jobs, renumbers);
        EventFormat format = EventFormat.For(path, null);
        byte[] header = format.RestateHeader(ReadText(parts[0].Path, 0, parts[0].Record.HeaderLength), totals, jobs);
        using EventFile file = Create(path, parts[0].Record.Name, header);
        PythiaFile.Join(path, parts[0].Path, totals.Events);
        parts = [.. parts.Where(part => part.Record.BodyLength > 0)];
        if (parts.Length > 0)
        {
            byte[] last = renumbers ? file.AppendRenumbered(parts, format) : file.AppendCopied(parts);
            format.RestateCrossSections(last, crossSections);
            file.AppendText(last);
        }

        file.Finish(header, format.Footer);
        return file.Record;
    }

    private void AppendText(byte[] text)
    {
        var packed = new ArrayBufferWriter<byte>();
        if (IsGzipped)
            Gzip.Compress(text, packed);
        Append(IsGzipped ? packed.WrittenSpan : text);
    }

    /// <summary>Appends all but the last block, and returns its text.</summary>
    private byte[] AppendCopied((string Path, FileRecord Record)[] parts)
    {
        (string lastPath, FileRecord last) = parts[^1];
        long left = parts.Sum(part => part.Record.BodyLength) - last.LastBlockLength;
        foreach ((string source, FileRecord record) in parts)
        {
            ReadBody(source, record, bytes =>
            {
                int count = (int)Math.Min(left, bytes.Length);
                Append(bytes[..count]);
                left -= count;
            });
        }

        return ReadText(lastPath, last.HeaderLength + last.BodyLength - last.LastBlockLength, last.LastBlockLength);
    }

    /// <inheritdoc cref="AppendCopied"/>
    private byte[] AppendRenumbered((string Path, FileRecord Record)[] parts, EventFormat format)
    {
        var block = new StringBuilder();
        string footer = Encoding.UTF8.GetString(format.Footer).TrimEnd();
        int serial = 0;
        foreach ((string source, FileRecord record) in parts)
        {
            ReadBody(source, record, _ => { });
            using FileStream bytes = Disk.Reading(source, () => File.OpenRead(source));
            bytes.Position = record.HeaderLength;
            using var text = new StreamReader(IsGzipped ? new GZipStream(bytes, CompressionMode.Decompress) : bytes);
            while (text.ReadLine() is string line && line != footer)
            {
                if (line.StartsWith(format.SerialPrefix, StringComparison.Ordinal))
                {
                    if (block.Length > BytesPerBlock)
                        AppendText(TakeBlock());
                    string rest = line[line.IndexOf(' ', format.SerialPrefix.Length)..];
                    line = FormattableString.Invariant($"{format.SerialPrefix}{++serial}{rest}");
                }

                block.Append(line).Append('\n');
            }
        }

        return TakeBlock();

        byte[] TakeBlock()
        {
            byte[] taken = Encoding.UTF8.GetBytes(block.ToString());
            block.Clear();
            return taken;
        }
    }

    private static byte[] ReadText(string path, long offset, int length) => Disk.Reading(path, () =>
        {
            byte[] bytes = new byte[length];
            using (FileStream source = File.OpenRead(path))
            {
                source.Position = offset;
                source.ReadExactly(bytes);
            }

            if (!EventFormat.IsGzipped(path))
                return bytes;
            using var text = new MemoryStream();
            using var gzip = new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress);
            try
            {
                gzip.CopyTo(text);
            }
            catch (InvalidDataException)
            {
                throw Damaged(path);
            }

            return text.ToArray();
        });
}
