using System.Buffers;
using System.Security.Cryptography;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using static System.FormattableString;

namespace EcsHybrid;

/// <summary>
/// The JSON envelope of results and checkpoints: the format's name, its version, and the content with a checksum. The
/// checksum is the SHA-256 of the content without white space.
/// </summary>
/// <param name="kind">What the file is, in a word.</param>
/// <param name="version">The newest version, which is the one written.</param>
/// <param name="type">How its content is serialised.</param>
/// <param name="isConsistent">Whether the content's parts fit together, in the version found.</param>
/// <param name="runs">The content's runs, which are brought up to date.</param>
/// <param name="remedy">What to do about a damaged one.</param>
internal sealed class StoredFile<T>(
    string kind,
    int version,
    JsonTypeInfo<T> type,
    Func<T, int, bool> isConsistent,
    Func<T, RunRecord[]> runs,
    string remedy)
{
    private string Format => $"EcsHybrid {kind}";

    public void Write(string path, T content)
    {
        using JsonDocument document = JsonSerializer.SerializeToDocument(content, type);
        Disk.WriteAtomically(path, stream =>
        {
            using (
                var json = new Utf8JsonWriter(
                    stream,
                    new()
                    {
                        Indented = true,
                        NewLine = "\n",
                        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
                    }))
            {
                json.WriteStartObject();
                json.WriteString("format", Format);
                json.WriteNumber("version", version);
                json.WriteString("checksum", StoredJson.Checksum(document.RootElement));
                json.WritePropertyName("content");
                document.WriteTo(json);
                json.WriteEndObject();
            }

            stream.WriteByte((byte)'\n');
        });
    }

    public T Read(string path) =>
        Parse(
            path,
            Disk.Reading(path, () =>
                new FileInfo(path).Length <= Limits.StoredBytes
                    ? File.ReadAllBytes(path)
                    : throw Damaged(path, Invariant($"it is larger than {Limits.StoredBytes >> 20} MB"))));

    public T Parse(string path, ReadOnlyMemory<byte> bytes)
    {
        try
        {
            using JsonDocument document = JsonDocument.Parse(bytes);
            JsonElement root = document.RootElement;
            if (!root.TryGetProperty("format", out JsonElement format) || !format.ValueEquals(Format))
                throw new EcsException($"{path} is not an {Format}. {remedy}");
            if (root.GetProperty("version").GetInt32() is int found && found > version)
                throw new EcsException(
                    Invariant(
                        $"{path} is a {kind} of version {found}, from a newer EcsHybrid; this one reads up to version {version}. Use the newer program."
                    ));
            JsonElement content = root.GetProperty("content");
            if (found < 1 || !root.GetProperty("checksum").ValueEquals(StoredJson.Checksum(content)))
                throw Damaged(path, "its checksum does not match");
            if (content.Deserialize(type) is not T value || !isConsistent(value, found))
                throw Damaged(path, "its parts do not fit together");
            Array.ForEach(runs(value), run => Migration.Upgrade(run, found));
            return value;
        }
        catch (Exception problem)
            when (problem
                    is JsonException
                        or InvalidOperationException
                        or KeyNotFoundException
                        or FormatException
                        or InvalidDataException
                        or IOException
                        or ArgumentException)
        {
            throw Damaged(path, "it is cut short or is not the JSON that it should be");
        }
    }

    private EcsException Damaged(string path, string how) => new($"The {kind} {path} is damaged: {how}. {remedy}");
}

[JsonSourceGenerationOptions(
    GenerationMode = JsonSourceGenerationMode.Metadata,
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    UseStringEnumConverter = true,
    NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(StoredResult))]
[JsonSerializable(typeof(Checkpoint))]
internal sealed partial class StoredJson : JsonSerializerContext
{
    public static string Checksum(JsonElement content)
    {
        var compact = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(compact))
            content.WriteTo(json);
        return Convert.ToHexStringLower(SHA256.HashData(compact.WrittenSpan));
    }
}
