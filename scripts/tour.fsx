// From a dipole factor to the screening weight, in F# Interactive. Build first (`dotnet fsi build.fsx build`),
// then run `dotnet fsi scripts/tour.fsx`, or `dotnet fsi --use:scripts/tour.fsx` to go on at the prompt.
#r "../artifacts/ecs/EcsHybrid.Physics.dll"

open System
open EcsHybrid
open EcsHybrid.Physics

fsi.AddPrinter(fun (p: FourMomentum) -> p.ToString())

let m = 0.000511 // GeV, like every energy here
let alphaOverPi = Constants.Alpha0 / Math.PI

/// A particle with this mass and momentum, at the angle θ to the e⁻ beam and the azimuth φ.
let particle (mass: float) (p: float) (theta: float) (phi: float) : FourMomentum =
    FourMomentum.OnShell(mass, p * sin theta * cos phi, p * sin theta * sin phi, p * cos theta)

let photon (theta: float) : FourMomentum = particle 0.0 1.0 theta 1.0

// 1. The beams are a dipole. Its radiation is flat in ln θ, outside a dead cone of m/E.
let a = FourMomentum.OnShell(m, 0.0, 0.0, 95.0)
let b = FourMomentum.OnShell(m, 0.0, 0.0, -95.0)
let s = (a + b).MassSquared
let gamma = Yfs.gamma s m

/// Photons for each unit of rapidity and of ln k⁰, in units of 2α₀/π.
let height (k: FourMomentum) : float = 2.0 * Math.PI * k.Pt ** 2.0 * Dipole.softFactor a b k / (2.0 * alphaOverPi)

printfn $"1. At √s = %.0f{sqrt s} GeV the beams radiate γ = %.4f{gamma} photons for each unit of ln k⁰."

// 2. An electron that leaves at 1 mrad screens its beam: photons at wider angles see no change of charge.
//    No positron is left, as in single-W production, so the fictitious electron stands in for it.
let withElectron (theta: float) : Charges =
    { A = a; B = b; C = particle m 60.0 theta 0.0; D = Screening.fictitiousElectron a.E m }

let charges = withElectron 1e-3
printfn "\n2. The electron leaves at 1 mrad.\n   photon angle   beams alone    weight w"

for theta in [ 1e-6; 1e-5; 1e-4; 1e-3; 1e-2; 1e-1; 1.0; 2.0; 3.0 ] do
    printfn $"   %12g{theta}  %12.4f{height (photon theta)}  %10.5f{Screening.realWeight charges (photon theta)}"

// 3. The weight's integral over angles, γ_R − γ. Its three forms part where the electron's p_T nears its mass.
printfn "\n3. γ_R − γ in units of α₀/π.\n   electron angle      closed   the paper's   with mass terms"

for theta in [ 1e-1; 1e-3; 1e-5; 0.0 ] do
    let form (shift: Charges -> float) = shift (withElectron theta) / alphaOverPi
    printf $"   %14g{theta}  %10.4f{form Screening.gammaShiftClosed}"
    printfn $"  %12.4f{form Screening.gammaShiftPaper}  %16.4f{form Screening.gammaShift}"

// 4. The whole weight of an event with two photons above ε = 1e-6 of the beam energy.
let t = (a - charges.C).MassSquared
let real = [ photon 2e-4; photon 3.0 ] |> List.map (Screening.realWeight charges) |> List.reduce (*)
let soft = Screening.normalisationHalfEpsilon (Screening.gammaShift charges) 1e-6
let scale = Screening.scaleFactor s t

printfn $"\n4. At t = %.3g{t} GeV², 1/α(t) = %.2f{1.0 / RunningAlpha.alpha (m, 0.10566, 1.7769) t}, and the weight is"
printfn $"   %.4f{real} (photons) × %.4f{soft} (exp ΔU) × %.4f{scale} (scale) = %.4f{real * soft * scale}."

// 5. None of this depends on the frame.
let move: FourMomentum -> FourMomentum = Lorentz.rotate (0.3, -1.1, 0.5) >> Lorentz.boost (1.0, 0.2, -0.7)
let moved = { A = move a; B = move b; C = move charges.C; D = move charges.D }
let k = photon 2e-3

printfn $"\n5. After a rotation and a boost the e⁻ beam is %O{moved.A}."

for name, before, after in
    [
        "S̃ in GeV⁻²", Dipole.softFactor a b k, Dipole.softFactor moved.A moved.B (move k)
        "w", Screening.realWeight charges k, Screening.realWeight moved (move k)
        "γ_R − γ", Screening.gammaShift charges, Screening.gammaShift moved
        "γ_R − γ, the paper's", Screening.gammaShiftPaper charges, Screening.gammaShiftPaper moved
    ] do
    printfn $"   %16.10g{before} becomes %16.10g{after}   %s{name}"

    if not (abs (after / before - 1.0) < 1e-8) then
        failwith $"%s{name} is not Lorentz invariant."
