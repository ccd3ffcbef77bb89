/// Real photons and boson propagators. Operations.fs states the layout of vectors.
module internal EcsHybrid.Physics.Portable.Bosons

open System.Numerics
open EcsHybrid.Physics
open EcsHybrid.Physics.Portable.Lanes
open EcsHybrid.Physics.Portable.LightCone
open EcsHybrid.Physics.Portable.Systems
open EcsHybrid.Physics.Portable.Tensors

/// In the light-cone gauge of the beam that the photon follows, where no component is large. A forward photon has
/// ε⁺ = 0 and ε*_T = (1, ∓i)/√2 for the helicity ±, a backward one ε⁻ = 0 and (1, ±i)/√2; k·ε = 0 gives the rest.
let polarisations (target: ComplexVector) (k: LightCone) : unit =
    let forward, size = less k.Minus k.Plus, complex (splat (sqrt 2.0)) (zero ())
    let slope = scale (splat (sqrt 2.0) / larger k.Plus k.Minus) k.Transverse
    let inline ifForward (value: C) : C = chooseComplex forward value (nothing ())
    let inline ifBackward (value: C) : C = chooseComplex forward (nothing ()) value
    target.Set(ifBackward slope, ifForward (conjugate slope), ifForward size, ifBackward size)
    target.Next.Set(ifBackward (conjugate slope), ifForward slope, ifBackward size, ifForward size)

/// k·V = (k⁺V⁻ + k⁻V⁺ − k^R V^L − k^L V^R)/2, for a real k.
let inline private along (k: LightCone) (v: ComplexVector) : C =
    let sum = addScaled k.Minus v.Plus (scale k.Plus v.Minus)
    scale (splat 0.5) (subtractProduct (conjugate k.Transverse) v.R (subtractProduct k.Transverse v.L sum))

/// V → V − c k.
let inline private shift (k: LightCone) (c: C) (v: ComplexVector) : unit =
    v.Set(
        addScaled -k.Plus c v.Plus,
        addScaled -k.Minus c v.Minus,
        subtractProduct k.Transverse c v.R,
        subtractProduct (conjugate k.Transverse) c v.L
    )

/// Leaves J/(k² − μ²).
let propagate (work: Rows) (line: BosonLine) (size: int) (pole: Complex) : unit =
    let offShell = Subsystem(work.From line.Flow).MassSquared - splat pole.Real
    let factor =
        if pole.Imaginary = 0.0 then
            complex (one () / offShell) (zero ())
        else
            reciprocal (complex offShell (splat -pole.Imaginary))
    sum work (work.From line.Field) (size * line.Count) line.Sources &factor

/// A forward lepton's current is almost all along k. By the Ward identity that part cancels between graphs, to as
/// many as 13 digits, so it is removed here instead.
let massless (work: Rows) (line: BosonLine) (gauge: int) : unit =
    propagate work line Size.Vector Complex.Zero

    if gauge >= 0 then
        let k = LightCone(work.From line.Flow)
        let inverse = one () / k.Along gauge
        let mutable v = ComplexVector(work.From line.Field)

        for _ in 1 .. line.Count do
            shift k (scale inverse (v.Along gauge)) v
            v.SetAlong(gauge, nothing ())
            v <- v.Next

let massive (work: Rows) (line: BosonLine) (pole: Complex) : unit =
    propagate work line Size.Vector pole
    let k, perMass = LightCone(work.From line.Flow), reciprocal (constant pole)
    let mutable v = ComplexVector(work.From line.Field)

    for _ in 1 .. line.Count do
        shift k (perMass *. along k v) v
        v <- v.Next
