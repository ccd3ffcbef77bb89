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
        program.Operations.Sum(Of) + 4 * program.Helicities * program.ColourFlows.Length;

    private static int Of(Operation operation) =>
        operation switch
        {
            Operation.Current op => op.bra.Count * op.ket.Count * 4 * Product,
            Operation.Photon op => op.target.Count * (16 + (op.gauge < 0 ? 0 : 26)),
            Operation.Massive op => op.target.Count * (4 * Product + (op.right < 0 ? 0 : 4 * AddedProduct) + 54),
            Operation.Mix op => op.target.Count * 4 * (2 + AddedProduct),
            Operation.Absorb op => op.vector.Count * op.spinor.Count * 2 * (Product + AddedProduct),
            Operation.Propagate op => op.source.Count
                * (
                    (op.fromRight ? 28 : 20)
                    + (
                        !op.toRight ? 0
                        : op.fromRight ? 28
                        : 4
                    )
                ),
            Operation.TripleGauge op => (op.plus.Count + op.minus.Count) * 60 + op.plus.Count * op.minus.Count * 134,
            Operation.Close op => op.firstRows.Length * op.secondRows.Length * (op.bothHalves ? 4 : 2) * AddedProduct,
            _ => 0,
        };
}
