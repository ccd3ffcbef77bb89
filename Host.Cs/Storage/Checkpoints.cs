using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static System.FormattableString;

namespace EcsHybrid;

/// <summary>
/// One run as far as it has got. The sampler is not in it: adaptation is repeatable, and is done again.
/// </summary>
/// <param name="Origin">The program and the script.</param>
/// <param name="Processor">The kind of CPU, on which the last bits depend.</param>
/// <param name="Run">The sums, and how much of each event file they cover.</param>
internal sealed record Checkpoint(Origin Origin, string Processor, RunRecord Run)
{
    /// <summary>Another version draws and weighs its trials otherwise, so none may be added to them.</summary>
    public bool IsOfThisVersion() => Run.Plan.Version() == Product.Version;
}

/// <summary>The checkpoints of an output folder: one file for each run of the script, in their order.</summary>
internal sealed class Checkpoints(string outputFolder, Origin origin)
{
    public const string FolderName = "checkpoint";

    private const string Afresh = "leave out --resume to start afresh, which moves the earlier results aside";

    private readonly string folder = Path.Combine(outputFolder, FolderName);

    public static StoredFile<Checkpoint> Format { get; } =
        new(
            "checkpoint",
            2,
            StoredJson.Default.Checkpoint,
            StoredConsistency.Holds,
            checkpoint => [checkpoint.Run],
            $"Delete it to generate that run again, or {Afresh}.");

    private static string Processor { get; } =
        Invariant(
            $"{RuntimeInformation.ProcessArchitecture} with {(Vector512.IsHardwareAccelerated ? 8 : Vector<double>.Count)} lanes"
        );

    /// <summary>Whether there is any checkpoint. Refuses those of another script or command.</summary>
    public bool CanResume()
    {
        string[] paths = Directory.Exists(folder)
            ? Disk.Reading(folder, () => Directory.GetFiles(folder, "run-*.json"))
            : [];
        foreach (string path in paths.Order(StringComparer.Ordinal))
            Refuse([.. Format.Read(path).Origin.Changes(origin)]);
        return paths.Length > 0;
    }

    /// <summary>The checkpoint of a run, if it has one. Refuses one of other settings.</summary>
    public Checkpoint? Load(int runIndex, RunPlan wanted)
    {
        if (!File.Exists(PathOf(runIndex)))
            return null;
        Checkpoint saved = Format.Read(PathOf(runIndex));
        RunPlan plan = saved.Run.Plan;
        bool Counts(Setting setting) => saved.IsOfThisVersion() || !DependsOnVersion(setting.Key);
        Refuse(Setting.Changes(plan.Identity().Where(Counts), wanted.Identity().Where(Counts)));
        if (!saved.IsOfThisVersion() && saved.Run.Tally.Trials == 0)
            return null;
        Terminal.Note(
            !saved.IsOfThisVersion()
                ? $"'{plan.Name}' is taken from its checkpoint, as EcsHybrid {plan.Version()} made it."
            : saved.Run.Complete ? $"'{plan.Name}' is taken from its checkpoint."
            : Invariant($"'{plan.Name}' goes on from trial {saved.Run.Tally.Trials}."));
        return saved;
    }

    public void Save(int runIndex, RunRecord run)
    {
        Disk.Writing(folder, () => Directory.CreateDirectory(folder));
        Format.Write(PathOf(runIndex), new(origin, Processor, run));
    }

    /// <summary>
    /// On another kind of CPU the sampler differs in its last bits. The result is as valid, so the run goes on.
    /// </summary>
    public static void RequireSameSampler(Checkpoint saved, string fingerprint, double[] lambdas)
    {
        const string why = ", although the script is the same (does it depend on a file, the clock or the environment?)";
        string[] changes = LambdaFingerprints.Changes(saved.Run.Plan, saved.Run.Lambdas, lambdas);
        Refuse([.. changes.Select(change => change + why)]);
        if (saved.Processor != Processor)
            Terminal.Warn(
                $"The checkpoint is from {saved.Processor}, and this is {Processor}. The result will be valid, but "
                    + "not the bits of an unbroken run."
            );
        else if (saved.Run.Adaptation != fingerprint)
            Refuse([LambdaFingerprints.Cuts + why]);
    }

    /// <summary>
    /// The settings that one script gives otherwise under another version: new ones, and moved defaults.
    /// </summary>
    private static bool DependsOnVersion(string key) =>
        key.Split('(')[0]
            is "Version"
                or nameof(Parameters.Conventions)
                or nameof(Parameters.YukawaMass)
                or SettingKeys.Normalisation
                or SettingKeys.Orientation
                or SettingKeys.MaxEnergyLoss
                or SettingKeys.Vary;

    private static void Refuse(string[] changes)
    {
        if (changes.Length > 0)
            throw new EcsException(
                $"Cannot resume, since the checkpoint differs from this command in: {Require.Some(changes, 8)}. "
                    + $"Undo the change, or {Afresh}."
            );
    }

    private string PathOf(int runIndex) => Path.Combine(folder, Invariant($"run-{runIndex + 1:D4}.json"));
}
