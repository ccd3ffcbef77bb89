using EcsHybrid.Physics;
using static System.FormattableString;

namespace EcsHybrid;

/// <summary>Warnings about parameters that do nothing in a run, or that do not fit together.</summary>
internal static class ParameterChecks
{
    public static IEnumerable<string> Of(
        Setup setup, Parameters own, IEnumerable<(string Name, Parameters Values)> variations)
    {
        string?[] warnings =
        [
            .. own.Changes().Where(change => Agree(setup, change.Without)).Select(change => Idle(change.Setting, setup)),
            HiggsWidth(setup, own, "The run"),
            IdleSet(setup),
            GaugeDependence(setup, own, "the run"),
            .. variations.SelectMany(variation => OfVariation(setup, own, variation.Name, variation.Values)),
        ];
        return warnings.OfType<string>();
    }

    /// <summary>The warning about a polynomial whose points all give the run's own weight, if they do.</summary>
    public static IEnumerable<string> OfPolynomial(Setup setup, IEnumerable<Parameters> points) =>
        points.Any() && points.All(point => Agree(setup, point.ToModel()))
            ? ["The polynomial is a constant: no graph of this run has a WWγ or WWZ vertex."]
            : [];

    private static string?[] OfVariation(Setup setup, Parameters own, string name, Parameters varied) =>
        [
            varied != own && Agree(setup, varied.ToModel())
                ? $"The variation '{name}' has no effect: no graph or factor of this run depends on what it changes."
                : null,
            Diagnosis.MovesHiggsPeak(own, varied) && HasHiggsPeak(setup, varied)
                ? $"The variation '{name}' is too far from the sampled point to trust: the run does not sample its "
                    + "Higgs peak, so the peak may be missing from the value and from its error. Make a run at that point."
                : null,
            varied.Graphs == own.Graphs ? null : GaugeDependence(setup, varied, $"the variation '{name}'"),
            HiggsWidth(setup, own, "") is null ? HiggsWidth(setup, varied, $"The variation '{name}'") : null,
        ];

    /// <summary>The leptons' masses also make the running coupling.</summary>
    private static bool Agree(Setup setup, Model other) =>
        (!setup.RunningAlpha || RunningAlpha.atVirtuality(setup.Model, 1) == RunningAlpha.atVirtuality(other, 1))
        && PredictionModule.agree(setup, setup.Model, other);

    private static string Idle(string setting, Setup setup) =>
        $"Parameters.{setting} is set, but has no effect: "
        + (
            setting == nameof(Parameters.Ckm) && !setup.Corrections.HasFlag(Corrections.Ckm)
                ? "it needs Corrections.Ckm."
                : "no graph or factor of this run depends on it."
        );

    private static string? IdleSet(Setup setup) =>
        setup.Model.Graphs != GraphSet.All
        && setup.Processes(setup.Model).All(process => Graphs.all(process).Length == Graphs.everyGraph(process).Length)
            ? $"Parameters.Graphs is set, but has no effect: GraphSet.{setup.Model.Graphs} has every graph here."
            : null;

    private static string? GaugeDependence(Setup setup, Parameters parameters, string owner) =>
        parameters.Graphs != GraphSet.All && setup.Processes(parameters.ToModel()).Any(Graphs.breaksGaugeInvariance)
            ? $"GraphSet.{parameters.Graphs} breaks gauge invariance in {owner}: it parts graphs that cancel. The "
                + "result is that of the unitary gauge, and can grow without bound at high energy. Use it to define "
                + "a signal, and GraphSet.All to compare with data."
            : null;

    private static bool HasHiggsPeak(Setup setup, Parameters parameters)
    {
        (Model with, Model without) = (parameters.ToModel(), (parameters with { Higgs = false }).ToModel());
        return parameters.MassH < setup.SqrtS
            && setup.States.Any(state =>
                FinalState.graphCount(with, true, state) > FinalState.graphCount(without, true, state));
    }

    private static string? HiggsWidth(Setup setup, Parameters parameters, string owner) =>
        Higgs.twoBodyWidth(parameters.ToModel(), setup.Corrections.HasFlag(Corrections.NaiveQcd)) is var sum
        && sum > parameters.GammaH
        && HasHiggsPeak(setup, parameters)
            ? Invariant($"{owner} gives the Higgs boson partial widths of {sum:G3} GeV in all, more than GammaH, ")
                + Invariant($"{parameters.GammaH:G3} GeV, so its branching ratios add up to over 1. Raise GammaH, or ")
                + "lower the couplings with WithYukawaMass."
            : null;
}
