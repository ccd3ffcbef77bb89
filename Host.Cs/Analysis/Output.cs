namespace EcsHybrid;

/// <summary>The folder that a script's results go to.</summary>
public static class Output
{
    /// <summary>
    /// The path for a file of the script's own in the output folder, which a later run moves aside with the other
    /// results. At the prompt or in a program, the path in the working directory.
    /// </summary>
    public static string Path(string name) => Session.Current.Claim(Require.Given(name));
}
