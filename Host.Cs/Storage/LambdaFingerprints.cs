namespace EcsHybrid;

/// <summary>Compares what two runs have stored in <see cref="RunRecord.Lambdas"/>.</summary>
internal static class LambdaFingerprints
{
    public const string Cuts = "the events that the cuts pass";

    /// <summary>Far above the rounding of another kind of CPU, and far below one event's part.</summary>
    private const double Tolerance = 1e-8;

    /// <summary>
    /// The first lambda that differs, in words: it changes what the later ones see. None if either is unknown.
    /// </summary>
    public static string[] Changes(RunPlan plan, double[]? first, double[]? second) =>
        [
            .. plan.Lambdas()
                .Zip(first ?? [], second ?? [])
                .Index()
                .Where(lambda =>
                    Math.Abs(lambda.Item.Second - lambda.Item.Third) > Tolerance * Math.Abs(lambda.Item.Second))
                .Take(1)
                .Select(lambda =>
                    lambda.Index < plan.Cuts.Length
                        ? $"{Cuts}, from the {lambda.Item.First} on"
                        : $"what the {lambda.Item.First} gives"),
        ];
}
