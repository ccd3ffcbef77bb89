module EcsHybrid.Tests.ScreeningTests

open System
open Expecto
open FsCheck
open FsCheck.FSharp
open MathNet.Numerics.Integration
open EcsHybrid
open EcsHybrid.Physics

let private m = Generate.electronMass
let private alphaOverPi = Constants.Alpha0 / Math.PI
let private cone = 10.0 * Math.PI / 180.0

/// Beams with one or both lines screened. A final lepton has at least `slowest` GeV of momentum.
let private screened (slowest: float) : Gen<Charges> =
    gen {
        let! a, b = Generate.beams

        let lepton (beam: FourMomentum) =
            let nearlyAll = Generate.logUniform 1e-10 0.5 |> Gen.map (fun loss -> beam.P * (1.0 - loss))
            Generate.near
                beam
                m
                (Gen.oneof [ Generate.logUniform slowest beam.P; nearlyAll ])
                (Generate.smallAngle cone)

        let fictitious = Gen.constant (Screening.fictitiousElectron a.E m)

        let! c, d =
            Gen.oneof [ Gen.zip (lepton a) (lepton b); Gen.zip (lepton a) fictitious; Gen.zip fictitious (lepton b) ]

        return { A = a; B = b; C = c; D = d }
    }

/// Down to leptons that are nearly at rest.
let private anyCharges = screened 1e-5

let private withPhoton: Gen<Charges * FourMomentum> =
    anyCharges |> Gen.bind (fun q -> Generate.photon [ q.A; q.B; q.C; q.D ] |> Gen.map (fun k -> q, k))

let private transform (frame: Generate.Transformation) (q: Charges) : Charges =
    { A = frame.Apply q.A; B = frame.Apply q.B; C = frame.Apply q.C; D = frame.Apply q.D }

/// The definition of γ_R − γ, ∫ dΩ (k⁰)² S̃ (w − 1), in units of α₀/π, over both angles in the given frame.
/// The sphere is shared smoothly among the four charges, and each share is integrated in ln θ around its charge.
let private direct (softFactor: FourMomentum -> FourMomentum -> FourMomentum -> float) (q: Charges) : float =
    let emitters = [| q.A; q.B; q.C; q.D |]
    let azimuths = 48

    let share (p: FourMomentum) (k: FourMomentum) =
        let closeness (other: FourMomentum) = pown (other.E / k.Dot other) 3
        closeness p / Array.sumBy closeness emitters

    let ring (p: FourMomentum) (logTheta: float) =
        let theta = exp logTheta
        let first = Generate.around p 0.0 1.0 theta 0.0

        let at (step: int) =
            let turn = 2.0 * Math.PI * float step / float azimuths / p.P
            let k = Lorentz.rotate (turn * p.Px, turn * p.Py, turn * p.Pz) first
            share p k * softFactor q.A q.B k * (Screening.realWeight q k - 1.0)

        2.0 * Math.PI * theta * sin theta * Array.average (Array.init azimuths at)

    let panel (p: FourMomentum) (index: int) =
        let top = log Math.PI - float index
        GaussLegendreRule.Integrate(ring p, top - 1.0, top, if index < 2 then 32 else 12)

    Array.allPairs emitters [| 0..24 |] |> Array.sumBy (fun (p, index) -> panel p index / alphaOverPi)

/// A final e⁻ in any direction, forward and backward ones included.
let private wideAngle: Gen<Charges> =
    gen {
        let! q = anyCharges
        let! beam = Gen.elements [ q.A; q.B ]
        let angle = Gen.oneof [ Generate.isotropicAngle; Generate.logUniform 1e-7 1.0 ]
        let! c = Generate.near beam m (Generate.logUniform 1e-5 beam.P) angle
        return { q with C = c }
    }

/// One line alone, from an electron at rest (z = 1.7e-7) to one that keeps its energy. The other line is so narrow that
/// b and D are one direction, and so far from zero p_T that its own mass terms vanish.
let private oneLine: Gen<Charges> =
    let a, b = FourMomentum.OnShell(m, 0.0, 0.0, 1500.0), FourMomentum.OnShell(m, 0.0, 0.0, -1500.0)
    let d = Generate.around b m 1060.0 1e-4 0.0
    let along = Gen.oneof [ Generate.logUniform 1e-6 1500.0; Generate.uniform 0.0 1500.0 ]
    let across = Gen.frequency [ 1, Gen.constant 0.0; 5, Generate.logUniform (0.01 * m) (300.0 * m) ]
    Gen.map2 (fun pT pz -> { A = a; B = b; C = FourMomentum.OnShell(m, 0.0, pT, pz); D = d }) across along

let private forms =
    [
        "closed", Screening.gammaShiftClosed, 1e-7
        "the paper's", Screening.gammaShiftPaper, 1e-6
        "with mass terms", Screening.gammaShift, 1e-7
    ]

let private realWeight =
    testList
        "real weight"
        [
            Check.property "lies in [0, 2]" 3000 withPhoton
            <| fun (q, k) -> Check.absolute (1.0 + 1e-12) (Screening.realWeight q k) 1.0 "w"

            Check.property "is Lorentz invariant" 1000 (Gen.zip withPhoton Generate.transformation)
            <| fun ((q, k), frame) ->
                Check.absolute
                    1e-7
                    (Screening.realWeight (transform frame q) (frame.Apply k))
                    (Screening.realWeight q k)
                    "w"

            Check.property "is the six-charge weight of a state with two charged fermions" 300 withPhoton
            <| fun (q, k) ->
                let neutrino = FourMomentum.OnShell(0.0, 1.0, 2.0, 3.0)
                let fermions = [ -1.0, q.C; 0.0, neutrino; 0.0, neutrino; 1.0, q.D ]
                Check.absolute 1e-12 (Screening.sixChargeWeight q.A q.B fermions k) (Screening.realWeight q k) "w"
        ]

let private gammaShift =
    testList
        "γ_R − γ"
        [
            for name, shift, tolerance in forms do
                Check.property $"%s{name}: is Lorentz invariant" 300 (Gen.zip anyCharges Generate.transformation)
                <| fun (q, frame) -> Check.absolute (tolerance * alphaOverPi) (shift (transform frame q)) (shift q) name

            test "matches the high-precision table" {
                for row in Reference.read "screening-integral.csv" do
                    let particle (name: string) = row.Momentum(name + "_", 0.00051099906)
                    let q = { A = particle "a"; B = particle "b"; C = particle "c"; D = particle "d" }

                    let check (tolerance: float) (shift: Charges -> float) (column: string) =
                        Check.absolute tolerance (shift q / alphaOverPi) row[column] $"%s{column}, row %d{row.Number}"

                    check 1e-8 Screening.gammaShiftClosed "closed_form"
                    check 1e-6 Screening.gammaShiftPaper "paper_integral"
                    check 1e-4 Screening.gammaShift "with_beam_mass_terms"
            }

            Check.property "the paper's form equals a direct quadrature" 40 anyCharges
            <| fun q ->
                let expected = direct Dipole.softFactorWithoutMassTerms q
                Check.absolute 1e-5 (Screening.gammaShiftPaper q / alphaOverPi) expected "without mass terms"

            Check.property "the events' form equals a direct quadrature" 80 (Gen.oneof [ anyCharges; wideAngle ])
            <| fun q ->
                Check.absolute
                    1e-3
                    (Screening.gammaShift q / alphaOverPi)
                    (direct Dipole.softFactor q)
                    "with mass terms"

            Check.property "the events' form equals the one-dimensional integral" 3000 anyCharges
            <| fun q ->
                Check.absolute
                    5e-4
                    (Screening.gammaShift q / alphaOverPi)
                    (BreitIntegral.withMassTerms q)
                    "with mass terms"

            test "massless charges give the closed form" {
                let massless x y z = FourMomentum.OnShell(0.0, x, y, z)
                let q =
                    {
                        A = massless 0.0 0.0 9.0
                        B = massless 0.0 0.0 -9.0
                        C = massless 1.0 0.5 4.0
                        D = massless -2.0 1.0 -3.0
                    }
                Check.relative 1e-7 (Screening.gammaShiftPaper q) (Screening.gammaShiftClosed q) "the paper's"
                Check.relative 1e-5 (Screening.gammaShift q) (Screening.gammaShiftClosed q) "with mass terms"
            }

            test "beams that are not deflected lose their whole logarithm" {
                let a, b = FourMomentum.OnShell(m, 0.0, 0.0, 95.0), FourMomentum.OnShell(m, 0.0, 0.0, -95.0)
                let q = { A = a; B = b; C = a; D = b }
                // Here w = [(aa) + (bb)]/2(ab), which leaves α₀/π for each beam.
                Check.absolute
                    1e-6
                    (Screening.gammaShiftPaper q / alphaOverPi)
                    (2.0 - 2.0 * log ((a + b).MassSquared / (m * m)))
                    "γ_R − γ"
            }
        ]

let private massTerms =
    testList
        "mass terms"
        [
            Check.property "one line's correction equals a direct quadrature" 60 oneLine
            <| fun q ->
                let correction = MassTerms.correction (q.A.Dot q.C / (m * m)) (q.B.Dot q.C / q.A.Dot q.B)
                Check.absolute
                    2e-5
                    correction
                    (direct Dipole.softFactor q - Screening.gammaShiftClosed q / alphaOverPi)
                    "one line"

            test "rounding past zero transfer changes nothing" {
                for aC, z in List.allPairs [ 1.0 - 1e-12; 1.0; 1.0 + 1e-12 ] [ 1.0 - 1e-9; 1.0; 1.0 + 1e-9 ] do
                    Check.absolute 1e-8 (MassTerms.correction aC z) (1.5 - log 2.0) $"at %.15g{aC}, %.15g{z}"
            }

            test "the early exit joins on" {
                for z in [ 1e-7; 1e-3; 0.5; 1.0 ] do
                    Check.absolute
                        2e-7
                        (MassTerms.correction (10000.001 / z) z)
                        (MassTerms.correction (9999.999 / z) z)
                        $"z = %g{z}"
            }
        ]

let private normalisation =
    test "either normalisation cancels the real weights of softer photons" {
        let a, b = FourMomentum.OnShell(m, 0.0, 0.0, 95.0), FourMomentum.OnShell(m, 0.0, 0.0, -95.0)
        let q =
            {
                A = a
                B = b
                C = FourMomentum.OnShell(m, 2e-4, 0.0, 60.0)
                D = Screening.fictitiousElectron a.E m
            }
        let shift = Screening.gammaShift q
        // The mean of Π w over Poisson photons between two cuts is exp ∫ S̃ (w − 1) d³k/k⁰.
        let meanWeight = exp (alphaOverPi * direct Dipole.softFactor q * log (1e-3 / 1e-10))

        for form in [ Screening.normalisationHalfEpsilon; Screening.normalisationEpsilon ] do
            Check.relative 1e-6 (form shift 1e-10 * meanWeight) (form shift 1e-3) "from ε = 1e-10 to 1e-3"

        Check.relative 1e-15 (Screening.normalisationEpsilon shift 1.0) 1.0 "ln ε counts from the beam energy"
        Check.relative 1e-15 (Screening.normalisationHalfEpsilon shift 2.0) 1.0 "ln(ε/2) counts from √s"
    }

[<Tests>]
let tests = testList "Screening" [ realWeight; gammaShift; massTerms; normalisation ]
