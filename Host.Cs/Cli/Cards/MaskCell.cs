using EcsHybrid.Physics;

namespace EcsHybrid.Cli.Cards;

/// <summary>
/// A cell of KoralW's final-state mask: a decay channel of each boson of a W pair or a Z pair, from 1.
/// </summary>
internal sealed record MaskCell(bool IsWPair, int First, int Second)
{
    public const int FirstIndex = 1101;

    // The W's channels in the order of the mask's heading, ud cd us cs ub cb el mu ta, as (lower, upper) PDG codes.
    private static readonly (int Lower, int Upper)[] WChannels =
    [
        (1, 2),
        (1, 4),
        (3, 2),
        (3, 4),
        (5, 2),
        (5, 4),
        (11, 12),
        (13, 14),
        (15, 16),
    ];

    private static readonly int[] ZChannels = [1, 2, 3, 4, 5, 11, 13, 15, 12, 14, 16];

    /// <summary>In the order of their entries, 1101 to 1302.</summary>
    public static IReadOnlyList<MaskCell> All { get; } =
    [
        .. from isWPair in new[] { true, false }
        from second in Enumerable.Range(1, ChannelsOf(isWPair))
        from first in Enumerable.Range(1, ChannelsOf(isWPair))
        select new MaskCell(isWPair, first, second),
    ];

    private static readonly ILookup<string, MaskCell> ByState = All.ToLookup(cell => cell.State);

    public int Channels => ChannelsOf(IsWPair);

    public int Index =>
        FirstIndex + (IsWPair ? 0 : WChannels.Length * WChannels.Length) + (Second - 1) * Channels + First - 1;

    public int[] Codes =>
        FinalState.canonical(
            IsWPair
                ?
                [
                    WChannels[First - 1].Lower,
                    -WChannels[First - 1].Upper,
                    WChannels[Second - 1].Upper,
                    -WChannels[Second - 1].Lower,
                ]
                : [ZChannels[First - 1], -ZChannels[First - 1], ZChannels[Second - 1], -ZChannels[Second - 1]]
        );

    /// <summary>Whether this is e⁻ e⁺ f f̄, among which KoralW does not count e⁻ e⁺ ν_e ν̄_e.</summary>
    public bool HasElectronPair =>
        Codes is var codes && codes.Contains(11) && codes.Contains(-11) && !codes.Contains(12);

    public string State => StateParser.Name(Codes);

    /// <summary>
    /// The one cell that KoralW heeds for this final state. A state in both tables counts as a W pair unless that needs
    /// quark mixing, and of a Z pair's two cells the one with First ≤ Second counts.
    /// </summary>
    public MaskCell Heeded =>
        ByState[State]
            .First(cell =>
                cell.IsWPair
                    ? ByState[State].Count() == 1
                        || WChannels[cell.First - 1].Upper == WChannels[cell.First - 1].Lower + 1
                    : cell.First <= cell.Second
            );

    public static int ChannelsOf(bool isWPair) => isWPair ? WChannels.Length : ZChannels.Length;

    public static MaskCell? At(int index) => All.ElementAtOrDefault(index - FirstIndex);
}
