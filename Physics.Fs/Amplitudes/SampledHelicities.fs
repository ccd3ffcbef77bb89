namespace EcsHybrid.Physics

/// The legs whose two helicities are not summed, but superposed with a random sign: |A₊ ± A₋|² has the mean
/// |A₊|² + |A₋|². Each halves the work. Where one amplitude is far the larger the sign hardly matters, and it never does
/// more than double the square.
type internal SampledHelicities =
    {
        Legs: int
        /// The mean helicity of the beam among them.
        Polarisation: float
    }

    /// The factors on a leg's helicities + and −.
    member sampled.Factors(leg: int) : float * float =
        if leg < Legs.FirstFinal then
            sqrt ((1.0 + sampled.Polarisation) / 2.0), sqrt ((1.0 - sampled.Polarisation) / 2.0)
        else
            1.0, 1.0

module internal SampledHelicities =
    /// The random number of a trial that gives the sign of leg 0.
    [<Literal>]
    let FirstDraw: int = 0x1600

    let none: SampledHelicities = { Legs = 0; Polarisation = 0.0 }

    /// The largest mass of a sampled leg, over √s.
    let private heaviest: float = 0.025

    /// A massless right-handed fermion keeps its flavour, so the other legs of a flavour fix the helicity of its last.
    /// That one is sampled. A forward electron does flip, and so do the pairs of two-photon states, which lie near
    /// threshold. Two fermions have too few helicities to gain.
    let choose (sqrtS: float) (polarisations: float * float) (p: Process) : SampledHelicities =
        let isFinal (code: int) : bool = Array.contains code p.State

        if p.HasOnePair || isFinal Particle.Electron && isFinal -Particle.Electron then
            none
        else
            let beam = if isFinal -Particle.Electron then 0 else 1

            let finals =
                Legs.members (p.Fermions - Legs.Beams)
                |> List.distinctBy (fun leg -> abs p.Codes[leg])
                |> List.filter (fun leg -> Particle.helicities p.Codes[leg] = 2 && p.Masses[leg] < heaviest * sqrtS)
                |> List.filter (fun leg -> abs p.Codes[leg] <> Particle.Electron)

            {
                Legs = List.sumBy Legs.only (beam :: finals)
                Polarisation = if beam = 0 then fst polarisations else snd polarisations
            }
