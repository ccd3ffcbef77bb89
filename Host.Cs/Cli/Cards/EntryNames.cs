using static System.FormattableString;

namespace EcsHybrid.Cli.Cards;

/// <summary>What KoralW calls its entries, and why those that no script can use are left out.</summary>
internal static class EntryNames
{
    private static readonly Dictionary<int, string> Names = new (int First, string Names)[]
    {
        (
            1,
            "CmsEne GFermi AlfWin amaZ gammZ amaW gammW vvmin vvmax wtmax amh agh alpha_s arbitr arbitr1 themin arbitr2"
        ),
        (18, "wtmax_cc03 PReco tAngMax"),
        (21, "g1_gamma kappa_gamma lambda_gamma g4_gamma g5_gamma kappa~_gamma lambda~_gamma"),
        (
            31,
            "Im(g1_gamma) Im(kappa_gamma) Im(lambda_gamma) Im(g4_gamma) Im(g5_gamma) Im(kappa~_gamma) Im(lambda~_gamma)"
        ),
        (41, "g1_Z kappa_Z lambda_Z g4_Z g5_Z kappa~_Z lambda~_Z"),
        (51, "Im(g1_Z) Im(kappa_Z) Im(lambda_Z) Im(g4_Z) Im(g5_Z) Im(kappa~_Z) Im(lambda~_Z)"),
        (61, "delta_Z x_gamma x_Z y_gamma y_Z"),
        (71, "alpha_Wphi alpha_Bphi alpha_W"),
        (100, "amel AlfInv gpicob"),
        (111, "V_ud V_us V_ub V_cd V_cs V_cb V_td V_ts V_tb"),
        (1011, "KeyISR KeyFSR KeyNLL KeyCul"),
        (1021, "KeyBra KeyMas KeyZet KeySpn KeyRed KeyWu"),
        (1031, "KeyWgt KeyRnd KeySmp KeySAN KeyCOS"),
        (1041, "KeyMix Key4f KeyAcc KeyZon KeyWon"),
        (1055, "KeyDWM KeyDWP Nout"),
        (1071, "JAK1 JAK2 ITDKRC IFPHOT IFHADM IFHADP"),
    }
        .SelectMany(row => row.Names.Split(' ').Select((name, i) => (row.First + i, name)))
        .ToDictionary();

    /// <summary>An entry's index, with its name if it has one.</summary>
    public static string Label(int index) =>
        Names.TryGetValue(index, out var name) ? Invariant($"{index} {name}") : Invariant($"{index}");

    /// <summary>Labels, with a stretch of unnamed entries as "131-139".</summary>
    public static string List(IEnumerable<int> indices)
    {
        var unnamed = indices.Where(index => !Names.ContainsKey(index)).ToHashSet();
        string Stretch(int first)
        {
            var last = first;
            while (unnamed.Contains(last) && unnamed.Contains(last + 1))
                last++;
            return last == first ? Label(first) : Invariant($"{first}-{last}");
        }

        return string.Join(
            ", ",
            indices.Order().Where(i => !(unnamed.Contains(i) && unnamed.Contains(i - 1))).Select(Stretch)
        );
    }

    /// <summary>Why an entry that the translation did not ask for has no part in the script.</summary>
    public static string WhyUnused(int index) =>
        index switch
        {
            10 or 18 or (>= 151 and <= 157) => MaximumWeights,
            19 or 1075 or 1076 => "colour reconnection and hadronisation belong to a later program, such as Pythia",
            (>= 21 and <= 27)
            or (>= 31 and <= 37)
            or (>= 41 and <= 47)
            or (>= 51 and <= 57)
            or (>= 61 and <= 65)
            or (>= 71 and <= 73) => "anomalous couplings of a set that KeyAcc does not select",
            3 => "alpha follows from G_mu here",
            100 => "the electron's mass is that of entry 616",
            101 or 102 => "constants of nature and of units, which are built in",
            >= 111 and <= 116 => "KoralW reads the CKM matrix only if KeyBra = 2",
            >= 117 and <= 119 => "no final state has a top quark",
            >= 121 and <= 129 => "the CKM matrix is real here",
            >= 131 and <= 139 => "branching ratios follow from the couplings and the CKM matrix",
            (>= 511 and <= 567) or (>= 611 and <= 667) when index % 10 is >= 1 and <= 7 => (index % 10) switch
            {
                6 => "neutrinos are massless here",
                7 => MaximumWeights,
                _ => "the fermions' quantum numbers are those of the Standard Model, and their helicities are summed",
            },
            1012 => "final-state radiation belongs to a later program, and this switch is inactive in KoralW too",
            1025 => "the amplitudes are massive, so momenta need no reduction to massless ones",
            1032 or 1033 => "random numbers and sampling are EcsHybrid's own, and do not change the result",
            1034 or 1035 => "these steer KorWan, KoralW's semi-analytical companion",
            1057 or (>= 1079 and <= 1088) => "these steer KoralW's printing, files and extra weights",
            >= 1071 and <= 1073 => "tau decays belong to a later program, such as Tauola",
            1074 => "final-state radiation belongs to a later program, such as PHOTOS",
            >= 1101 and <= 1302 => "KoralW reads the mask only if KeyWon = KeyZon = 1",
            >= 4061 and <= 4070 => "Bose-Einstein correlations belong to a later program",
            >= 4000 and <= 5000 => "KoralW leaves these entries to the user's own code",
            _ => "not an entry of KoralW 1.53; check the index",
        };

    private const string MaximumWeights = "maximum weights are found by the run itself";
}
