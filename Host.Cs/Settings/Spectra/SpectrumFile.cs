using System.Runtime.InteropServices;
using System.Security.Cryptography;
using EcsHybrid.Physics;

namespace EcsHybrid;

/// <summary>A spectrum as it suits one pair of beams.</summary>
/// <param name="Table">What events are drawn from.</param>
/// <param name="Identity">Its kind, and a checksum of its numbers: not of its name, or of how it was saved.</param>
/// <param name="HasSpread">Whether a beam can have more than its nominal energy.</param>
/// <param name="Notes">Warnings.</param>
internal sealed record FittedSpectrum(BeamTable Table, string Identity, bool HasSpread, string[] Notes);

/// <summary>What was read from a spectrum file.</summary>
internal abstract class SpectrumFile
{
    /// <summary>A fraction of the beam energy that is 1 but for its six digits lies below this.</summary>
    protected const double RoundedOne = 1 + 1e-5;

    /// <summary>Refuses beams that the file is not for.</summary>
    public abstract FittedSpectrum Fit(double energyMinus, double energyPlus, double sqrtS);

    protected static string Checksum(IEnumerable<double> numbers)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (double[] block in numbers.Chunk(1 << 12))
            hash.AppendData(MemoryMarshal.AsBytes(block.AsSpan()));
        return "checksum " + Convert.ToHexStringLower(hash.GetHashAndReset(), 0, 16);
    }
}
