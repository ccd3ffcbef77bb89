// Release 1.0.0 left these checkpoints when it was killed in the second run.
var run = new Run("e- e+ mu- mu+", 10.58) { Quiet = true };
run.Histogram("mass", Axis.Log(3, 0.2, 10), e => (e["mu-"] + e["mu+"]).Mass);
Console.WriteLine(run.Generate(events: 10_000).CrossSection.Picobarns);
Console.WriteLine(run.Generate(events: 1_000_000_000).Trials);
Console.WriteLine(run.Generate(events: 10_000).CrossSection.Picobarns);
