namespace EcsHybrid;

/// <summary>The energies with which the two beams collide, after beamstrahlung. See <see cref="Beams"/>.</summary>
public sealed class BeamSpectrum
{
    private readonly string path;

    private BeamSpectrum(string path, SpectrumFile file) => (this.path, File) = (path, file);

    internal SpectrumFile File { get; }

    /// <summary>Reads a CIRCE2 file, or GuineaPig's lumi.ee.out, plain or gzipped. Its text tells which.</summary>
    /// <param name="path">The file.</param>
    /// <param name="design">
    /// Which design of a CIRCE2 file, if several have the beams' energy. A final * stands for any ending.
    /// </param>
    public static BeamSpectrum Load(string path, string? design = null) => Load(path, design, Limits.SpectrumBytes);

    /// <summary>The path that it was read from.</summary>
    public override string ToString() => path;

    internal static BeamSpectrum Load(string path, string? design, long limit)
    {
        try
        {
            using var lines = new SpectrumLines(Require.Given(path), limit);
            return new(path, Read(path, lines, design));
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            throw new EcsException($"The spectrum {path} cannot be read: {problem.Message}");
        }
    }

    /// <summary>GuineaPig's file starts with a number, and CIRCE2's with any comments.</summary>
    private static SpectrumFile Read(string path, SpectrumLines lines, string? design)
    {
        EcsException? neither = null;
        while (lines.MoveNext())
        {
            if (CirceReader.StartsDesign(lines.Text))
                return new CirceFile(path, lines, design);
            if (neither is not null || GuineaPigFile.IsComment(lines.Text))
                continue;
            if (lines.StartsWithNumber)
                return design is null
                    ? new GuineaPigFile(path, lines)
                    : throw lines.Error("this is a GuineaPig file, which has no designs. Leave the design out.");
            neither = lines.Error(
                $"'{SpectrumLines.Quote(lines.Text)}' is no collision of GuineaPig's, which is numbers with decimal "
                    + "points and blanks between them, and no line starts with CIRCE2. Put # before a heading.");
        }

        throw neither ?? lines.Error("the file ends without a spectrum. It is empty, or cut short.");
    }
}
