using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using EcsHybrid.Physics;

namespace EcsHybrid.Benchmarks;

/// <summary>Single kernels, on events of a run, once the JIT has settled.</summary>
internal static class Kernels
{
    private const int Points = 1024;

    /// <summary>
    /// The ns of one |M|² in full lanes, with the loading of its momenta; the kernels' GFLOP/s; and the ns through
    /// MatrixElement.
    /// </summary>
    public static double[] Amplitude(string state)
    {
        Parameters parameters = Parameters.Lep2 with { Higgs = false };
        string[] names = state.Split(' ');
        FourMomentum[][] points =
        [
            .. Events(state)
                .Select(e =>
                    (FourMomentum[])[e.Hard.BeamMinus, e.Hard.BeamPlus, .. names.Select(name => e.Hard[name])]
                ),
        ];
        var process = new Physics.Process(parameters.ToModel(), false, StateParser.Parse(state));
        Physics.Program program = Compiler.compile(process);
        IPoints lanes = LaneWidth.Best.Points(program);
        var single = new MatrixElement(state, parameters);

        double InLanes(bool load)
        {
            double sum = 0;
            for (int first = 0; first < Points; first += lanes.Width)
            {
                for (int lane = 0; load && lane < lanes.Width; lane++)
                    lanes.Load(lane, points[first + lane]);
                lanes.Evaluate();
                sum += lanes.Squared(0, 2);
            }

            return sum;
        }

        return
        [
            Time(() => InLanes(true)),
            Flops.Of(program) / Time(() => InLanes(false)),
            Time(() => points.Sum(point => single.Squared(point))),
        ];
    }

    /// <summary>The ns of one Screening.GammaShift.</summary>
    public static double GammaShift()
    {
        FourMomentum standIn = FourMomentum.OnShell(Parameters.Lep2.Mass("e-"), 95, 0, 0);
        (FourMomentum A, FourMomentum B, FourMomentum C)[] lines =
        [
            .. SetUps.All[SetUps.Headline]().Events(Points).Select(e => (e.BeamMinus, e.BeamPlus, e["e-"])),
        ];
        return Time(() =>
        {
            double sum = 0;
            foreach ((FourMomentum a, FourMomentum b, FourMomentum c) in lines)
                sum += Screening.GammaShift(a, b, c, standIn);
            return sum;
        });
    }

    /// <summary>This core's rate of 512-bit fused multiply-adds, in GFLOP/s; 0 without AVX-512.</summary>
    public static double PeakRate() => Avx512F.IsSupported ? 12 * 16 / Time(IndependentChains) : 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double IndependentChains()
    {
        Vector512<double> x = Vector512.Create(0.999),
            y = Vector512.Create(1e-3);
        Vector512<double> a = x,
            b = a * x,
            c = b * x,
            d = c * x,
            e = d * x,
            f = e * x,
            g = f * x,
            h = g * x,
            i = h * x,
            j = i * x,
            k = j * x,
            l = k * x;
        for (int step = 0; step < Points; step++)
        {
            (a, b, c, d) = (Step(a), Step(b), Step(c), Step(d));
            (e, f, g, h) = (Step(e), Step(f), Step(g), Step(h));
            (i, j, k, l) = (Step(i), Step(j), Step(k), Step(l));
        }

        return Vector512.Sum(a + b + c + d + e + f + g + h + i + j + k + l);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        Vector512<double> Step(Vector512<double> sum) => Avx512F.FusedMultiplyAdd(x, y, sum);
    }

    private static IEnumerable<Event> Events(string state)
    {
        Run run = SetUps.Lep2(state, 190);
        (run.Isr, run.EventWeights) = (Isr.None, EventWeights.Weighted);
        run.Cut(e => !e.Has("a") || e["a"].E > 1);
        return run.Events(Points);
    }

    /// <summary>The mean ns a point over one second, after another of warming up.</summary>
    private static double Time(Func<double> pass)
    {
        double nanoseconds = 0;
        for (int round = 0; round < 2; round++)
        {
            long passes = 0;
            var clock = Stopwatch.StartNew();
            for (; clock.Elapsed.TotalSeconds < 1; passes++)
            {
                if (!double.IsFinite(pass()))
                    throw new InvalidOperationException("A kernel gave a result that is not finite.");
            }

            nanoseconds = clock.Elapsed.TotalNanoseconds / (passes * Points);
        }

        return nanoseconds;
    }
}
