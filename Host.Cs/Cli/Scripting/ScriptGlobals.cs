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

    /// <summary>The number of arguments.</summary>
    public int Length => Count;
}
