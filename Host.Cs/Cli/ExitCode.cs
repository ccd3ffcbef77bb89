namespace EcsHybrid.Cli;

/// <summary>What ecs tells the shell. After a signal it is 128 plus the signal's number, as shells have it.</summary>
internal static class ExitCode
{
    public const int Success = 0;
    public const int Failure = 1;
    public const int Usage = 2;
    public const int Interrupted = 130;
    public const int Terminated = 143;
}
