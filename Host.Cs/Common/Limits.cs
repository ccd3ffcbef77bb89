namespace EcsHybrid;

/// <summary>The stated limits of a run. docs/scripting.md lists them.</summary>
internal static class Limits
{
    /// <summary>In GeV.</summary>
    public const double SqrtS = 100_000;

    public const int BinsPerAxis = 100_000;

    /// <summary>Histograms, means, cuts and selections, each.</summary>
    public const int Bookings = 1000;

    public const int Variations = 100;
    public const int ScanPoints = 10_000;

    /// <summary>The sums that all bins of a run may hold: 136 MB, or 300,000 bins without variations.</summary>
    public const int Sums = 17_000_000;

    public const int ValuesPerEvent = 100_000;
    public const int Dressings = 10_000;
    public const int NameLength = 200;
    public const int Jobs = 100_000;

    /// <summary>Of one run in one job.</summary>
    public const long Trials = 1_000_000_000_000;

    /// <summary>The text of a spectrum file, after gunzip.</summary>
    public const long SpectrumBytes = 1L << 30;

    /// <summary>For each beam of a CIRCE2 channel.</summary>
    public const int SpectrumBins = 10_000;

    /// <summary>The size of a result or a checkpoint.</summary>
    public const long StoredBytes = 1L << 30;
}
