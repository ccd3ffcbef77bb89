using System.Collections.ObjectModel;

namespace EcsHybrid.Cli.Scripting;

/// <summary>The names that a script has without declaring them. Public only because compiled scripts use it.</summary>
public sealed class ScriptGlobals
{
    internal ScriptGlobals(string[] args) => Args = new ArgumentCollection(args);

    /// <summary>The words after <c>--</c> on the command line.</summary>
    public ArgumentCollection Args { get; }
}

/// <summary>A script's arguments. They can be used as a list or as an array.</summary>
public sealed class ArgumentCollection : ReadOnlyCollection<string>
{
    internal ArgumentCollection(string[] args)
        : base(args) { }

    /// <summary>An argument by its place, from 0.</summary>
    public new string this[int index] =>
        (uint)index < Count
            ? base[index]
            : throw new EcsException(
                $"The script reads Args[{index}] but got {Count} arguments. Give them as in 'ecs run SCRIPT -- A B'."
            );

    /// <summary>The number of arguments.</summary>
    public int Length => Count;
}
