using System.Globalization;
using System.Text;
using static System.FormattableString;

namespace EcsHybrid;

/// <summary>
/// A cursor on the lines of a spectrum file that are not empty, in any encoding and with any line ends. It holds only a
/// small part of the file.
/// </summary>
internal sealed class SpectrumLines : IDisposable
{
    private const int LongestLine = 1 << 15;

    private readonly string path;
    private readonly StreamReader reader;
    private readonly char[] buffer = new char[2 * LongestLine];
    private int start,
        length,
        next,
        filled;
    private bool afterReturn;

    public SpectrumLines(string path, long limit)
    {
        this.path = path;
        var bytes = new BufferedStream(SpectrumBytes.Open(path, limit), 1 << 16);
        byte[] first = new byte[4];
        int count = bytes.ReadAtLeast(first, first.Length, throwOnEndOfStream: false);
        Encoding encoding = Encodings.Marked(first.AsSpan(0, count)) ?? Encoding.UTF8;

        // Four bytes are whole characters in UTF-16 and UTF-32. In UTF-8 a character cut in two is in a comment.
        filled = encoding.GetChars(first.AsSpan(0, count), buffer);
        next = buffer[0] == Encodings.ByteOrderMark ? 1 : 0;
        reader = new StreamReader(bytes, encoding, detectEncodingFromByteOrderMarks: false, 1 << 16);
    }

    /// <summary>From 1.</summary>
    public int Number { get; private set; }

    /// <summary>Whether the line has its line end.</summary>
    public bool IsEnded { get; private set; }

    /// <summary>Without the white space around it.</summary>
    public ReadOnlySpan<char> Text => buffer.AsSpan(start, length).TrimEnd(Encodings.DosEndOfFile).Trim();

    public bool StartsWithNumber
    {
        get
        {
            ReadOnlySpan<char> rest = Text;
            return TryParse(TakeField(ref rest), out _);
        }
    }

    /// <summary>Takes the first field off a text. It is empty if there is none.</summary>
    public static ReadOnlySpan<char> TakeField(scoped ref ReadOnlySpan<char> text)
    {
        text = text.TrimStart();
        int end = text.IndexOfAny(' ', '\t', '\u00A0') is >= 0 and int blank ? blank : text.Length;
        ReadOnlySpan<char> field = text[..end];
        text = text[end..];
        return field;
    }

    public bool MoveNext()
    {
        while (MoveToAnyLine())
        {
            if (!Text.IsEmpty)
                return true;
        }

        return false;
    }

    /// <summary>Takes a finite number off the start of a text.</summary>
    public double TakeNumber(ref ReadOnlySpan<char> text, string meaning)
    {
        ReadOnlySpan<char> field = TakeField(ref text);
        if (TryParse(field, out double value))
            return value;
        throw Error(
            field.IsEmpty
                ? $"{meaning} is missing. Is the file cut short?"
                : $"'{Quote(field)}' is not a number, and should be {meaning}."
                    + (field.ContainsAny(',', ';') ? " Write decimal points, and blanks between the numbers." : ""));
    }

    public static string Quote(ReadOnlySpan<char> text) => Markup.Printable(Require.Shorten(text.ToString()));

    public EcsException Error(string cause) => Error(path, Math.Max(1, Number), cause);

    public static EcsException Error(string path, int line, string cause) =>
        new(Invariant($"{path}, line {line}: {cause}"));

    public void Dispose() => reader.Dispose();

    private static bool TryParse(ReadOnlySpan<char> field, out double value) =>
        (double.TryParse(field, NumberStyles.Float, CultureInfo.InvariantCulture, out value)
            || double.TryParse(WithLetterE(field), NumberStyles.Float, CultureInfo.InvariantCulture, out value))
        && double.IsFinite(value);

    /// <summary>Fortran writes D for E, and no letter before an exponent of three digits.</summary>
    private static string WithLetterE(ReadOnlySpan<char> field) =>
        field is [.., >= '0' and <= '9', '-' or '+', _, _, _]
            ? $"{field[..^4]}E{field[^4..]}"
            : field.ToString().Replace('D', 'E').Replace('d', 'E');

    private bool MoveToAnyLine()
    {
        if (filled - next <= LongestLine)
        {
            buffer.AsSpan(next, filled - next).CopyTo(buffer);
            (filled, next) = (filled - next, 0);
            filled += reader.ReadBlock(buffer.AsSpan(filled));
        }

        if (afterReturn && next < filled && buffer[next] == '\n')
            next++;
        if (next == filled)
            return false;
        Number++;
        int end = buffer.AsSpan(next, filled - next).IndexOfAny('\n', '\r');
        (start, length, IsEnded) = (next, end < 0 ? filled - next : end, end >= 0);
        if (length >= LongestLine || buffer.AsSpan(start, length).Contains('\0'))
            throw Error("this is no line of text. A spectrum is a CIRCE2 or GuineaPig text file, plain or gzipped.");
        afterReturn = IsEnded && buffer[start + length] == '\r';
        next += length + (IsEnded ? 1 : 0);
        return true;
    }
}
