using System.CommandLine;
using EcsHybrid.Cli.Cards;

namespace EcsHybrid.Cli.Commands;

/// <summary><c>ecs import</c>: prints the script for a KoralW card.</summary>
internal static class ImportCommand
{
    public static Command Create()
    {
        var card = new Argument<string>("CARD") { Description = "A KoralW input card." };
        var defaults = new Option<string>("--defaults")
        {
            Description = "KoralW's card of defaults, for the entries that CARD lacks.",
            HelpName = "CARD",
        };
        var command = new Command("import", "Print a script that does what a KoralW input card does.")
        {
            card,
            defaults,
        };
        command.SetAction(parsed =>
            Import(
                Card.Read(parsed.GetRequiredValue(card)),
                parsed.GetValue(defaults) is { } path ? Card.Read(path) : null
            )
        );
        return command;
    }

    private static void Import(Card card, Card? defaults)
    {
        Card[] cards = defaults is null ? [card] : [defaults, card];
        Console.Write(CardImport.Script(card, defaults));
        foreach (var warning in cards.SelectMany(each => each.Warnings))
            Terminal.Warn(warning);
        if (!card.Entries.Any(entry => entry.Index == CardImport.Energy))
        {
            var origin = cards[0].Entries.Any(entry => entry.Index == CardImport.Energy)
                ? "that of the defaults"
                : "assumed";
            Terminal.Warn($"the card has no energy (entry 1), so the script's sqrtS is {origin}. Set it to your own.");
        }
    }
}
