using System.Text;

namespace EcsHybrid;

/// <summary>Writes <see cref="PythiaSettings"/> beside a Les Houches file, and nothing beside another.</summary>
internal static class PythiaFile
{
    /// <summary>Outside an output folder: see <see cref="Disk.MakeRoom"/>.</summary>
    public static void MakeRoom(string eventFile)
    {
        if (PythiaSettings.GoWith(eventFile))
            Disk.MakeRoom(eventFile + PythiaSettings.Ending);
    }

    public static void Write(string eventFile, EventFileInfo info, long events)
    {
        if (PythiaSettings.GoWith(eventFile))
            Save(eventFile, PythiaSettings.Text(eventFile, info, events));
    }

    /// <summary>For a merged file, from those of its first part. Versions up to 1.2 wrote none.</summary>
    public static void Join(string eventFile, string firstPart, long events)
    {
        string source = firstPart + PythiaSettings.Ending;
        if (PythiaSettings.GoWith(eventFile) && File.Exists(source))
            Save(eventFile, PythiaSettings.Restate(Disk.Reading(source, () => File.ReadAllText(source)), events));
    }

    private static void Save(string eventFile, string text) =>
        Disk.WriteAtomically(eventFile + PythiaSettings.Ending, stream => stream.Write(Encoding.UTF8.GetBytes(text)));
}
