using EcsHybrid.Physics;
using MathNet.Numerics.Statistics;
using static System.FormattableString;

namespace EcsHybrid;

/// <summary>GuineaPig's lumi.ee.out: a collision on each line, which starts with the two energies in GeV.</summary>
internal sealed class GuineaPigFile : SpectrumFile
{
    /// <summary>The file does not state its energy. It lies between the median and the largest, within this.</summary>
    private const double Tolerance = 0.002;

    /// <summary>No machine's spread reaches this far above its energy.</summary>
    private const double HighestFraction = 1.05;

    private readonly string path, identity;
    private readonly string[] notes;
    private readonly Collisions collisions;
    private readonly Beam minus, plus;

    /// <summary>The cursor is on the first collision.</summary>
    public GuineaPigFile(string path, SpectrumLines lines)
    {
        this.path = path;
        List<(double Minus, double Plus)> energies = [];
        (int firstLine, int columns, int others) = (lines.Number, CountFields(lines.Text), 0);
        do
        {
            if (IsComment(lines.Text))
                continue;
            (double first, double second) = Read(lines, firstLine, columns);

            // A negative energy marks a particle of the other charge, from a coherent pair.
            if (first < 0 || second < 0)
            {
                others++;
                continue;
            }

            energies.Add((first, second));
            minus = first > minus.Largest ? new(first, lines.Number, 0) : minus;
            plus = second > plus.Largest ? new(second, lines.Number, 0) : plus;
        } while (lines.MoveNext());
        if (!energies.Exists(pair => pair.Minus * pair.Plus > 0))
            throw lines.Error("the file ends without a collision of an e⁻ and an e⁺, both of positive energy.");

        minus = minus with { Median = energies.Select(pair => pair.Minus).Median() };
        plus = plus with { Median = energies.Select(pair => pair.Plus).Median() };
        collisions = new([.. energies]);
        identity = Invariant($"GuineaPig, {energies.Count} collisions, ")
            + Checksum(energies.SelectMany(pair => new[] { pair.Minus, pair.Plus }));
        notes = others == 0
            ? []
            :
            [
                Invariant($"{others} of the spectrum's {others + energies.Count} collisions have a particle of the ")
                    + "other charge, by its negative energy, and are left out. σ is for the luminosity of the rest.",
            ];
    }

    public static bool IsComment(ReadOnlySpan<char> line) => line[0] is '#' or '!';

    public override FittedSpectrum Fit(double energyMinus, double energyPlus, double sqrtS)
    {
        RequireEnergy(minus, energyMinus, "e⁻");
        RequireEnergy(plus, energyPlus, "e⁺");
        bool hasSpread = minus.Largest > RoundedOne * energyMinus || plus.Largest > RoundedOne * energyPlus;
        return new(new BeamTable(collisions, energyMinus, energyPlus), identity, hasSpread, notes);
    }

    private static (double, double) Read(SpectrumLines lines, int firstLine, int columns)
    {
        ReadOnlySpan<char> rest = lines.Text;
        double first = lines.TakeNumber(ref rest, "the energy of the e⁻");
        double second = lines.TakeNumber(ref rest, "the energy of the e⁺");
        int count = 2 + CountFields(rest);
        if (count != columns)
            throw lines.Error(
                Invariant($"it has {count} columns, and line {firstLine} has {columns}. The file is cut short or ")
                    + "damaged there.");
        if (count == 2 && !lines.IsEnded)
            throw lines.Error("it has no line end, so its last energy may be cut short. End the line if it is whole.");
        return Math.Max(Math.Abs(first), Math.Abs(second)) <= Limits.SqrtS
            ? (first, second)
            : throw lines.Error(Invariant($"an energy is above {Limits.SqrtS} GeV. The first two columns are in GeV."));
    }

    private static int CountFields(ReadOnlySpan<char> text)
    {
        int count = 0;
        while (!SpectrumLines.TakeField(ref text).IsEmpty)
            count++;
        return count;
    }

    private void RequireEnergy(Beam beam, double energy, string name)
    {
        if (beam.Largest < (1 - Tolerance) * energy
            || beam.Largest > HighestFraction * energy
            || beam.Median > (1 + Tolerance) * energy)
            throw SpectrumLines.Error(
                path,
                beam.Line,
                Invariant($"the file is for another energy. Its {name} have at most {beam.Largest:G6} GeV, on this ")
                    + Invariant($"line, and a median of {beam.Median:G6} GeV, but that beam has {energy:G6} GeV. ")
                    + "Give the beams the energies that GuineaPig was run with.");
    }

    /// <summary>One beam's largest energy, the line that has it, and its median energy.</summary>
    private readonly record struct Beam(double Largest, int Line, double Median);
}
