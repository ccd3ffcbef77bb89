/// FsCheck generators of momenta and frames. Angles and energies are drawn on logarithmic scales,
/// so that forward, collinear and slow particles are common.
module EcsHybrid.Tests.Generate

open System
open FsCheck
open FsCheck.FSharp
open EcsHybrid
open EcsHybrid.Physics

/// In GeV, as in the paper.
let electronMass: float = 0.000510998902

let uniform (low: float) (high: float) : Gen<float> =
    let steps = 1 <<< 30
    Gen.choose (0, steps - 1) |> Gen.map (fun step -> low + (high - low) * (float step + 0.5) / float steps)

let logUniform (low: float) (high: float) : Gen<float> = uniform (log low) (log high) |> Gen.map exp

let azimuth: Gen<float> = uniform -Math.PI Math.PI

/// The polar angle of an isotropic direction.
let isotropicAngle: Gen<float> = uniform -1.0 1.0 |> Gen.map acos

/// An angle from 1e-9 to `widest`, or exactly zero.
let smallAngle (widest: float) : Gen<float> = Gen.frequency [ 1, Gen.constant 0.0; 19, logUniform 1e-9 widest ]

/// A particle with this mass and length of momentum, at the angles θ and φ around the direction of `axis`.
let around (axis: FourMomentum) (mass: float) (p: float) (theta: float) (phi: float) : FourMomentum =
    let local = FourMomentum.OnShell(mass, p * sin theta * cos phi, p * sin theta * sin phi, p * cos theta)
    Lorentz.rotate (Lorentz.turnTo axis) local

/// A particle of this mass around `axis`, from generators of its momentum's length and its angle to the axis.
let near (axis: FourMomentum) (mass: float) (length: Gen<float>) (angle: Gen<float>) : Gen<FourMomentum> =
    Gen.map3 (around axis mass) length angle azimuth

/// A particle of this mass with 0.01 to 1000 GeV, in any direction.
let isotropic (mass: float) : Gen<FourMomentum> = near FourMomentum.Zero mass (logUniform 0.01 1000.0) isotropicAngle

/// A particle of this mass with 0.01 to 1000 GeV, at most 0.1 rad from `axis`.
let collinear (axis: FourMomentum) (mass: float) : Gen<FourMomentum> =
    near axis mass (logUniform 0.01 1000.0) (smallAngle 0.1)

/// A photon, collinear with one of these particles or, one time in four, in any direction.
let photon (emitters: FourMomentum list) : Gen<FourMomentum> =
    Gen.frequency [ 1, isotropic 0.0; 3, Gen.elements emitters |> Gen.bind (fun p -> collinear p 0.0) ]

/// The e⁻ and e⁺ beams in their rest frame, at √s from 10 GeV to 3 TeV.
let beams: Gen<FourMomentum * FourMomentum> =
    logUniform 5.0 1500.0
    |> Gen.map (fun p ->
        FourMomentum.OnShell(electronMass, 0.0, 0.0, p), FourMomentum.OnShell(electronMass, 0.0, 0.0, -p))

/// A rotation and then a boost, as the vectors that `Lorentz` takes.
type Transformation =
    {
        Rotation: float * float * float
        Rapidity: float * float * float
    }

    member frame.Apply(p: FourMomentum) : FourMomentum =
        p |> Lorentz.rotate frame.Rotation |> Lorentz.boost frame.Rapidity

/// A vector in any direction, up to this length.
let private vector (longest: float) : Gen<float * float * float> =
    near FourMomentum.Zero 0.0 (uniform 0.0 longest) isotropicAngle |> Gen.map (fun p -> p.Px, p.Py, p.Pz)

/// Any rotation, and a boost in any direction with a rapidity of up to 2.
let transformation: Gen<Transformation> =
    Gen.map2 (fun rotation rapidity -> { Rotation = rotation; Rapidity = rapidity }) (vector Math.PI) (vector 2.0)
