using System.Text;

namespace EcsHybrid;

/// <summary>What the first bytes of a text file say of its encoding.</summary>
internal static class Encodings
{
    public const char ByteOrderMark = '\uFEFF',
        DosEndOfFile = '\u001A';

    /// <summary>Follows a byte-order mark. Without one, zero bytes tell UTF-16. Null if there is no sign.</summary>
    public static Encoding? Marked(ReadOnlySpan<byte> start) =>
        start switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            _ => null,
        };
}
