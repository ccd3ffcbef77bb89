using System.Buffers.Text;

namespace EcsHybrid;

/// <summary>Appends text and numbers to a buffer that is known to be large enough.</summary>
internal ref struct Utf8Text(Span<byte> buffer)
{
    private readonly Span<byte> buffer = buffer;

    public int Length { get; private set; }

    public void Add(scoped ReadOnlySpan<byte> text)
    {
        text.CopyTo(buffer[Length..]);
        Length += text.Length;
    }

    public void Add(long value)
    {
        if (!Utf8Formatter.TryFormat(value, buffer[Length..], out var written))
            throw new InvalidOperationException("The buffer of an event is too small.");
        Length += written;
    }

    public void Add(double value)
    {
        Digits.Write(value, buffer[Length..]);
        Length += Digits.Width;
    }

    /// <summary>Each number after a space.</summary>
    public void Fields(params scoped ReadOnlySpan<int> values)
    {
        foreach (var value in values)
        {
            buffer[Length++] = (byte)' ';
            Add(value);
        }
    }

    /// <summary>Each number after a space.</summary>
    public void Fields(params scoped ReadOnlySpan<double> values)
    {
        foreach (var value in values)
        {
            buffer[Length++] = (byte)' ';
            Add(value);
        }
    }

    /// <summary>A momentum in the order of both event formats.</summary>
    public void Fields(FourMomentum p) => Fields(p.Px, p.Py, p.Pz, p.E, p.Mass);

    public void EndLine() => buffer[Length++] = (byte)'\n';
}
