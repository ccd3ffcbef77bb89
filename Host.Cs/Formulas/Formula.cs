using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace EcsHybrid;

/// <summary>What the formulas' C# faces share: checks of their input and results.</summary>
internal static class Formula
{
    public static double Finite(double value, [CallerMemberName] string name = "") =>
        double.IsFinite(value)
            ? value
            : throw new EcsException(
                $"{name} has no finite value for these momenta. Each needs a positive, finite energy, and charges that are "
                + "collinear with each other or with the photon need their mass: make them with FourMomentum.OnShell.");

    /// <summary>A set of charges as F# takes it.</summary>
    public static Tuple<double, FourMomentum>[] Neutral(IEnumerable<(double Charge, FourMomentum Momentum)> charges, string remedy)
    {
        Tuple<double, FourMomentum>[] all = [.. Require.Given(charges).Select(charge => charge.ToTuple())];
        double total = all.Sum(charge => charge.Item1);
        return Math.Abs(total) <= 1e-9
            ? all
            : throw new EcsException(Invariant($"The charges add up to {total:G6}, but must add up to zero. {remedy}"));
    }
}
