using static System.FormattableString;

namespace EcsHybrid.Tests.Settings;

/// <summary>Small spectra in both formats, for beams of 125 GeV.</summary>
internal static class SpectrumFiles
{
    /// <summary>Its weights add up to 2. Each beam has 5 % of the luminosity flat below x = 0.9.</summary>
    public static string Circe { get; } = "! A comment\n" + Design("'Test'", 250, Channel("22 0 22 0"), Channel());

    public static string GuineaPig { get; } = Collisions((125, 125), (124.5, 125), (125, 101.25), (125, 125));

    public static string Collisions(params IEnumerable<(double Minus, double Plus)> energies) =>
        string.Concat(energies.Select(e => Invariant($"{e.Minus} {e.Plus} -157.4 1.07 132.9  1160 2.6e-05 0 0 0\n")));

    public static string Design(string name, double sqrtS, params string[] channels) =>
        Invariant($"CIRCE2 FORMAT#1\ndesign, roots\n {name} {sqrtS}\n#channels, pol.support\n")
            + Invariant($" {channels.Length} 'averaged'\n{string.Concat(channels)}ECRIC2\n");

    public static string Channel(
        string particles = "11 0 -11 0",
        string triangle = "F",
        string first = "0.9 0 1 0 0 1 1\n1.0 0 1 0 0 1 1",
        string weights = "0.0\n1.0e-01\n0.1\n1.8") =>
        $"pid1, pol1, pid2, pol2, lumi\n {particles} 712.2\n#bins1, #bins2, triangle?\n 2 2 {triangle}\n"
            + $"x1, map1\n0.0 0 1 0 0 1 1\n{first}\nx2, map2\n0.0 0 1 0 0 1 1\n0.9 0 1 0 0 1 1\n1.0 0 1 0 0 1 1\n"
            + $"weights\n{weights}\n";
}
