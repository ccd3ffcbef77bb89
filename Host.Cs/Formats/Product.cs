namespace EcsHybrid;

/// <summary>How files name the program that wrote them.</summary>
internal static class Product
{
    public const string Description = "e+e- to four fermions with screened multiphoton radiation";

    public static string Version { get; } = typeof(Product).Assembly.GetName().Version!.ToString(3);
}
