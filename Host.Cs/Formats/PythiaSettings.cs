using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using static System.FormattableString;

namespace EcsHybrid;

/// <summary>The settings with which Pythia 8 showers one Les Houches file. They stand beside it.</summary>
internal static partial class PythiaSettings
{
    public const string Ending = ".cmnd";

    public static bool GoWith(string eventFile) => EventFormat.For(eventFile, null) is LhefFormat;

    /// <summary>The warning about a name that Pythia's parser of settings would take apart, if it is one.</summary>
    public static string? NameWarning(string eventFile) =>
        GoWith(eventFile) && Path.GetFileName(eventFile) is var name && NotInAWord().IsMatch(name)
            ? $"Pythia's settings cannot name the file '{name}', since they take no blank, =, {{ or 'force' in a name. "
                + "Rename it, or set Beams:LHEF with pythia.settings.word."
            : null;

    public static string Text(string eventFile, EventFileInfo info, long events)
    {
        string[] lines =
        [
            $"! Pythia 8 settings from EcsHybrid {info.Version}. Read them with pythia.readFile in this folder, or set",
            "! Beams:LHEF after them.",
            "Beams:frameType = 4",
            $"Beams:LHEF = {Path.GetFileName(eventFile)}",
            Count(events),
            "! Each job showers with random numbers of its own.",
            "Random:setSeed = on",
            Invariant($"Random:seed = {SeedOf(info)}"),
            .. OfBeams(info),
            .. OfRadiation(info),
            "",
            "! Each tau decays by its own helicity, which SPINUP gives in the detector's frame.",
            "TauDecays:externalMode = 0",
            "",
        ];
        return string.Join('\n', lines);
    }

    /// <summary>One job's settings, turned into those of the merged file.</summary>
    public static string Restate(string text, long events) => CountLine().Replace(text, Count(events));

    private static string Count(long events) => Invariant($"Main:numberOfEvents = {events}");

    [GeneratedRegex(@"^Main:numberOfEvents = \d+", RegexOptions.Multiline)]
    private static partial Regex CountLine();

    [GeneratedRegex(@"[\s={]|force")]
    private static partial Regex NotInAWord();

    /// <summary>The settings hold the seed and the job. Pythia's seeds go up to 900,000,000.</summary>
    private static ulong SeedOf(EventFileInfo info) =>
        1 + BinaryPrimitives.ReadUInt64LittleEndian(
            SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', info.Settings)))) % 900_000_000;

    private static IEnumerable<string> OfBeams(EventFileInfo info)
    {
        if (info.Beams.Varies || info.Beams.CrossingAngle != 0)
        {
            yield return "\n! An event's own beams are not the head-on, nominal ones that Pythia would hold it to.";
            yield return "LesHouches:matchInOut = off";
            yield return "Check:event = off";
        }

        if (info.VertexSpread is var (x, y, z, t) && info.VertexSpread != default)
        {
            yield return "\n! The file has no place for a vertex, so Pythia draws it. In mm.";
            yield return "Beams:allowVertexSpread = on";
            yield return Invariant($"Beams:sigmaVertexX = {x}\nBeams:sigmaVertexY = {y}\nBeams:sigmaVertexZ = {z}");
            yield return Invariant($"Beams:sigmaTime = {t}");
        }
    }

    private static string[] OfRadiation(EventFileInfo info) =>
        [
            "",
            info.Isr == Isr.None
                ? "! The run has no radiation from the beams, and Pythia cannot add it to fixed beams."
                : "! The beams have radiated.",
            "PDF:lepton = off",
            "PartonLevel:ISR = off",
            "TimeShower:allowBeamRecoil = off",
            "! A W radiates only through its daughters, and a photon that splits would be another final state.",
            "TimeShower:QEDshowerByOther = off",
            "TimeShower:QEDshowerByGamma = off",
            .. info.Isr == Isr.Coherent
                ? (string[])
                [
                    "! Leptons and quarks have radiated their photons too. Gluons are left to the shower.",
                    "TimeShower:QEDshowerByL = off",
                    "TimeShower:QEDshowerByQ = off",
                ]
                :
                [
                    "! Final-state radiation is left to the shower. Each event's scales keep an electron or positron",
                    "! within the screening cone of its beam from radiating.",
                    "TimeShower:QEDshowerByL = on",
                    "TimeShower:QEDshowerByQ = on",
                    "Beams:setProductionScalesFromLHEF = on",
                ],
        ];
}
