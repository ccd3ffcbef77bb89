using EcsHybrid;
using EcsHybrid.Benchmarks;

// docs/performance.md and docs/validation.md say what each command measures.
switch (args)
{
    case []:
        return Speed.Print() & EveryState.Print() ? 0 : 1;
    case ["speed"]:
        return Speed.Print() ? 0 : 1;
    case ["states"]:
        return EveryState.Print() ? 0 : 1;
    case ["pulls"]:
        return Pulls.Print("") ? 0 : 1;
    case ["pulls", string part]:
        return Pulls.Print(part) ? 0 : 1;
    case ["seeds"]:
        return HardCases.Print() ? 0 : 1;
    case ["lines"]:
        return ElectronLines.Print() ? 0 : 1;
    case ["survey" or "coherent-survey"]:
        return Survey.Print(SurveyedIsr(), 0, Survey.Size) ? 0 : 1;
    case ["survey" or "coherent-survey", string from, string many] when int.TryParse(from, out int first)
        && int.TryParse(many, out int count) && count > 0:
        return Survey.Print(SurveyedIsr(), first, count) ? 0 : 1;
    case ["waits"]:
        return Waits.Print(0, Survey.Size) ? 0 : 1;
    case ["waits", string from, string many] when int.TryParse(from, out int first)
        && int.TryParse(many, out int count) && count > 0:
        return Waits.Print(first, count) ? 0 : 1;
    case ["soak"]:
        return Soak.Print(1_000_000_000) ? 0 : 1;
    case ["soak", string text] when long.TryParse(text, out long trials) && trials > 0:
        return Soak.Print(trials) ? 0 : 1;
    case [Isolated.Command, .. string[] what]:
        Console.WriteLine(string.Join(' ', Isolated.Measure(what)));
        return 0;
    default:
        Console.Error.WriteLine(
            "Usage: dotnet fsi build.fsx bench [-- speed | states | pulls [NAME] | seeds | lines | "
                + "survey [FIRST COUNT] | coherent-survey [FIRST COUNT] | waits [FIRST COUNT] | soak [TRIALS]]");
        return 2;
}

Isr SurveyedIsr() => args[0] == "survey" ? Isr.Yfs : Isr.Coherent;
