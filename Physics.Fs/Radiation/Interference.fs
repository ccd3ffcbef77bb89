/// The interference between systems of charges that each conserve charge.
module EcsHybrid.Physics.Interference

open System
open System.Runtime.CompilerServices
open EcsHybrid.Physics.Scalar

/// The two transverse components of a current J = Σ Z p/(k·p), times k⁺/2, in the light-cone gauge. Its square is
/// −J² (k⁺)²/4, and unlike a sum of dipoles it keeps its digits where two charges nearly cancel.
[<Struct; NoComparison; NoEquality>]
type internal Current =
    {
        X: Real
        Y: Real
    }

    member inline j.Dot(other: Current) : Real = j.X * other.X + j.Y * other.Y
    member inline j.Plus(charge: float, other: Current) : Current =
        { X = j.X + charge * other.X; Y = j.Y + charge * other.Y }

/// That of one unit charge.
[<MethodImpl(MethodImplOptions.AggressiveInlining)>]
let internal currentOf (p: inref<Momentum>) (k: inref<Momentum>) : Current =
    let x, y = slopeX p - slopeX k, slopeY p - slopeY k
    let perProduct = 1R / (x * x + y * y + slopeMass p)
    { X = x * perProduct; Y = y * perProduct }

/// One system as a photon sees it: its current, the current that its photons were drawn with, and the complex ratio ρ
/// of the propagators with and without the photon in this system.
[<Struct; NoComparison; NoEquality>]
type internal Source = { Current: Current; Drawn: Current; Real: Real; Imaginary: Real }

/// w = |Σ ρ J|² / Σ |ρ J|².
let internal weightOf (sources: ReadOnlySpan<Source>) : Real =
    let mutable real = { X = 0R; Y = 0R }
    let mutable imaginary = real
    let mutable incoherent = 0R

    for i in 0 .. sources.Length - 1 do
        let g = &sources[i]
        real <- { X = real.X + g.Real * g.Current.X; Y = real.Y + g.Real * g.Current.Y }
        imaginary <- { X = imaginary.X + g.Imaginary * g.Current.X; Y = imaginary.Y + g.Imaginary * g.Current.Y }
        incoherent <- incoherent + (g.Real * g.Real + g.Imaginary * g.Imaginary) * g.Drawn.Dot g.Drawn

    (real.Dot real + imaginary.Dot imaginary) / atLeast (number 1e-300) incoherent

/// w = |Σ J|² / Σ |J|² for a photon k that is softer than any width. It lies between 0 and the number of systems. Each
/// system is a sequence of (charge, momentum), with the charge of an incoming particle reversed.
let weight (systems: seq<seq<float * Momentum>>) (k: Momentum) : Real =
    let source (charges: seq<float * Momentum>) : Source =
        if not (Math.Abs(Seq.sumBy fst charges: float) <= 1e-9) then
            invalidArg (nameof systems) "The charges of each system must add up to zero. Reverse those that come in."

        let current =
            charges |> Seq.fold (fun (sum: Current) (charge, p) -> sum.Plus(charge, currentOf &p &k)) { X = 0R; Y = 0R }

        { Current = current; Drawn = current; Real = 1R; Imaginary = 0R }

    weightOf (ReadOnlySpan(systems |> Seq.map source |> Array.ofSeq))
