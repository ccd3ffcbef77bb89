namespace EcsHybrid.Physics

open System

/// How the two beams' energies are distributed, in some unit. It is a list of cells, in the order of the largest
/// product of the two energies in each, so a range of quantiles is a range of √s.
type internal ISpectrum =
    /// The largest product.
    abstract Top: float
    /// The probability of the cells that lie wholly below a product.
    abstract Below: product: float -> float
    /// The e⁻ and e⁺ energies in the cell at a quantile. Three uniform numbers give the place in the cell.
    abstract At: quantile: float * first: float * second: float * third: float -> struct (float * float)

module internal Sorted =
    /// How many of these rising values are below a limit.
    let countBelow (values: float[]) (limit: float) : int =
        let mutable low = 0
        let mutable high = values.Length

        while low < high do
            let middle = (low + high) >>> 1
            if values[middle] < limit then low <- middle + 1 else high <- middle

        low

/// Collisions of equal weight, as GuineaPig writes them.
[<Sealed>]
type internal Collisions(energies: struct (float * float)[]) =
    let sorted = Array.copy energies
    let products = sorted |> Array.map (fun (struct (minus, plus)) -> minus * plus)
    do Array.Sort(products, sorted)

    member _.Energies: ReadOnlySpan<struct (float * float)> = ReadOnlySpan sorted

    interface ISpectrum with
        member _.Top: float = Array.last products
        member _.Below(product: float) : float = float (Sorted.countBelow products product) / float products.Length

        member _.At(quantile: float, _: float, _: float, _: float) : struct (float * float) =
            sorted[min (sorted.Length - 1) (int (quantile * float sorted.Length))]

/// A spectrum, and the nominal beam energies in its unit: 1 if it holds fractions.
type internal BeamTable = { Spectrum: ISpectrum; NominalMinus: float; NominalPlus: float }

module internal BeamTable =
    /// The largest √s over the nominal one.
    let highest (table: BeamTable) : float = sqrt (table.Spectrum.Top / (table.NominalMinus * table.NominalPlus))
