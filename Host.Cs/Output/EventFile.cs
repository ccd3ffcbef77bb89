using System.IO.Compression;
using System.Numerics;
using System.Runtime.InteropServices;

namespace EcsHybrid;

/// <summary>
/// An event file as it is written (see <see cref="FileRecord"/>). It gets its name only with its footer, since readers
/// take a file without one for an empty or a shorter one.
/// </summary>
internal sealed partial class EventFile : IDisposable
{
    private readonly string path;
    private readonly FileStream stream;

    private EventFile(string path, FileMode mode, FileRecord record)
    {
        (this.path, Record, IsGzipped) = (path, record, EventFormat.IsGzipped(path));
        stream = Disk.Writing(path, () =>
            new FileStream(path + Disk.Unfinished, mode, FileAccess.Write, FileShare.None, bufferSize: 0));
    }

    public FileRecord Record { get; private set; }
    public bool IsGzipped { get; }

    /// <summary>Leaves room for a header of this length, which <see cref="Finish"/> writes.</summary>
    public static EventFile Create(string path, string name, byte[] header)
    {
        int room = EventFormat.IsParquet(path) ? ParquetFormat.RowsHeading.Length : Stored(path, header).Length;
        return new EventFile(path, FileMode.Create, new(name, room, 0, 0, 0)).AtEndOfBody();
    }

    /// <summary>Goes on from a checkpoint, dropping whatever was written after it.</summary>
    public static EventFile Reopen(string path, FileRecord record)
    {
        if (record.BodyLength == 0)
            return new EventFile(path, FileMode.Create, record).AtEndOfBody();
        if (EventFormat.IsParquet(path))
            RequireRows(path, record);
        string present = File.Exists(path + Disk.Unfinished) ? path + Disk.Unfinished : path;
        ReadBody(present, record, _ => { });
        if (present == path)
            Disk.Writing(path, () => File.Move(path, path + Disk.Unfinished));
        return new EventFile(path, FileMode.Open, record).AtEndOfBody();
    }

    public static void RequireFinished(string path, FileRecord record)
    {
        long footer = Stored(path, EventFormat.For(path, null).Footer).Length;
        bool isWhole = EventFormat.IsParquet(path)
            ? IsFinishedParquet(path, record)
            : File.Exists(path) && new FileInfo(path).Length == record.HeaderLength + record.BodyLength + footer;
        if (!isWhole)
            throw Damaged(path);
    }

    public void Append(ReadOnlySpan<byte> block)
    {
        Write(block);
        Record = Record with
        {
            BodyLength = Record.BodyLength + block.Length,
            LastBlockLength = block.Length,
            Checksum = Crc(Record.Checksum, block),
        };
    }

    public void Flush() => Disk.Writing(path, () => stream.Flush(flushToDisk: true));

    public void Finish(byte[] header, ReadOnlySpan<byte> footer)
    {
        if (EventFormat.IsParquet(path))
        {
            FinishParquet(header);
            return;
        }

        byte[] packed = Stored(path, header);
        if (packed.Length != Record.HeaderLength)
            throw Damaged(path);
        Write(Stored(path, footer));
        stream.Position = 0;
        Write(packed);
        Flush();
        stream.Dispose();
        Disk.Writing(path, () => File.Move(path + Disk.Unfinished, path, overwrite: true));
    }

    public void Dispose() => stream.Dispose();

    private EventFile AtEndOfBody()
    {
        if (EventFormat.IsParquet(path) && stream.Length == 0)
            Write(ParquetFormat.RowsHeading);
        Disk.Writing(path, () => stream.SetLength(Record.HeaderLength + Record.BodyLength));
        stream.Position = stream.Length;
        return this;
    }

    /// <summary>A header or a footer, not compressed, so that the totals cannot change its length.</summary>
    private static byte[] Stored(string path, ReadOnlySpan<byte> text)
    {
        if (!EventFormat.IsGzipped(path))
            return text.ToArray();
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.NoCompression))
            gzip.Write(text);
        return packed.ToArray();
    }

    /// <summary>Hands over the body in pieces, and checks it against its checksum.</summary>
    private static void ReadBody(string path, FileRecord record, Action<ReadOnlySpan<byte>> take) =>
        Disk.Reading(path, () =>
        {
            if (!File.Exists(path) || new FileInfo(path).Length < record.HeaderLength + record.BodyLength)
                throw Damaged(path);
            using FileStream source = File.OpenRead(path);
            source.Position = record.HeaderLength;
            byte[] buffer = new byte[1 << 16];
            uint checksum = 0;
            for (long left = record.BodyLength; left > 0; left -= buffer.Length)
            {
                Span<byte> piece = buffer.AsSpan(0, (int)Math.Min(left, buffer.Length));
                source.ReadExactly(piece);
                checksum = Crc(checksum, piece);
                take(piece);
            }

            return checksum == record.Checksum ? checksum : throw Damaged(path);
        });

    private static uint Crc(uint checksum, ReadOnlySpan<byte> bytes)
    {
        checksum = ~checksum;
        foreach (ulong word in MemoryMarshal.Cast<byte, ulong>(bytes))
            checksum = BitOperations.Crc32C(checksum, word);
        foreach (byte rest in bytes[(bytes.Length & ~7)..])
            checksum = BitOperations.Crc32C(checksum, rest);
        return ~checksum;
    }

    private static EcsException Damaged(string path) =>
        new(
            $"The event file {path} is missing, cut short or changed since it was written. Restore it from a copy, "
                + "or run its script again without --resume."
        );

    private void Write(ReadOnlySpan<byte> bytes)
    {
        try
        {
            stream.Write(bytes);
        }
        catch (Exception problem) when (Disk.IsFailure(problem))
        {
            throw Disk.CannotWrite(path, problem);
        }
    }
}
