using EcsHybrid.Physics;

namespace EcsHybrid.Benchmarks;

/// <summary>
/// The arithmetic of an amplitude, counted from its operations. The little that does not grow with the helicities is
/// left out.
/// </summary>
internal static class Flops
{
    /// <summary>Of a complex product, and of one that is added to a sum.</summary>
    private const int Product = 6,
        AddedProduct = 8;

    public static int Of(Physics.Program program) =>
        program.Operations.Sum(Of) + 4 * program.Helicities * program.Colours.Length;

    private static int Count(Pairing pairs) => pairs.FirstOffsets.Length * pairs.SecondOffsets.Length;

    private static int Summed(BosonLine line) => line.Count * Size.Vector * (line.Sources.Length * AddedProduct - 2);

    private static int Of(Operation operation) =>
        operation switch
        {
            Operation.Bilinear op => Count(op.Item1) * Size.Vector * Product,
            Operation.Massless op => Summed(op.Item1) + (op.gauge < 0 ? 0 : 26 * op.Item1.Count),
            Operation.Massive op => Summed(op.Item1) + 54 * op.Item1.Count,
            Operation.Sum op => op.size * (op.sources.Length - 1) * AddedProduct,
            Operation.Absorb op => Count(op.Item1) * Size.Half * (Product + AddedProduct),
            Operation.Fermion op => op.Item.Helicities * ((op.Item.Same < 0 ? 0 : 20) + (op.Item.Other < 0 ? 0 : 8)),
            Operation.Dot op => Count(op.Item) * Size.Vector * AddedProduct,
            Operation.Scale op => Count(op.Item1) * op.size * AddedProduct,
            Operation.Contract op => Count(op.Item) * Size.Half * AddedProduct,
            Operation.ContractBoth op => Count(op.Item1) * 2 * Size.Half * AddedProduct,
            _ => 0,
        };
}
