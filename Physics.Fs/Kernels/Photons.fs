/// Initial-state photons. The energy loss v is drawn first, then the hard event, and only then the photons, which can
/// therefore avoid the angles that the event will screen. The hardest photon starts at x = v and the others follow
/// a Poisson process in ln x; one common factor then gives exactly v (Jadach and Ward, Comput. Phys. Commun. 56, 351).
module internal EcsHybrid.Physics.Portable.Photons

open System
open EcsHybrid
open EcsHybrid.Physics
open EcsHybrid.Physics.Portable
open EcsHybrid.Physics.Portable.Width
open EcsHybrid.Physics.Portable.Lanes
open EcsHybrid.Physics.Portable.Functions

/// The photons for each unit of rapidity and of ln x, away from the beams' dead cones.
[<Literal>]
let private Plateau: float = 2.0 * Constants.Alpha0 / Math.PI

/// γ = (2α₀/π)(ln(s/m²) − 1).
let gamma (sqrtS: V) (mass: float) : V = (ln (sqrtS * (1.0 / mass)) * 2.0 - one ()) * Plateau

/// Each beam's energy with its spread (Box–Muller), and the beams in their rest frame.
let drawBeams (setup: Setup) (sqrtS: float) (keys: V) (record: Rows) : unit =
    let beams, mass = setup.Beams, setup.ElectronMass
    record[Layout.Energies] <- splat beams.EnergyMinus
    record[Layout.Energies + 1] <- splat beams.EnergyPlus
    record[Layout.SqrtS] <- splat sqrtS

    if beams.HasSpread then
        let normal =
            scale (root (ln (uniform keys Layout.Draw.Spread) * -2.0)) (turn (uniform keys (Layout.Draw.Spread + 1)))
        let minus = (one () + normal.Re * beams.SpreadMinus) * beams.EnergyMinus
        let plus = (one () + normal.Im * beams.SpreadPlus) * beams.EnergyPlus
        let mass2 = splat (mass * mass)
        let momenta = root (square minus - mass2) * root (square plus - mass2)
        let s = (mass2 + minus * plus + momenta * cos beams.CrossingAngle) * 2.0
        record[Layout.Energies] <- minus
        record[Layout.Energies + 1] <- plus
        record[Layout.SqrtS] <- choose (less (splat mass) (smaller minus plus)) (root s) (zero ())

    Systems.setBeams record[Layout.SqrtS] mass (record.From Layout.Rest)

/// v and √s′ from the first variable. The weight starts as d ln v/dx, or 1/dx in the bin without photons.
let drawEnergyLoss (setup: Setup) (state: StatePlan) (record: Rows) : unit =
    let edges = state.EnergyLossEdges

    if setup.Isr = Isr.None then
        record[Layout.EnergyLoss] <- zero ()
        record[Layout.RadiationWeight] <- one ()
    else
        for lane in 0 .. width () - 1 do
            let x = record.Lane(Layout.Variables, lane) * float Grid.Bins
            let bin = min (int x) (Grid.Bins - 1)
            let low = edges[max (bin - 1) 0]
            record.SetLane(Layout.EnergyLoss, lane, low + (x - float bin) * (edges[bin] - low))
            record.SetLane(Layout.RadiationWeight, lane, edges[bin] - low)

        let radiates = less (splat (1.0 / float Grid.Bins)) record[Layout.Variables]
        record[Layout.EnergyLoss] <- exponential record[Layout.EnergyLoss] &&& radiates
        record[Layout.RadiationWeight] <- choose radiates record[Layout.RadiationWeight] (one ()) * float Grid.Bins

    let v = record[Layout.EnergyLoss]
    let energy = record[Layout.SqrtS] * root (one () - v)
    let allowed = less (splat state.Threshold) energy &&& less v (splat setup.MaxEnergyLoss)
    record[Layout.SqrtSPrime] <- choose allowed energy (splat (2.0 * state.Threshold))
    record[Layout.RadiationWeight] <- record[Layout.RadiationWeight] &&& allowed
    record[Layout.PhotonCount] <- zero ()

/// The rapidity, towards its beam, of a line's most forward lepton in the hard frame; zero if none is in the cone.
let private gapEdge (setup: Setup) (legs: int[]) (line: int) (record: Rows) : V =
    let mutable ratio = one ()

    for leg in legs do
        let p = record.From(Layout.Hard + 4 * leg)
        ratio <- larger ratio (p[line] / p[1 - line])

    if legs.Length = 0 || not setup.Screening then
        zero ()
    else
        let half = tan (setup.ScreeningCone / 2.0)
        (ln ratio * 0.5) &&& less (one ()) (ratio * (half * half))

/// The rows of scratch space that drawYfs needs.
module private At =
    /// The beams' rapidity Y.
    [<Literal>]
    let Edge: int = 0

    /// The gap runs from −Backward to Forward in rapidity.
    [<Literal>]
    let Backward: int = 1

    [<Literal>]
    let Forward: int = 2

    /// The share of photons in the gap that are drawn.
    [<Literal>]
    let Thinning: int = 3

    /// The range of rapidity, with the gap counted by that share.
    [<Literal>]
    let Range: int = 4

    /// m²/E² and β of the beams.
    [<Literal>]
    let MassTerm: int = 5

    [<Literal>]
    let Velocity: int = 6

    [<Literal>]
    let Weight: int = 7

    /// The sum of the photons.
    [<Literal>]
    let Sum: int = 8

[<Literal>]
let Scratch: int = 12

/// Screening removes nearly every photon between the rapidities of the two leptons. If G photons are expected there
/// and a share c is drawn, ⟨w²⟩ grows by e^(Gc) with screening and by e^(G(1−c)²/c) without. c is ½, where the two are equal,
/// or less as long as the second stays below 2.
let private chooseGap (setup: Setup) (state: StatePlan) (record: Rows) (at: Rows) : unit =
    let a = record.From Layout.Rest
    let edge = ln (a[0] * (1.0 / setup.ElectronMass))
    let forward = smaller edge (gapEdge setup state.Leptons[0] 0 record)
    let backward = smaller edge (gapEdge setup state.Leptons[1] 1 record)
    let r = splat (log 2.0 / (Plateau * -log setup.InfraredCut)) / (forward + backward + splat 1e-3)
    let thinning = smaller (splat 0.5) (one () / (one () + r * 0.5 + root (fma (r * 0.25) r r)))
    let perEnergy = splat 2.0 / record[Layout.SqrtS]
    at[At.Edge] <- edge
    at[At.Forward] <- forward
    at[At.Backward] <- backward
    at[At.Thinning] <- thinning
    at[At.Range] <- edge + edge - (one () - thinning) * (forward + backward)
    at[At.MassTerm] <- square (perEnergy * setup.ElectronMass)
    at[At.Velocity] <- (a[0] - a[1]) * perEnergy * 0.5

/// One photon with this energy, flat in y = artanh(β cos θ), where
///   S̃ d³k/k⁰ = (α₀/2πβ) [2(1 + β²) − (m²/E²)(e^(2y) + e^(−2y))] dy dx/x.
let private drawPhoton (keys: V) (draw: int) (energy: V) (active: V) (at: Rows) (photon: Rows) : unit =
    let velocity, massTerm, thinning = at[At.Velocity], at[At.MassTerm], at[At.Thinning]
    let beyond = fma (uniform keys draw) at[At.Range] (at[At.Backward] - at[At.Edge])
    let gap = (at[At.Forward] + at[At.Backward]) * thinning
    let inGap = less (zero ()) beyond &&& less beyond gap
    let perThinning = one () / thinning
    let y = fma (smaller (larger beyond (zero ())) gap) (perThinning - one ()) (beyond - at[At.Backward])
    let e2y = exponential (y + y)
    let behind = splat 2.0 / (one () + e2y)
    let deadCone = massTerm / (one () + velocity)
    let perVelocity = one () / velocity
    let size = (energy * perVelocity) &&& active
    let plus = size * larger (e2y * behind - deadCone) (splat 1e-30)
    let minus = size * larger (behind - deadCone) (splat 1e-30)
    let density = (fma velocity velocity (one ()) * 2.0 - massTerm * (e2y + one () / e2y)) * perVelocity * 0.25
    at[At.Weight] <- at[At.Weight] * choose active (density * choose inGap perThinning (one ())) (one ())
    photon[0] <- plus
    photon[1] <- minus
    photon.Put(2, scale (root (plus * minus)) (turn (uniform keys (draw + 1))))

    for i in 0..3 do
        at[At.Sum + i] <- at[At.Sum + i] + photon[i]

/// The step in ln x from the hardest photon to the next, exponential with this rate. Where little of s is left, both
/// beams may have lost nearly everything, and the rate peaks at equal photons as 1/(step + 2√(1 − v)). A quarter of the
/// steps there follow that peak.
let private firstStep (u: V) (rate: V) (v: V) (at: Rows) : V =
    let share, least = splat 0.25 &&& less (splat 0.95) v, root (one () - v) * 2.0
    let range = ln (one () + one () / least)
    let peaked = less u share
    let usual = ln ((one () - share) / (u - share)) / rate
    let step = choose peaked (least * (exponential (range * u * 4.0) - one ())) usual
    let peak = (share / ((step + least) * range)) &&& less step (one ())
    at[At.Weight] <- at[At.Weight] / (one () - share + peak * exponential (smaller step (one ()) * rate) / rate)
    step

/// YFS photons, their weight with the form factor, and their sum in `sum`.
let drawYfs (setup: Setup) (state: StatePlan) (keys: V) (record: Rows) (at: Rows) (sum: Rows) : unit =
    chooseGap setup state record at
    let v, sqrtS, logCut = record[Layout.EnergyLoss], record[Layout.SqrtS], splat (log setup.InfraredCut)
    let rate = at[At.Range] * Plateau
    let radiates = less (zero ()) v
    let logV = choose radiates (ln (larger v (splat 1e-300))) logCut
    let mutable logX = logV
    let mutable softest = one ()
    let mutable count = 0
    at[At.Weight] <- one ()

    for i in 0..3 do
        at[At.Sum + i] <- zero ()

    while count < Layout.MaxPhotons && anyLess logCut logX do
        let active, draw = less logCut logX, Layout.Draw.Photons + 3 * count
        let x = exponential (larger logX logCut)
        drawPhoton keys draw (x * sqrtS * 0.5) active at (record.From(Layout.Photons + 4 * count))
        record[Layout.PhotonCount] <- record[Layout.PhotonCount] + (one () &&& active)
        softest <- choose active x softest
        let u = uniform keys (draw + 2)
        logX <- logX - (if count = 0 && anyLess (splat 0.95) v then firstStep u rate v at else -(ln u) / rate)
        count <- count + 1

    // v = λX − λ²Y fixes the factor λ. A photon that it takes below ε is already in the form factor.
    let total = at.From At.Sum
    let x = (total[0] + total[1]) / sqrtS
    let radical = root (square x - (total[0] * total[1] - norm (total.Complex 2)) * v * 4.0 / square sqrtS)
    let factor = choose radiates ((v + v) / (x + radical)) (one ())
    let jacobian =
        choose radiates (rate * (x + radical) / (radical + radical)) (one ())
        &&& less (splat setup.InfraredCut) (softest * factor)

    for row in Layout.Photons .. Layout.Photons + 4 * count - 1 do
        record[row] <- record[row] * factor

    for i in 0..3 do
        sum[i] <- total[i] * factor

    let virtualPart = splat (Constants.Alpha0 / Math.PI * (Math.PI * Math.PI / 3.0 - 0.5))
    let exponent = gamma sqrtS setup.ElectronMass * (logCut + splat 0.25) + virtualPart + rate * (logV - logCut)
    record[Layout.RadiationWeight] <- record[Layout.RadiationWeight] * at[At.Weight] * jacobian * exponential exponent

/// The most photons in any lane.
let slots (record: Rows) : int =
    let mutable count = 0

    while anyLess (splat (float count)) record[Layout.PhotonCount] do
        count <- count + 1

    count
