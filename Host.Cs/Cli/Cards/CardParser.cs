using System.Globalization;
using System.Text.RegularExpressions;

namespace EcsHybrid.Cli.Cards;

/// <summary>
/// Reads KoralW's cards: lines of "index value comment" between BeginX and EndX, and the final-state mask between
/// BeginM and EndM. Text outside these blocks is comment.
/// </summary>
internal sealed partial class CardParser
{
    private const int LargestIndex = 9999;

    // KoralW's columns: one for the comment mark, four for the index and fifteen for the value.
    private const int ValueColumn = 5,
        CommentColumn = 20;

    private readonly string file;
    private readonly string[] lines;
    private readonly List<string> warnings = [];
    private int number;

    private CardParser(string text, string file) => (this.file, lines) = (file, text.Split('\n'));

    private string Line => lines[number - 1];

    public static Card Parse(string text, string file) => new CardParser(text, file).Parse();

    private Card Parse()
    {
        List<Entry>? numbered = null,
            mask = null;
        while (++number <= lines.Length)
        {
            if (Starts("BeginX"))
                numbered = numbered is null ? [.. Block("EndX").Select(Numbered)] : throw Repeated("BeginX");
            else if (Starts("BeginM"))
                mask = mask is null ? Mask() : throw Repeated("BeginM");
            else if (Split(Line) is [var index, var value, ..] && Index(index) is not null && Number(value) is not null)
                warnings.Add($"{file}, line {number}: this entry is outside BeginX and EndX, so it has no effect.");
        }
        if (numbered is null && mask is null)
            throw new EcsException(
                $"{file}, line 1: no line BeginX follows. A KoralW card's entries stand between BeginX and EndX."
            );
        return new Card([.. mask ?? [], .. numbered ?? []], warnings);
    }

    /// <summary>The words of each line up to the end mark, without comments and blank lines.</summary>
    private IEnumerable<string[]> Block(string end)
    {
        var first = number;
        while (++number <= lines.Length)
        {
            if (Starts(end))
                yield break;
            if (Split(Line) is [[not ('*' or '!' or '#'), ..], ..] words)
                yield return words;
        }
        number = first;
        throw Error($"this block has no {end}. Add that line, or check whether the file was cut short.");
    }

    private Entry Numbered(string[] words)
    {
        // A value that fills its columns touches the index or the comment.
        if ((words.Length < 2 || Index(words[0]) is null || Number(words[1]) is null) && FillsColumns(Line))
            words = [Line[..ValueColumn].Trim(), Line.PadRight(CommentColumn)[ValueColumn..CommentColumn].Trim()];

        var index = Index(words[0])
            ?? throw Error($"'{Quote(words[0])}' is not an index from 1 to {LargestIndex}. A comment starts with *.");
        if (words.Length < 2)
            throw Error($"entry {index} has no value. Write it after the index, as in \"    1  190d0\".");
        var value = Number(words[1])
            ?? throw Error(
                $"'{Quote(words[1])}' is not a finite number. Write it as 0.25 or 2.5d-1, with a decimal point."
            );
        if (words.Length > 2 && (Number(words[2]) is not null || Exponent().IsMatch(words[2])))
            throw Error(
                $"'{Quote(words[2])}' follows the value. Write one number without spaces, and ! before a comment."
            );
        if (!char.IsWhiteSpace(Line[0]))
            warnings.Add(
                $"{file}, line {number}: entry {index} was read, but KoralW skips a line that starts in column 1."
            );
        return new Entry(index, value, file, number);
    }

    private List<Entry> Mask()
    {
        List<Entry> cells = [];
        foreach (var words in Block("EndM").Where(words => !Heading().IsMatch(words[0])))
        {
            if (cells.Count == MaskCell.All.Count)
                throw Error("the mask has too many rows. It has 9 for W pairs and 11 for Z pairs.");
            var width = MaskCell.All[cells.Count].Channels;
            var row = words.Select(Number).TakeWhile(value => value is not null).ToList();
            if (row.Count != width)
                throw Error($"this row of the mask has {row.Count} numbers, and needs {width}.");
            foreach (var value in row)
                cells.Add(new Entry(MaskCell.FirstIndex + cells.Count, value!.Value, file, number));
        }
        return cells.Count == MaskCell.All.Count
            ? cells
            : throw Error("the mask ends early. It has 9 rows for W pairs and 11 for Z pairs.");
    }

    private bool Starts(string mark) => Line.TrimStart().StartsWith(mark, StringComparison.OrdinalIgnoreCase);

    private EcsException Error(string message) => new($"{file}, line {number}: {message}");

    private EcsException Repeated(string mark) =>
        Error($"a second {mark}. KoralW reads only the first: join the blocks.");

    private static string[] Split(string line) => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    private static bool FillsColumns(string line) =>
        line.Length >= CommentColumn
        && line[0] == ' '
        && !line.AsSpan(0, CommentColumn).Contains('\t')
        && Index(line[..ValueColumn].TrimStart()) is not null
        && Number(line[ValueColumn..CommentColumn].TrimStart()) is not null
        && (
            line.Length == CommentColumn
            || line[CommentColumn] is ' ' or '!' or '='
            || Word().IsMatch(line[CommentColumn..])
        );

    private static int? Index(string word) =>
        int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out var index)
        && index is >= 1 and <= LargestIndex
            ? index
            : null;

    /// <summary>A real number as Fortran reads it: 190, 1.9D2, .19e+03 or 1.9+2.</summary>
    private static double? Number(string word)
    {
        if (Real().Match(word) is not { Success: true } parts)
            return null;
        var exponent = parts.Groups["exponent"] is { Success: true } group ? group.Value : "0";
        var value = double.Parse($"{parts.Groups["digits"].Value}e{exponent}", CultureInfo.InvariantCulture);
        return double.IsFinite(value) ? value : null;
    }

    private static string Quote(string word) => string.Concat(word.Take(30).Select(c => char.IsControl(c) ? '?' : c));

    [GeneratedRegex(
        @"^(?<digits>[+-]?(?>[0-9]+\.?[0-9]*|\.[0-9]+))(?:(?:[dDeE]|(?=[+-]))(?<exponent>[+-]?(?>[0-9]+)))?(?:!.*)?$"
    )]
    private static partial Regex Real();

    [GeneratedRegex("^[dDeE][+-]?[0-9]+$")]
    private static partial Regex Exponent();

    [GeneratedRegex("^[A-Za-z]{2}")]
    private static partial Regex Word();

    [GeneratedRegex("^(Wm|Z1)", RegexOptions.IgnoreCase)]
    private static partial Regex Heading();
}
