namespace EcsHybrid;

/// <summary>
/// A mistake in a script, a setting or a file. The message names the cause and the remedy. An inner exception, if there
/// is one, came from one of the script's lambdas.
/// </summary>
public sealed class EcsException : Exception
{
    /// <summary>A mistake with this message.</summary>
    public EcsException(string message)
        : base(message) { }

    /// <summary>A mistake that showed as an exception in a lambda.</summary>
    public EcsException(string message, Exception innerException)
        : base(message, innerException) { }
}
