using System.Security.Cryptography;
using System.Text;

namespace EcsHybrid.Cli.Scripting;

/// <summary>
/// Keeps compiled scripts, one file for each script's path. An entry serves only if our build, the script and
/// every file that it loads or references are unchanged. Anything else, a damaged entry too, is a miss.
/// </summary>
internal sealed class ScriptCache(string folder)
{
    private const int FormatVersion = 1;
    private const string Extension = ".ecs-script";
    private static readonly TimeSpan Lifetime = TimeSpan.FromDays(30);

    public static ScriptCache Default => new(UserFolders.Cache);

    // A deterministic build's module id is a hash of its content.
    private static string Build =>
        string.Join(
            ' ',
            FormatVersion,
            Environment.Version,
            typeof(ScriptCache).Module.ModuleVersionId,
            typeof(EcsException).Module.ModuleVersionId,
            typeof(FourMomentum).Module.ModuleVersionId
        );

    public CompiledScript? Find(ScriptSource script)
    {
        try
        {
            var path = EntryOf(script);
            return File.Exists(path) ? Parse(File.ReadAllBytes(path), script) : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or EcsException)
        {
            return null;
        }
    }

    /// <summary>Stores an entry atomically, since a cluster's jobs all start at once. False if it cannot.</summary>
    public bool TryStore(CompiledScript compiled)
    {
        try
        {
            Directory.CreateDirectory(folder);
            var body = Serialise(compiled);
            var draft = Path.Combine(folder, Path.GetRandomFileName() + Extension);
            File.WriteAllBytes(draft, [.. SHA256.HashData(body), .. body]);
            File.Move(draft, EntryOf(compiled.Sources[0]), overwrite: true);
            foreach (var entry in Directory.EnumerateFiles(folder, "*" + Extension))
            {
                if (File.GetLastWriteTimeUtc(entry) < DateTime.UtcNow - Lifetime)
                    File.Delete(entry);
            }
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    private string EntryOf(ScriptSource script) =>
        Path.Combine(folder, Hash(Encoding.UTF8.GetBytes(script.Path))[..32] + Extension);

    private static string Hash(byte[] bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));

    private static byte[] Serialise(CompiledScript compiled)
    {
        using var body = new MemoryStream();
        using var writer = new BinaryWriter(body);
        void WriteFiles(IReadOnlyCollection<(string Path, string Content)> files)
        {
            writer.Write(files.Count);
            foreach (var (path, content) in files)
            {
                writer.Write(path);
                writer.Write(content);
            }
        }

        writer.Write(Build);
        WriteFiles([.. compiled.Sources.Select(source => (source.Path, source.Text))]);
        WriteFiles([.. compiled.References.Select(path => (path, Hash(File.ReadAllBytes(path))))]);
        writer.Write(compiled.Warnings);
        writer.Write(compiled.Image);
        return body.ToArray();
    }

    private static CompiledScript? Parse(byte[] entry, ScriptSource script)
    {
        const int Start = SHA256.HashSizeInBytes;
        if (entry.Length < Start || !entry.AsSpan(0, Start).SequenceEqual(SHA256.HashData(entry.AsSpan(Start))))
            return null;
        using var reader = new BinaryReader(new MemoryStream(entry, Start, entry.Length - Start));
        if (reader.ReadString() != Build)
            return null;

        List<ScriptSource> sources = [];
        for (var count = reader.ReadInt32(); sources.Count < count;)
        {
            var path = reader.ReadString();
            sources.Add(sources.Count == 0 ? script : ScriptSource.Read(path));
            if (sources[^1].Text != reader.ReadString())
                return null;
        }
        List<string> references = [];
        for (var count = reader.ReadInt32(); references.Count < count;)
        {
            references.Add(reader.ReadString());
            if (Hash(File.ReadAllBytes(references[^1])) != reader.ReadString())
                return null;
        }
        return new CompiledScript(sources, references, reader.ReadString(), reader.ReadBytes(entry.Length));
    }
}
