using EcsHybrid.Physics;
using static System.FormattableString;

namespace EcsHybrid;

// Settings that cannot do what they say. Those that contradict another are refused, and the rest get a warning.
public sealed partial class Run
{
    private const string NeedsYfs = "Isr = Isr.Yfs";

    /// <summary>Refuses a setting that was changed although another leaves it without effect.</summary>
    private void CheckConflicts()
    {
        bool yfs = Isr == Isr.Yfs;
        if (IsCoherent)
            CheckCoherent();
        if ((yfs || IsCoherent) && states.FirstOrDefault(state => state.Contains(Particle.Photon)) is int[] withPhoton)
            throw new EcsException(
                $"The photon of '{StateParser.Name(withPhoton)}' is at tree level, and "
                    + $"{(yfs ? "YFS" : "coherent")} radiation on top of it "
                    + "would count it twice. Set Isr = Isr.None, or leave it out of the state and cut on e.Photons.");
        if (polynomial is not null && states.FirstOrDefault(IsQuartic) is int[] quartic)
            throw new EcsException(
                $"Graphs of '{StateParser.Name(quartic)}' have two anomalous vertices, so its rate is no quadratic "
                    + "Polynomial. Use run.Vary(name, couplings) for each point.");
        (bool Conflict, string Setting, string Needs)[] rules =
        [
            (
                InfraredCut != DefaultInfraredCut && !yfs && !IsCoherent,
                nameof(InfraredCut),
                NeedsYfs + " or Isr.Coherent"),
            (ResidualOrder != DefaultOrder && !yfs, nameof(ResidualOrder), NeedsYfs),
            (Orientation is Orientation.KeepBothTransfers or Orientation.Plain && !yfs, nameof(Orientation), NeedsYfs),
            (
                FollowsPaper && Normalisation != Normalisation.HalfEpsilon && !(yfs && Screening),
                nameof(Normalisation),
                NeedsYfs + " and Screening = true"),
            (
                MaxEnergyLoss is not (PaperEnergyLoss or 1) && Isr == Isr.None,
                nameof(MaxEnergyLoss),
                "radiation, which Isr.None switches off"),
            (
                ScreeningCone != DefaultCone && !RunningAlpha && !UsesCone,
                nameof(ScreeningCone),
                "screened radiation"),
            (
                OverweightTolerance != DefaultTolerance && EventWeights == EventWeights.Weighted,
                nameof(OverweightTolerance),
                "unweighted events"),
        ];
        foreach ((_, string setting, string needs) in rules.Where(rule => rule.Conflict))
            throw new EcsException(
                $"{setting} is set, but would have no effect: it needs {needs}. Leave it at its default, or change "
                    + "the other setting."
            );
        if (yfs && InfraredCut >= MaxEnergyLoss)
            throw new EcsException(
                Invariant($"InfraredCut ({InfraredCut}) must lie below MaxEnergyLoss ({MaxEnergyLoss}). Lower it."));
    }

    private void CheckCoherent()
    {
        (bool IsSet, string Setting)[] ofPaper =
        [
            (!Screening, nameof(Screening)),
            (normalisation is not null, nameof(Normalisation)),
            (orientation is not null, nameof(Orientation)),
            (ScreeningCone != DefaultCone, nameof(ScreeningCone)),
            (ResidualOrder != DefaultOrder, nameof(ResidualOrder)),
            (MaxEnergyLoss != 1, nameof(MaxEnergyLoss)),
        ];
        foreach ((_, string setting) in ofPaper.Where(rule => rule.IsSet))
            throw new EcsException(
                $"{setting} belongs to the paper's method, and Isr.Coherent has no such choice. Leave it unset"
                    + (setting == nameof(MaxEnergyLoss) ? " and cut on the final particles" : "")
                    + ", or use Isr.Yfs.");
        foreach ((string name, _) in variations.Where(variation => Weight.OfCoherent.Contains(variation.Name)))
            throw new EcsException($"Isr.Coherent has a weight '{name}' of its own. Give the variation another name.");
    }

    /// <summary>A W pair from a triple gauge vertex can radiate the photon from another.</summary>
    private static bool IsQuartic(int[] state) =>
        state is [_, _, _, _, Particle.Photon]
        && Graphs.all(new Process(Electroweak.lep2, true, state))
            .Any(graph => graph.Count(line => Math.Abs(line.Code) == Particle.W) > 2);

    private bool UsesCone =>
        (Screening && Isr != Isr.None)
        || (Isr == Isr.Yfs && Orientation is Orientation.KeepBothTransfers or Orientation.EachLine)
        || (RunningAlpha && FollowsPaper);

    /// <summary>The changed settings that this run's states and switches leave without effect.</summary>
    private IEnumerable<string> IdleSettings(Setup setup)
    {
        var usual = new Run(StateParser.Name(states[0]), Beams) { Parameters = Parameters };
        bool yfs = Isr == Isr.Yfs,
            hasLine = HasLine(setup.States),
            hasBoth = setup.States.Any(state =>
                state is [Particle.Electron, _, _, ..] && state.Contains(-Particle.Electron));
        bool IsPlainlyKept(Orientation way) =>
            way == Orientation.KeepSmallestTransfer || (way == Orientation.KeepBothTransfers && !hasBoth);
        const string line = "a final electron or positron";
        (bool Idle, string Setting, string Needs)[] rules =
        [
            (
                Normalisation != usual.Normalisation && !(yfs && Screening && hasLine),
                nameof(Normalisation),
                $"screened YFS radiation and {line}"),
            (
                Orientation != usual.Orientation
                    && (!yfs || (IsPlainlyKept(Orientation) && IsPlainlyKept(usual.Orientation))),
                nameof(Orientation),
                $"{NeedsYfs} and the final leptons that it speaks of"),
            (MaxEnergyLoss != usual.MaxEnergyLoss && Isr == Isr.None, nameof(MaxEnergyLoss), "radiation"),
            (
                Math.Abs(ScreeningCone - DefaultCone) > 1e-12 && !(UsesCone && hasLine),
                nameof(ScreeningCone),
                $"screened radiation and {line}"),
        ];
        return rules
            .Where(rule => rule.Idle)
            .Select(rule => $"{rule.Setting} is set, but has no effect: it needs {rule.Needs}.");
    }

    private string[] IdleVertex(Goal goal) =>
        Beams.VertexSpread != default && goal.Files.Length == 0
            ? ["VertexSpread is set, but has no effect: it needs an event file."]
            : [];

    private static bool HasLine(int[][] open) =>
        open.Any(state => state.Any(code => Math.Abs(code) == Particle.Electron));
}
