using System.CommandLine;
using EcsHybrid.Physics;

namespace EcsHybrid.Cli.Commands;

/// <summary><c>ecs states</c>: lists the final states.</summary>
internal static class StatesCommand
{
    public static Command Create()
    {
        var particles = new Argument<string[]>("PARTICLE")
        {
            Description = "List only the states that have all of these; 'a' adds a photon.",
        };
        var command = new Command("states", "List the four-fermion states, with their numbers of graphs.")
        {
            particles,
        };
        command.SetAction(parsed => List(parsed.GetValue(particles) ?? []));
        return command;
    }

    private static void List(string[] particles)
    {
        var wanted = particles
            .SelectMany(words => words.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .Select(StateParser.Code)
            .ToList();
        int[] photon = wanted.Contains(Particle.Photon) ? [Particle.Photon] : [];
        var states = FinalState
            .all(4, true)
            .Select(state => (int[])[.. state, .. photon])
            .Where(state =>
                wanted.CountBy(code => code).All(need => state.Count(code => code == need.Key) >= need.Value)
            )
            .ToList();
        if (states.Count == 0)
            throw new EcsException($"No final state has {StateParser.Name(wanted)}. 'ecs states' lists them all.");

        // Graphs are counted as is customary: without the Higgs boson, and without mixing unless the state needs it.
        var model = (Parameters.Default with { Higgs = false }).ToModel();
        Console.WriteLine($"{"Final state",-20}Graphs");
        foreach (var state in states)
        {
            Console.WriteLine(
                FinalState.graphCount(model, false, state) is > 0 and var graphs
                    ? $"{StateParser.Name(state),-20}{graphs,6}"
                    : $"{StateParser.Name(state),-20}{FinalState.graphCount(model, true, state),6}  needs quark mixing"
            );
        }
    }
}
