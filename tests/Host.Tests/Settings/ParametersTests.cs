using EcsHybrid.Physics;
using static EcsHybrid.Tests.Analysis.Samples;

namespace EcsHybrid.Tests.Settings;

public class ParametersTests
{
    [Fact]
    public void Lep2_has_the_papers_width_and_is_the_generators_model()
    {
        Assert.Equal(2.0995785, Parameters.Lep2.GammaW, 7);
        var (ours, theirs) = (Parameters.Lep2.ToModel(), Electroweak.lep2);
        Assert.Equal(theirs.Masses.ToArray(), ours.Masses.ToArray());
        Assert.Equal(theirs.Ckm.ToArray(), ours.Ckm.ToArray());
        Assert.Equal(
            (theirs.Alpha, theirs.WidthZ, theirs.MassH, theirs.WidthH),
            (ours.Alpha, ours.WidthZ, ours.MassH, ours.WidthH));
    }

    [Fact]
    public void Derived_values_follow_their_inputs_until_they_are_set()
    {
        var heavier = Parameters.Lep2 with { MassW = 81 };
        Close(Parameters.Lep2.GammaW * Math.Pow(81 / 80.419, 3), heavier.GammaW);
        Assert.NotEqual(Parameters.Lep2.Alpha, heavier.Alpha);
        var pinned = (Parameters.Lep2 with { GammaW = 2, Alpha = 1 / 137.0 }) with { MassW = 81 };
        Assert.Equal((2, 1 / 137.0), (pinned.GammaW, pinned.Alpha));
    }

    [Fact]
    public void A_mass_is_set_for_both_charges_in_a_copy_that_compares_by_value()
    {
        var changed = Parameters.Lep2.WithMass("mu+", 0.2);
        Assert.Equal((0.2, 0.105658357), (changed.Mass("mu-"), Parameters.Lep2.Mass("mu-")));
        Assert.Equal(changed, Parameters.Lep2.WithMass("mu-", 0.2));
        Assert.NotEqual(changed, Parameters.Lep2);
    }

    [Fact]
    public void The_three_parameter_form_obeys_the_su2_relations()
    {
        var c = AnomalousCouplings.Lep(0.1, 0.2, 0.3, Parameters.Lep2);
        var sin2 = 1 - Math.Pow(80.419 / 91.1882, 2);
        Close(0.1 - 0.2 * sin2 / (1 - sin2), c.DeltaKappaZ);
        Assert.Equal((0.1, 0.2, 0.3, 0.3), (c.DeltaG1Z, c.DeltaKappaGamma, c.LambdaGamma, c.LambdaZ));
    }

    [Fact]
    public void Belle_II_sits_on_the_upsilon() =>
        Assert.Equal(2 * Math.Sqrt(7 * 4) * Math.Cos(0.083 / 2), Beams.BelleII.SqrtS, 6);

    [Fact]
    public void A_matrix_element_gives_the_reference_point_in_any_order_of_names()
    {
        var table = File.ReadLines(Path.Combine(AppContext.BaseDirectory, "reference/amplitudes-zero-width/enuud.csv"))
            .Take(2)
            .Select(line => line.Split(','))
            .ToArray();
        var row = table[0].Zip(table[1]).ToDictionary();
        double Number(string column) => double.Parse(row[column], System.Globalization.CultureInfo.InvariantCulture);
        var parameters = Parameters.Lep2 with { GammaW = 0, GammaZ = 0, GammaH = 0 };
        var names = row["final_state"].Split(' ');
        var p = Enumerable
            .Range(1, 6)
            .Select(i => new FourMomentum(Number($"e{i}"), Number($"px{i}"), Number($"py{i}"), Number($"pz{i}")))
            .ToArray();

        var element = new MatrixElement(row["final_state"], parameters);
        Close(Number(table[0][^1]), element.Squared(p), 1e-6);
        Close(
            element.Squared(p),
            new MatrixElement(string.Join(' ', names.Reverse()), parameters).Squared([
                p[0],
                p[1],
                p[5],
                p[4],
                p[3],
                p[2],
            ]));
        Refused(() => element.Squared(p[..5]), "6 momenta");
        Refused(() => element.Squared([.. p[..5], p[4]]), "do not balance");
        Refused(() => element.Squared(p, polarisation: (-80, 30)), "write -0.8");
    }
}
