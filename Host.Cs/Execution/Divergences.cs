using EcsHybrid.Physics;
using static System.FormattableString;

namespace EcsHybrid;

/// <summary>
/// Refuses a run whose cuts let a trial into a region where σ is infinite. The untrained channels send a tenth of their
/// trials there, so the refusal comes at once.
/// </summary>
internal sealed class Divergences(Setup setup, Filter[] cuts)
{
    /// <summary>The softest photon that a cut may keep, over √s.</summary>
    private const double LeastEnergy = 1e-8;

    /// <summary>The smallest |t|/s′ of elastic scattering that a cut may keep: an angle of 2 µrad.</summary>
    private const double LeastTransfer = 1e-12;

    /// <summary>Beyond this loss the boost can take a lepton of that transfer to a visible angle.</summary>
    private const double LargestLoss = 0.99;

    /// <summary>
    /// Under a coherent Compton event lies a Born whose beams have a velocity of at least M²(eγ)/2s. It is sampled down
    /// to half of this.
    /// </summary>
    private const double LeastVelocity = BeamGain.LastShare;

    private readonly double leastEnergy = LeastEnergy * setup.SqrtS;
    private readonly bool[] hasPhoton = [.. setup.States.Select(state => state[^1] == Particle.Photon)];

    private readonly bool[] scatters =
    [
        .. setup.Processes(setup.Model).Select(process =>
            process.IsElastic
            && Graphs.all(process)
                .Any(graph => graph.Any(line => line is { IsSpacelike: true, Code: Particle.Photon }))),
    ];

    /// <summary>For a trial that has passed the cuts.</summary>
    public void Check(Trial trial, EventCursor cursor)
    {
        if (hasPhoton[trial.State] && trial.Rest(trial.LegCount - 1).E < leastEnergy)
            throw new EcsException(
                Invariant($"The cuts let the photon of '{cursor.Table.Name}' go soft, below {leastEnergy:G2} GeV, ")
                    + "where σ diverges. Ask for a least energy, as in run.Cut(e => e[\"a\"].E > 1). A selection "
                    + "comes too late for that.");
        if (scatters[trial.State] && IsUndeflected(trial))
            RefuseScattering(trial, cursor);
        if (scatters[trial.State] && setup.IsCoherent && trial.Hard(0).P < LeastVelocity * setup.ElectronMass)
            throw new EcsException(
                "The cuts let a lepton of 'e- e+' radiate a photon so close to its beam that Isr.Coherent cannot reach "
                    + "all of that rate. Ask for a lepton at a wider angle, or use the state 'e- e+ a' with Isr.None.");
    }

    private static bool IsUndeflected(Trial trial)
    {
        FourMomentum beam = trial.Hard(0);
        return -(beam - trial.Hard(Legs.FirstFinal)).MassSquared < LeastTransfer * 4 * beam.E * beam.E
            && trial.EnergyLoss < LargestLoss;
    }

    private void RefuseScattering(Trial trial, EventCursor cursor)
    {
        if (setup.Isr != Isr.Yfs || KickProbe.PassesUnkicked(cuts, trial, cursor))
            throw new EcsException(
                "The cuts let 'e- e+' scatter by less than 2 µrad, where σ diverges. Ask for a least angle, as in "
                    + "run.Cut(e => e[\"e-\"].Theta > 0.02). For a photon beside unseen leptons, use the state "
                    + "'e- e+ a'.");
        if (!setup.RecoilsByLine)
            throw new EcsException(
                $"With Orientation.{setup.Orientation} a photon can kick an unscattered lepton of 'e- e+' through "
                    + "the cuts, and σ diverges. Set Orientation = Orientation.EachLine.");
    }
}
