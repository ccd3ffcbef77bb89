/// Couplings in the G_μ scheme, for the Lagrangian ψ̄ γ^μ (g_L P_L + g_R P_R) ψ V_μ + y ψ̄ψ H.
module internal EcsHybrid.Physics.Electroweak

open System
open System.Collections.Immutable
open System.Numerics
open EcsHybrid

/// α_Gμ = √2 G_μ M_W² sin²θ_W / π, from the real masses.
let alphaGmu (gFermi: float) (massW: float) (massZ: float) : float =
    sqrt 2.0 * gFermi * massW * massW * (1.0 - massW * massW / (massZ * massZ)) / Math.PI

/// Γ_W = 3 G_μ M_W³/(2√2 π) · (1 + 2α_s/3π).
let widthW (gFermi: float) (massW: float) (alphaS: float) : float =
    3.0 * gFermi * massW ** 3.0 / (2.0 * sqrt 2.0 * Math.PI) * (1.0 + 2.0 * alphaS / (3.0 * Math.PI))

let standardCouplings: TripleGauge =
    { DeltaG1Z = 0.0; DeltaKappaGamma = 0.0; DeltaKappaZ = 0.0; LambdaGamma = 0.0; LambdaZ = 0.0 }

/// The parameters of the paper.
let lep2: Model =
    let gFermi, massW, massZ, alphaS = 1.16639e-5, 80.419, 91.1882, 0.1185
    let quarks = [| 0.006; 0.003; 0.1225; 1.25; 4.2; 174.3 |]
    let leptons = [| 0.000510998902; 0.0; 0.105658357; 0.0; 1.77703; 0.0 |]

    {
        GFermi = gFermi
        MassW = massW
        WidthW = widthW gFermi massW alphaS
        MassZ = massZ
        WidthZ = 2.4952
        MassH = 115.0
        WidthH = 1.0
        Higgs = true
        Gluons = false
        Graphs = GraphSet.All
        AlphaS = alphaS
        Alpha = alphaGmu gFermi massW massZ
        PhotonAlpha = Constants.Alpha0
        Masses = ImmutableArray.CreateRange(Array.concat [ [| 0.0 |]; quarks; Array.zeroCreate 4; leptons ])
        YukawaMasses = ImmutableArray.CreateRange(Array.create 17 None)
        Ckm = ImmutableArray.CreateRange [| 0.97493; 0.22250; 0.00350; -0.22246; 0.97412; 0.04000 |]
        Scheme = WidthScheme.ComplexMass
        Couplings = standardCouplings
        Conventions = Conventions.Paper
    }

/// μ² = M² − iMΓ.
let pole (mass: float) (width: float) : Complex = Complex(mass * mass, -mass * width)

/// The CKM element between two quark flavours, one of each isospin.
let ckm (model: Model) (first: int) (second: int) : float =
    let upper, lower = if Particle.isUpper first then first, second else second, first
    model.Ckm[3 * (upper / 2 - 1) + lower / 2]

/// The couplings that follow from a model.
type Couplings(model: Model) =
    let inCouplings (mass: float) (width: float) : Complex =
        Complex.Sqrt(pole mass (if model.Scheme = WidthScheme.ComplexMass then width else 0.0))

    let massW = inCouplings model.MassW model.WidthW
    let massZ = inCouplings model.MassZ model.WidthZ
    let cosine = massW / massZ
    let sine = Complex.Sqrt(Complex.One - cosine * cosine)
    let e = sqrt (4.0 * Math.PI * model.Alpha)
    let g = e / sine

    member _.Photon(flavour: int) : Complex = Complex(e * Particle.charge flavour, 0.0)
    member _.ZRight(flavour: int) : Complex = -g / cosine * Particle.charge flavour * sine * sine

    member couplings.ZLeft(flavour: int) : Complex =
        couplings.ZRight flavour + g / cosine * (if Particle.isUpper flavour then 0.5 else -0.5)

    member _.W: Complex = g / sqrt 2.0

    /// y = −m/v.
    member _.Yukawa(flavour: int) : Complex = -g * Higgs.yukawaMass model flavour / (2.0 * massW)

    member _.Gluon: Complex = Complex(sqrt (4.0 * Math.PI * model.AlphaS), 0.0)
    member _.WWPhoton: Complex = Complex(e, 0.0)
    member _.WWZ: Complex = g * cosine
    member _.HWW: Complex = g * massW
    member _.HZZ: Complex = g * massZ / cosine
