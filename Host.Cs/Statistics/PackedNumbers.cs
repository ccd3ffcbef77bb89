using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace EcsHybrid;

/// <summary>Long arrays of sums in JSON: little-endian doubles, through zlib, in base64.</summary>
internal sealed class PackedNumbers : JsonConverter<double[]>
{
    public override double[] Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        if (reader.TokenType != JsonTokenType.String || !reader.TryGetBytesFromBase64(out byte[]? packed))
            throw new JsonException("Sums must be base64 text.");
        using var source = new ZLibStream(new MemoryStream(packed), CompressionMode.Decompress);
        using var bytes = new MemoryStream();
        byte[] buffer = new byte[1 << 14];
        for (int read; (read = source.Read(buffer)) > 0;)
        {
            if (bytes.Length + read > (long)Limits.Sums * sizeof(double))
                throw new JsonException("There are more sums than a run can have.");
            bytes.Write(buffer, 0, read);
        }

        return MemoryMarshal.Cast<byte, double>(bytes.GetBuffer().AsSpan(0, (int)bytes.Length)).ToArray();
    }

    public override void Write(Utf8JsonWriter writer, double[] value, JsonSerializerOptions options)
    {
        using var packed = new MemoryStream();
        using (var target = new ZLibStream(packed, CompressionLevel.Fastest, leaveOpen: true))
            target.Write(MemoryMarshal.AsBytes(value.AsSpan()));
        writer.WriteBase64StringValue(packed.GetBuffer().AsSpan(0, (int)packed.Length));
    }
}
