/// From the kernels' light-cone states of the final fermions to states of definite helicity: a Melosh rotation
/// (Phys. Rev. D9, 1095). A massless particle needs none.
module internal EcsHybrid.Physics.Helicity

open System.Numerics
open EcsHybrid

/// The weights of the two light-cone spinors in the one whose left half is the spinor of r, the light-like vector that
/// points against p where `frame` is at rest. That is u₊, or v₋ for a negative mass.
let private rotation (frame: FourMomentum) (p: FourMomentum) (mass: float) : Complex * Complex =
    let energy = p.Dot frame
    let large = energy + sqrt (max 0.0 (energy * energy - mass * mass))
    let rPlus, rMinus = large * frame.Plus - p.Plus, large * frame.Minus - p.Minus
    let rR, pL = Complex(large * frame.Px - p.Px, large * frame.Py - p.Py), Complex(p.Px, -p.Py)

    let first, second =
        if rPlus > rMinus then
            pL * rPlus - Complex.Conjugate rR * p.Plus, Complex(mass * rPlus, 0.0)
        else
            pL * rR - rMinus * p.Plus, mass * rR

    let norm = sqrt ((first * Complex.Conjugate first + second * Complex.Conjugate second).Real)
    // A fermion at rest has its spin along z.
    if norm > 0.0 then first / norm, second / norm else Complex.One, Complex.Zero

/// How far apart the two states of a leg stand among the amplitudes.
let private step (program: Program) (leg: int) : int =
    let mutable product = 1

    for later in leg + 1 .. program.Codes.Length - 1 do
        product <- product * Particle.helicities program.Codes[later]

    product

/// The helicity, ±1, of a final leg in one combination of them all.
let ofLeg (program: Program) (combination: int) (leg: int) : int =
    let code = program.Codes[leg]
    if Particle.isNeutrino code || combination &&& step program leg <> 0 then
        -(sign code)
    else
        sign code

/// |M|² of one combination, summed over colours.
let squared (program: Program) (amplitudes: Complex[][]) (combination: int) : float =
    let mutable sum = 0.0

    for a in 0 .. amplitudes.Length - 1 do
        for b in 0 .. amplitudes.Length - 1 do
            let product = amplitudes[a][combination] * Complex.Conjugate(amplitudes[b][combination])
            sum <- sum + program.ColourMatrix[a][b] * product.Real

    max 0.0 sum

/// Turns the amplitudes of IPoints.Amplitudes, in place, into those of helicities as they are seen where the unit
/// vector `frame` is at rest.
let rotate (program: Program) (momenta: int -> FourMomentum) (frame: FourMomentum) (amplitudes: Complex[][]) : unit =
    for leg in Legs.FirstFinal .. program.Codes.Length - 1 do
        if program.Masses[leg] > 0.0 then
            let isBra, apart = program.Codes[leg] > 0, step program leg
            let c1, c2 = rotation frame (momenta leg) (if isBra then program.Masses[leg] else -program.Masses[leg])
            let c1, c2 = if isBra then Complex.Conjugate c1, Complex.Conjugate c2 else c1, c2

            for values in amplitudes do
                for i in 0 .. values.Length - 1 do
                    if i &&& apart = 0 then
                        let first, second = values[i], values[i + apart]
                        values[i] <- c1 * first + c2 * second
                        values[i + apart] <- Complex.Conjugate c1 * second - Complex.Conjugate c2 * first
