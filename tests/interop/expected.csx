// Prints, from the results in an output folder, the arguments with which the reader checks each of its event files.
foreach (var result in Result.Load(Args[0]))
{
    var sample = result.Sample;
    var weights = result.WeightNames.Where(name => sample.Weights == EventWeights.Weighted || name is not (Weight.NoScreening or Weight.Neither));
    string sigmas = string.Join(' ', weights.Select(name => $"{name} {result[name].CrossSection.Picobarns:R}"));
    foreach (string file in sample.Files)
        Console.WriteLine($"{Args[0]}/{file} {sample.Count} {(sample.Weights == EventWeights.Unit ? "unit" : "weighted")} {result.SqrtS:R} {sigmas}");
}
