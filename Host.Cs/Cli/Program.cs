using System.CommandLine;

return new RootCommand("EcsHybrid: a Monte Carlo generator for e+e- -> four fermions.").Parse(args).Invoke();
