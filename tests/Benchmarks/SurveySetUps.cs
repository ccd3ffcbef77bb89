using static System.FormattableString;

namespace EcsHybrid.Benchmarks;

/// <summary>
/// A cut with its description. One that asks for a photon with p_T has no collinear counterpart. A window in
/// a mass takes in the tail that final-state photons give to a resonance above it, which can be several times its own
/// rate.
/// </summary>
internal sealed record SurveyCut(
    string Name, Func<Event, bool> Passes, bool NeedsPhoton = false, bool IsWindow = false);

/// <summary>A state, beams and a cut, and a second cut that splits what passes in two.</summary>
internal sealed record SurveySetUp(string State, Beams Beams, SurveyCut Cut, Func<Event, bool> Half)
{
    public override string ToString() => Invariant($"{State}, {Beams.SqrtS:G4} GeV, {Cut.Name}");
}

/// <summary>
/// The survey's set-ups, each drawn from its number: the states, energies and kinds of cut that users have.
/// </summary>
internal static class SurveySetUps
{
    private static readonly double[] Factories = [91.2, 161, 190, 240, 365, 500, 1000, 3000];

    /// <summary>The last two names of each are the pair whose mass users cut on.</summary>
    private static readonly string[] Photonic =
            ["e- e+ mu- mu+", "e- e+ mu- mu+", "e- e+ ta- ta+", "e- e+ e- e+", "e- e+ c c~", "mu- mu+ mu- mu+",
                "ta- ta+ mu- mu+"],
        Weak =
        [
            "e- ve~ u d~", "e+ ve s c~", "e- ve~ mu+ vm", "ve ve~ e- e+", "mu- vm~ u d~", "ve ve~ mu- mu+", "ve ve~ b b~",
            "mu- mu+ b b~", "e- e+ b b~", "c c~ u u~", "d u~ c s~",
        ];

    public static SurveySetUp Of(int number)
    {
        var random = new Random(number);
        bool isPhotonic = random.Next(5) < 3;
        string state = Pick(isPhotonic ? Photonic : Weak);
        Beams beams = isPhotonic && random.Next(3) == 0
            ? Beams.BelleII
            : Beams.Symmetric(Pick(isPhotonic ? Factories : Factories[1..]));
        string[] names = state.Split(' ');
        (string first, string second, double sqrtS) = (names[2], names[3], beams.SqrtS);
        double least = 2 * Parameters.Default.Mass(first) + 0.02 * sqrtS;
        string? lepton = names.FirstOrDefault(name => name is "e-" or "e+");

        Func<SurveyCut>[] kinds = [Transverse, Window, Regions, Photon, PhotonVeto, Central];
        // A lepton of the pair cannot be both lost and seen.
        SurveyCut cut = Pick(lepton is null ? kinds : [.. kinds, Tag, Tag, lepton == first ? Tag : AntiTag])();
        (double divide, double share) = (Between(-0.6, 0.6), Between(0.2, 0.8));
        return new(
            state,
            beams,
            cut,
            random.Next(2) == 0
                ? e => e[first].CosTheta > divide
                : e => e[first].Pt > share * (e[first].Pt + e[second].Pt));

        T Pick<T>(T[] items) => items[random.Next(items.Length)];
        double Between(double low, double high) => low + (high - low) * random.NextDouble();
        double Scale(double low, double high) =>
            double.Parse(Invariant($"{low * Math.Pow(high / low, random.NextDouble()):G3}"), null);
        double Mass(Event e) => (e[first] + e[second]).Mass;
        double Angle(Event e, string name) => e[name].AngleTo(name == "e-" ? e.BeamMinus : e.BeamPlus);
        bool Seen(Event e) =>
            Math.Abs(e[first].CosTheta) < 0.95 && Math.Abs(e[second].CosTheta) < 0.95 && Mass(e) > least;

        bool HasPhoton(Event e, double energy)
        {
            foreach (FourMomentum k in e.Photons)
            {
                // Coherent radiation leaves the photons along a quark to the shower.
                if (k.E > energy && Math.Abs(k.CosTheta) < 0.97 && e.Quarks.All(q => q.AngleTo(k) > 0.1))
                    return true;
            }

            return false;
        }

        SurveyCut Tag()
        {
            (double angle, double energy) = (Scale(0.02, 0.7), Scale(0.03 * sqrtS, 0.3 * sqrtS));
            return new(
                Invariant($"{lepton} beyond {angle} rad and {energy} GeV"),
                e => Math.Abs(Math.PI / 2 - Angle(e, lepton!)) < Math.PI / 2 - angle && e[lepton!].E > energy);
        }

        SurveyCut AntiTag()
        {
            double angle = Scale(0.005, 0.2);
            return new(Invariant($"{lepton} within {angle} rad, pair seen"), e => Angle(e, lepton!) < angle && Seen(e));
        }

        SurveyCut Transverse()
        {
            double pt = Scale(0.003 * sqrtS, 0.15 * sqrtS);
            return new(Invariant($"{first} and {second} above {pt} GeV in pT"), e =>
                e[first].Pt > pt && e[second].Pt > pt);
        }

        SurveyCut Window()
        {
            double mass = Scale(least, 0.7 * sqrtS), width = Scale(1e-3 * mass, 0.2 * mass);
            return new(Invariant($"pair mass {mass} ± {width}"), e => Math.Abs(Mass(e) - mass) < width, IsWindow: true);
        }

        SurveyCut Regions()
        {
            double mass = Scale(least, Math.Max(1.1 * least, 0.3 * sqrtS)), width = Scale(1e-3 * mass, 0.02 * mass);
            double above = Scale(0.45 * sqrtS, 0.7 * sqrtS);
            return new(
                Invariant($"pair mass {mass} ± {width} or above {above}"),
                e => Mass(e) is var m && (Math.Abs(m - mass) < width || m > above), IsWindow: true);
        }

        SurveyCut Photon()
        {
            double energy = Scale(0.002 * sqrtS, 0.05 * sqrtS);
            return new(Invariant($"a photon above {energy} GeV, pair seen"),
                e => Seen(e) && HasPhoton(e, energy), NeedsPhoton: true);
        }

        SurveyCut PhotonVeto()
        {
            double energy = Scale(0.01 * sqrtS, 0.1 * sqrtS);
            return new(Invariant($"no photon above {energy} GeV, pair seen"), e => Seen(e) && !HasPhoton(e, energy));
        }

        SurveyCut Central()
        {
            double cosine = Scale(0.8, 0.99), pt = Scale(0.002 * sqrtS, 0.03 * sqrtS);
            return new(Invariant($"all charged within |cos| {cosine}, above {pt} GeV in pT"), e =>
            {
                foreach (FourMomentum p in e.Charged)
                {
                    if (Math.Abs(p.CosTheta) > cosine || p.Pt < pt)
                        return false;
                }

                return true;
            });
        }
    }
}
