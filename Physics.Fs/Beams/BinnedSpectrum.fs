namespace EcsHybrid.Physics

open System

/// How a bin's flat variable u gives the fraction x of the beam energy.
type internal BinMap =
    /// x = u.
    | Identity = 0
    /// x = (a (u − ξ))^α/b + η.
    | Power = 1
    /// x = a tan(a (u − ξ)/b²) + η.
    | Resonance = 2

/// One beam's bin of a CIRCE2 spectrum. Its edges are values of u.
type internal SpectrumBin =
    {
        Low: float
        High: float
        Map: BinMap
        Alpha: float
        Xi: float
        Eta: float
        A: float
        B: float
    }

    /// x at this share of the way through the bin.
    member bin.At(share: float) : float =
        let u = bin.Low + share * (bin.High - bin.Low)

        match bin.Map with
        | BinMap.Power -> max 0.0 (bin.A * (u - bin.Xi)) ** bin.Alpha / bin.B + bin.Eta
        | BinMap.Resonance -> bin.A * tan (bin.A * (u - bin.Xi) / (bin.B * bin.B)) + bin.Eta
        | _ -> u

/// A part of a bin, and its share of that bin.
type internal BinPiece = { Bin: int; Part: SpectrumBin; Share: float }

module internal BinPiece =
    /// A file's tail may be one bin from 0 to 0.87. In pieces, a resonance there has cells of its own, and so has each
    /// decade of a rate that grows as 1/s. The pieces are 1 % wide in x at the top, and widen with −ln x.
    let ofBins (bins: SpectrumBin[]) : BinPiece[] =
        let rec halve (piece: BinPiece) : BinPiece list =
            let low, high = piece.Part.At 0.0, piece.Part.At 1.0
            let middle = (piece.Part.Low + piece.Part.High) / 2.0

            if high > 1e-10 && piece.Share > 1e-12 && high - low > high * (0.01 + 0.015 * abs (log high)) then
                [ { piece.Part with High = middle }; { piece.Part with Low = middle } ]
                |> List.collect (fun part -> halve { piece with Part = part; Share = piece.Share / 2.0 })
            else
                [ piece ]

        bins
        |> Array.indexed
        |> Array.collect (fun (i, bin) -> Array.ofList (halve { Bin = i; Part = bin; Share = 1.0 }))

/// A weight for each pair of bins, as CIRCE2 files have them. The first beam's index runs fastest, and the weights need
/// not add up to 1. In a triangle x₂ is a fraction of x₁, and either beam is the first; otherwise the e⁻ is, unless
/// the beams are swapped.
[<Sealed>]
type internal BinnedSpectrum
    (firstBins: SpectrumBin[], secondBins: SpectrumBin[], weights: float[], isTriangle: bool, isSwapped: bool) =
    let first, second = BinPiece.ofBins firstBins, BinPiece.ofBins secondBins

    let weightOf (cell: int) : float =
        let one, other = first[cell % first.Length], second[cell / first.Length]
        weights[one.Bin + firstBins.Length * other.Bin] * one.Share * other.Share

    let fractions (cell: int) (along: float) (across: float) : struct (float * float) =
        let x, y = first[cell % first.Length].Part.At along, second[cell / first.Length].Part.At across
        struct (x, (if isTriangle then x * y else y))

    let cells = Array.init (first.Length * second.Length) id |> Array.filter (fun cell -> weightOf cell > 0.0)

    let products =
        cells
        |> Array.map (fun cell ->
            let struct (x, y) = fractions cell 1.0 1.0
            x * y)

    do Array.Sort(products, cells)

    /// The weight before each cell. It is summed from the low end, where a tiny tail thus keeps its digits.
    let before = cells |> Array.scan (fun sum cell -> sum + weightOf cell) 0.0
    let total = Array.last before

    interface ISpectrum with
        member _.Top: float = Array.last products
        member _.Below(product: float) : float = before[Sorted.countBelow products product] / total

        member _.At(quantile: float, along: float, across: float, side: float) : struct (float * float) =
            let place = Math.Clamp(Sorted.countBelow before (quantile * total) - 1, 0, cells.Length - 1)
            let struct (x, y) = fractions cells[place] along across
            if (if isTriangle then side < 0.5 else isSwapped) then struct (y, x) else struct (x, y)
