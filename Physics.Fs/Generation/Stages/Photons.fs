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
open EcsHybrid.Physics.Portable.LightCone
open EcsHybrid.Physics.Portable.Functions
open EcsHybrid.Physics.Portable.Records
open EcsHybrid.Physics.Portable.Formulas

/// The photons for each unit of rapidity and of ln x, away from the beams' dead cones.
let inline private plateau (setup: Setup) : float = 2.0 * setup.PhotonAlpha / Math.PI

/// Yfs.gamma of a record's beams.
let gamma (setup: Setup) (record: Record) : V = Yfs.gammaAt setup.PhotonAlpha (square record.SqrtS) setup.ElectronMass

/// A line's most forward lepton in the hard frame: e^(2y) towards its beam, or 0 if there is none, and its p_T.
let private foremost (legs: int[]) (line: int) (record: Record) : struct (V * C) =
    let mutable ratio = zero ()
    let mutable transverse = complex (one ()) (zero ())

    for leg in legs do
        let own = record.Hard[leg].Along line / record.Hard[leg].Against line
        transverse <- chooseComplex (less ratio own) record.Hard[leg].Transverse transverse
        ratio <- larger ratio own

    struct (ratio, transverse)

/// That lepton's rapidity; zero if it is not in the cone.
let private gapEdge (setup: Setup) (legs: int[]) (line: int) (record: Record) : V =
    if legs.Length = 0 || not setup.Screening then
        zero ()
    else
        let struct (ratio, _), half = foremost legs line record, tan (setup.ScreeningCone / 2.0)
        (ln (larger ratio (one ())) * 0.5) &&& less (one ()) (ratio * (half * half))

/// Where photons are drawn.
[<Struct; NoComparison; NoEquality>]
type private Rapidities =
    {
        /// The beams' rapidity Y.
        Edge: V
        /// The gap runs from −Backward to Forward.
        Backward: V
        Forward: V
        /// The share of photons in the gap that are drawn, and its inverse.
        mutable Thinning: V
        mutable PerThinning: V
        /// m²/E², 1/β and 1 − β of the beams.
        MassTerm: V
        PerVelocity: V
        DeadCone: V
    }

    /// The range of rapidity, with the gap counted by its share.
    member inline at.Range: V = at.Edge + at.Edge - (one () - at.Thinning) * (at.Forward + at.Backward)

/// The share of the gap's photons that are drawn after its first.
let private laterShare: float = 0.6

/// Screening removes nearly every photon between the rapidities of the two leptons, so a trial with one there serves
/// only the unscreened weights, and may as well have more. If G photons are expected there and a share c is drawn until
/// the first comes, ⟨w²⟩ grows by e^(Gc) with screening, and by about p + (1 − p)/c(2 − c) without, where
/// p = e^(−(2 − c)G). 1/c = 3.2 + 1/G holds the second near 2.
let private chooseGap (setup: Setup) (state: StatePlan) (record: Record) : Rapidities =
    let a = record.Rest[0]
    let edge = ln (a.Plus * (1.0 / setup.ElectronMass))
    let forward = smaller edge (gapEdge setup state.Leptons[0] 0 record)
    let backward = smaller edge (gapEdge setup state.Leptons[1] 1 record)
    let expected = (forward + backward + splat 1e-3) * (plateau setup * -log setup.InfraredCut)
    let perThinning = splat 3.2 + one () / expected
    let thinning, perEnergy = one () / perThinning, splat 2.0 / record.SqrtS

    {
        Edge = edge
        Backward = backward
        Forward = forward
        Thinning = thinning
        PerThinning = perThinning
        MassTerm = square (perEnergy * setup.ElectronMass)
        PerVelocity = record.SqrtS / (a.Plus - a.Minus)
        DeadCone = a.Minus * perEnergy
    }

/// One photon with this energy, flat in y = artanh(β cos θ), where
///   S̃ d³k/k⁰ = (α/2πβ) [2(1 + β²) − (m²/E²)(e^(2y) + e^(−2y))] dy dx/x.
/// `place` runs over the range of rapidity, and `azimuth` is e^(iφ). Returns its weight. One in the gap eases the thinning.
let private drawPhoton (place: V) (azimuth: C) (energy: V) (active: V) (at: byref<Rapidities>) (photon: LightCone) : V =
    let beyond = place + at.Backward - at.Edge
    let gap = (at.Forward + at.Backward) * at.Thinning
    let inGap = less (zero ()) beyond &&& less beyond gap
    let y = fma (smaller (larger beyond (zero ())) gap) (at.PerThinning - one ()) (beyond - at.Backward)
    let e2y = exponential (y + y)
    let behind = splat 2.0 / (one () + e2y)
    let size = (energy * at.PerVelocity) &&& active
    let plus = size * larger (e2y * behind - at.DeadCone) (splat 1e-30)
    let minus = size * larger (behind - at.DeadCone) (splat 1e-30)
    photon.Set(plus, minus, scale (root (plus * minus)) azimuth)
    let density = (splat 4.0 - at.MassTerm * (splat 2.0 + e2y + one () / e2y)) * at.PerVelocity * 0.25
    let weight = choose active (density * choose inGap at.PerThinning (one ())) (one ())
    at.Thinning <- choose inGap (splat laterShare) at.Thinning
    at.PerThinning <- choose inGap (splat (1.0 / laterShare)) at.PerThinning
    weight

/// The hardest photon's place from its adapted variable, and its weight. The variable's middle is at zero rapidity
/// whatever the gap, so that a cut on the photon stays in the same bins.
let private adaptedPlace (variable: V) (at: inref<Rapidities>) : struct (V * V) =
    let middle, offset = at.Edge - (one () - at.Thinning) * at.Backward, fnma variable (splat 2.0) (one ())
    let half = choose (less offset (zero ())) middle (at.Range - middle)
    struct (fma offset half middle, half * 2.0 / at.Range)

/// Its azimuth. The adapted variable, if there is one, is |φ|/π from the foremost lepton of the line that it goes along.
let private adaptedAzimuth (state: StatePlan) (u: V) (record: Record) : C =
    match state.PhotonAzimuthVariable with
    | None -> turn u
    | Some variable ->
        let inline leptonOf (line: int) : C =
            let struct (_, transverse) = foremost state.Leptons[line] line record
            transverse

        let lepton =
            chooseComplex (less record.Variables[state.PhotonAngleVariable] (splat 0.5)) (leptonOf 0) (leptonOf 1)
        let half = record.Variables[variable] * 0.5
        scale (one () / root (norm lepton)) lepton *. turn (choose (less u (splat 0.5)) half (one () - half))

/// The step in ln x from the hardest photon to the next, exponential with this rate, and its weight. Where little of s
/// is left, both beams may have lost nearly everything, and the rate peaks at equal photons as 1/(step + 2√(1 − v)).
/// A quarter of the steps there follow that peak.
let private firstStep (u: V) (rate: V) (v: V) : struct (V * V) =
    let share, least = splat 0.25 &&& less (splat 0.95) v, root (one () - v) * 2.0
    let range = ln (one () + one () / least)
    let peaked = less u share
    let usual = ln ((one () - share) / (u - share)) / rate
    let step = choose peaked (least * (exponential (range * u * 4.0) - one ())) usual
    let peak = (share / ((step + least) * range)) &&& less step (one ())
    struct (step, one () / (one () - share + peak * exponential (smaller step (one ()) * rate) / rate))

/// Scales the photons and their sum by the λ of v = λX − λ²Y. Returns λ, and the Jacobian.
let private scaleToLoss (count: int) (record: Record) (sum: LightCone) : struct (V * V) =
    let v, perSqrtS = record.EnergyLoss, one () / record.SqrtS
    let x = (sum.Plus + sum.Minus) * perSqrtS
    let radical = root (square x - (sum.Plus * sum.Minus - norm sum.Transverse) * v * 4.0 * square perSqrtS)
    let factor = choose record.Radiates ((v + v) / (x + radical)) (one ())
    let inline stretch (k: LightCone) : unit = k.Set(k.Plus * factor, k.Minus * factor, scale factor k.Transverse)
    stretch sum

    for slot in 0 .. count - 1 do
        stretch record.Photons[slot]

    struct (factor, (x + radical) / (radical + radical))

/// YFS photons, their weight with the form factor, and their sum in `sum`.
let drawYfs (setup: Setup) (state: StatePlan) (keys: V) (record: Record) (sum: LightCone) : unit =
    let mutable at = chooseGap setup state record
    let v, logCut, firstRate = record.EnergyLoss, splat (log setup.InfraredCut), at.Range * plateau setup
    let struct (firstPlace, placeWeight) = adaptedPlace record.Variables[state.PhotonAngleVariable] &at
    let mutable logX = choose record.Radiates (ln (larger v (splat 1e-300))) logCut
    let mutable expected = zero ()
    let mutable softest = one ()
    let mutable weight = choose record.Radiates placeWeight (one ())
    let mutable count = 0
    sum.Clear()

    while count < Layout.MaxPhotons && anyLess logCut logX do
        let active, draw, photon = less logCut logX, 3 * count, record.Photons[count]
        let x, u = exponential (larger logX logCut), random keys Draw.Photons (draw + 2)
        let place = if count = 0 then firstPlace else random keys Draw.Photons draw * at.Range
        let turned = random keys Draw.Photons (draw + 1)
        let azimuth = if count = 0 then adaptedAzimuth state turned record else turn turned
        weight <- weight * drawPhoton place azimuth (x * record.SqrtS * 0.5) active &at photon
        sum.AddWhere(active, photon)
        record.PhotonCount <- record.PhotonCount + (one () &&& active)
        softest <- choose active x softest
        let rate, start = at.Range * plateau setup, larger logX logCut

        if count = 0 && anyLess (splat 0.95) v then
            let struct (step, stepWeight) = firstStep u rate v
            logX <- logX - step
            weight <- weight * stepWeight
        else
            logX <- logX + ln u / rate

        expected <- fma rate (start - larger logX logCut) expected
        count <- count + 1

    // A photon that the scaling takes below ε is already in the form factor.
    let struct (factor, jacobian) = scaleToLoss count record sum
    let drawn =
        choose record.Radiates (firstRate * jacobian) (one ()) &&& less (splat setup.InfraredCut) (softest * factor)
    let formFactor = Yfs.formFactorAt setup.PhotonAlpha (gamma setup record) setup.InfraredCut
    record.RadiationWeight <- record.RadiationWeight * weight * drawn * formFactor * exponential expected

/// Yfs.residuals of a record's photons. `shares` is room for them.
let residuals (setup: Setup) (record: Record) (shares: Yfs.Shares[]) : V =
    let count = record.Slots

    for slot in 0 .. count - 1 do
        let k, present = record.Photons[slot], record.HasPhoton slot
        shares[slot] <- Yfs.shares record.SqrtS (k.Plus &&& present) (k.Minus &&& present)

    Yfs.residualsOf setup.ResidualOrder (gamma setup record) (ReadOnlySpan(shares, 0, count))
