using System.IO.Compression;
using static System.FormattableString;

namespace EcsHybrid;

/// <summary>Opens a spectrum file, plain or gzipped, once it is known to be whole and within the size limit.</summary>
internal static class SpectrumBytes
{
    private static ReadOnlySpan<byte> EndMark => "the end of the last member"u8;

    public static Stream Open(string path, long limit)
    {
        if (Directory.Exists(path))
            throw new EcsException($"{path} is a folder. Name the spectrum file itself.");
        if (!File.Exists(path))
            throw new EcsException($"There is no spectrum file at '{path}'. Check the path.");
        FileStream file = File.OpenRead(path);
        try
        {
            if (!file.CanSeek)
                throw new EcsException($"{path} is a pipe. Name the spectrum file itself; it may be gzipped.");
            if (file.Length > limit)
                throw TooLarge(path, limit);
            bool isGzipped = (file.ReadByte(), file.ReadByte()) == (0x1F, 0x8B);
            if (isGzipped)
                RequireWhole(path, limit);
            file.Position = 0;
            return isGzipped ? new GZipStream(file, CompressionMode.Decompress) : file;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>
    /// GZipStream ends in silence where a file is cut short. It gets to a member that we append only if the file's own
    /// are whole.
    /// </summary>
    private static void RequireWhole(string path, long limit)
    {
        using var mark = new MemoryStream();
        using (var packer = new GZipStream(mark, CompressionMode.Compress, leaveOpen: true))
            packer.Write(EndMark);
        mark.Position = 0;
        using var text = new GZipStream(new FileAndTail(path, mark), CompressionMode.Decompress);

        // The buffer starts with the last bytes so far.
        byte[] buffer = new byte[1 << 16];
        (int kept, long length, long lines) = (EndMark.Length, 0, 0);
        try
        {
            for (int count; (count = text.Read(buffer.AsSpan(kept))) > 0;)
            {
                if ((length += count) > limit + kept)
                    throw TooLarge(path, limit);
                lines += buffer.AsSpan(kept, count).Count((byte)'\n');
                buffer.AsSpan(count, kept).CopyTo(buffer);
            }
        }
        catch (InvalidDataException)
        {
            buffer[0] = 0;
        }

        if (!buffer.AsSpan().StartsWith(EndMark))
            throw new EcsException(
                Invariant($"{path}, near line {lines + 1}: the gzip data are cut short or damaged. Copy it again."));
    }

    private static EcsException TooLarge(string path, long limit) =>
        new(
            Invariant($"{path} holds over {limit:N0} bytes of text, the limit for a spectrum. Keep only a part of ")
                + "GuineaPig's shuffled lines, or only their first two columns.");

    private sealed class FileAndTail(string path, Stream tail)
        : FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read)
    {
        public override int Read(byte[] buffer, int offset, int count) =>
            base.Read(buffer, offset, count) is > 0 and int read ? read : tail.Read(buffer, offset, count);
    }
}
