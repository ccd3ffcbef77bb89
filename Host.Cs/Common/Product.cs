namespace EcsHybrid;

/// <summary>How files name the program that wrote them.</summary>
internal static class Product
{
    public const string Description = "e+e- to four fermions with screened multiphoton radiation";

    /// <summary>The program that wrote version 1 of the stored formats.</summary>
    public const string FirstRelease = "1.0.0";

    public static string Version { get; } = typeof(Product).Assembly.GetName().Version!.ToString(3);
}
