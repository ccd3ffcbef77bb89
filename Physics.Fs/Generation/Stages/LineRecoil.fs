/// Orientation.EachLine. The hard event is first boosted along z, as if the photons had no p_T. Each photon's p_T
/// goes to the line that radiated it: to its lepton if it is screened, and else to the rest of the event. The two
/// bodies that recoil then share p⁺ and p⁻ so as to stay on their mass shells.
/// Whatever lies between two screened lines is not moved at all.
module internal EcsHybrid.Physics.Portable.LineRecoil

open EcsHybrid.Physics
open EcsHybrid.Physics.Portable
open EcsHybrid.Physics.Portable.Width
open EcsHybrid.Physics.Portable.Lanes
open EcsHybrid.Physics.Portable.LightCone
open EcsHybrid.Physics.Portable.Records

/// What takes a line's kick: its component along the line's beam, and the other one before and after the kick.
[<Struct; NoComparison; NoEquality>]
type private Body = { Along: V; Before: V; After: V }

[<Sealed>]
type LineRecoil(setup: Setup, layout: Layout, arena: Arena) =
    let mass = setup.ElectronMass
    let screeningTransfer = Setup.screeningTransfer setup.ScreeningCone

    /// The final particles, from the boosted hard event to the result.
    let moved = takeMomenta arena layout.Legs

    /// For each line, the sum of its photons.
    let radiated = takeMomenta arena 2

    /// p⁺ and p⁻ of the hard event, and later of the two bodies.
    let room = (takeMomenta arena 1)[0]

    /// Setup.screeningTransfer of s′. In Bhabha scattering the exchanged photon dominates at any angle, unless the Z
    /// does, so a light pair is screened up to the transfer of the real beams' cone.
    let largestTransfer (state: StatePlan) (record: Record) : V =
        let s, model = square record.SqrtSPrime, setup.Model

        if state.Process.IsElastic then
            let offPeak =
                root (square (s - splat (model.MassZ * model.MassZ)) + splat (pown (model.MassZ * model.WidthZ) 2))
            larger (s * screeningTransfer) (smaller (square record.SqrtS * screeningTransfer) offPeak)
        else
            s * screeningTransfer

    /// For each line, the leg of its lepton; 0 if it is not screened.
    let leptonLegs = arena.Take 2

    member inline private _.IsLepton(line: int, leg: int) : V = equal leptonLegs[line] (splat (float leg))

    /// The lanes in which a particle belongs to a line's body.
    member inline private recoil.Belongs(line: int, leg: int) : V =
        choose (less (zero ()) leptonLegs[line]) (recoil.IsLepton(line, leg)) (unless (recoil.IsLepton(1 - line, leg)))

    /// A line's lepton has the smallest |t| of the hard frame, if that is below largestTransfer. Screening sees
    /// it before any recoil, boosted along z until its hard beam is the real one. It thus keeps its t, and a hard
    /// photon is screened once its p_T exceeds the lepton's, as in the exact amplitude.
    member private _.FindLepton(state: StatePlan, line: int, record: Record) : unit =
        let lepton, boost = record.Leptons[line], record.Rest[0].Plus / record.Hard[0].Plus
        let mutable best = -(largestTransfer state record)
        Screen.setFictitious mass record line
        leptonLegs[line] <- zero ()

        for leg in state.Leptons[line] do
            let t = Screen.transferTo state.Process.Masses record.Hard (zero ()) line leg
            let better, p = less best t, record.Hard[leg]
            best <- choose better t best
            leptonLegs[line] <- choose better (splat (float leg)) leptonLegs[line]
            lepton.Along line <- choose better (p.Along line * boost) (lepton.Along line)
            lepton.Against line <- choose better (p.Against line / boost) (lepton.Against line)
            lepton.SetTransverse(chooseComplex better p.Transverse lepton.Transverse)

        record.Transfer line <- best &&& less (zero ()) leptonLegs[line]

    /// The lanes where a line's lepton comes from a W or Z, whose mass a kick would spoil: there the boson's
    /// propagator, M²/|p² − M² + iMΓ|², exceeds the photon's, 1/|t|.
    member private recoil.FromDecay(state: StatePlan, record: Record) : V =
        let inline massSquared (leg: int) : V = square (splat state.Process.Masses[leg])
        let mutable found = zero ()

        for { Lepton = lepton; Partner = partner; Mass = mass; Width = width } in state.Decays do
            let line = if state.Process.Codes[lepton] > 0 then 0 else 1
            let pair = twiceDot record.Hard[lepton] (massSquared lepton) record.Hard[partner] (massSquared partner) 0
            let offShell = square (pair * (1.0 / mass) - splat mass) + splat (width * width)
            found <- found ||| (recoil.IsLepton(line, lepton) &&& less offShell -(record.Transfer line))

        found

    /// A photon belongs to the line with the larger dipole, (aC) or (bD).
    member private _.SharePhotons(photons: LightCone, record: Record) : unit =
        let a, b, c, d, mass2 =
            record.Rest[0], record.Rest[1], record.Leptons[0], record.Leptons[1], splat (mass * mass)
        let aC, bD, own = withBeam a c, withBeam b d, radiated[0]
        own.Clear()

        for slot in 0 .. record.Slots - 1 do
            let k = record.Photons[slot]
            let nearMinus = withBeam a k * twiceDot c mass2 k (zero ()) 0
            let nearPlus = withBeam b k * twiceDot d mass2 k (zero ()) 1
            own.AddWhere(less (bD * nearMinus) (aC * nearPlus) &&& record.HasPhoton slot, k)

        radiated[1].Set(photons.Plus - own.Plus, photons.Minus - own.Minus, photons.Transverse -. own.Transverse)

    /// A line's photons K and its kicked lepton C have a mass, and so its virtual photon q a least virtuality: |t|
    /// grows by Δ = q⁺(K⁻ + K_T²/C⁺), on average over the azimuth. The rate falls as 1/|t|, which the Born does not
    /// know, so the screening weight takes the factor 1/[1 + Δ/(|t| + m²)]. It is 1 for soft and for collinear photons,
    /// and removes the kicks that a slow lepton could not take.
    member private _.VirtualityFactor(line: int, record: Record) : V =
        let k, t = radiated[line], record.Transfer line
        let kept = record.Leptons[line].Along line / record.Rest[0].Plus
        let beam = record.Hard[0].Plus * root (room.Along line / room.Against line)
        let growth =
            larger (zero ()) (one () - kept) * (beam * larger (zero ()) (k.Against line) + norm k.Transverse / kept)
        choose (record.IsScreened line) (one () / (one () + growth / (splat (mass * mass) - t))) (one ())

    /// In elastic scattering Δ = 0 and the Born grows as 1/t², while a line that is not deflected cannot radiate. The
    /// screening weight lacks the mass terms that say so, and kicks from |t| ≪ m² would diverge. They are damped by
    /// 1/[1 + 4m² min(K_T², m²)/t²], which is 1 for soft photons and at any angle above m/E.
    member private _.ElasticFactor(record: Record) : V =
        let mass2, kicks = splat (mass * mass), norm radiated[0].Transverse + norm radiated[1].Transverse
        let t = record.Transfer 0
        choose (record.IsScreened 0) (one () / (one () + mass2 * smaller kicks mass2 * 4.0 / square t)) (one ())

    /// Shares a line's kick among the particles of its body by their momenta along its beam. That is the Lorentz
    /// transformation which leaves the direction of the other beam alone.
    member private recoil.Kick(masses: float[], line: int) : Body =
        let mutable along, before, after = zero (), zero (), zero ()

        for leg in Legs.FirstFinal .. masses.Length - 1 do
            along <- along + (moved[leg].Along line &&& recoil.Belongs(line, leg))

        let perAlong = scale (splat -1.0 / along) radiated[line].Transverse

        for leg in Legs.FirstFinal .. masses.Length - 1 do
            let p, belongs = moved[leg], recoil.Belongs(line, leg)
            let pT = addScaled (p.Along line) perAlong p.Transverse
            let against = (norm pT + splat (masses[leg] * masses[leg])) / p.Along line
            before <- before + (p.Against line &&& belongs)
            after <- after + (against &&& belongs)
            p.Against line <- choose belongs against (p.Against line)
            p.SetTransverse(chooseComplex belongs pT p.Transverse)

        { Along = along; Before = before; After = after }

    /// Kicks both bodies, and boosts them along z to fill the room, in the order of rapidity that they had. Returns the
    /// lanes where they fit.
    member private recoil.Balance(masses: float[]) : V =
        let minus = recoil.Kick(masses, 0)
        let plus = recoil.Kick(masses, 1)

        for leg in Legs.FirstFinal .. masses.Length - 1 do
            let stays = unless (recoil.Belongs(0, leg) ||| recoil.Belongs(1, leg))
            room.Plus <- room.Plus - (moved[leg].Plus &&& stays)
            room.Minus <- room.Minus - (moved[leg].Minus &&& stays)

        let s, first, second = room.Plus * room.Minus, minus.Along * minus.After, plus.Along * plus.After
        let kallen = square (s - first - second) - first * second * 4.0
        let inOrder, spread = less (minus.Before * plus.Before) (minus.Along * plus.Along), root kallen

        for line in 0..1 do
            let own, along = (if line = 0 then first else second), (if line = 0 then minus.Along else plus.Along)
            let sum = s + (if line = 0 then first - second else second - first) + spread
            let boost =
                choose inOrder sum (own * s * 4.0) * room.Along line / (choose inOrder (one ()) sum * (s + s) * along)
            let perBoost = one () / boost

            for leg in Legs.FirstFinal .. masses.Length - 1 do
                let p, belongs = moved[leg], recoil.Belongs(line, leg)
                p.Along line <- choose belongs (p.Along line * boost) (p.Along line)
                p.Against line <- choose belongs (p.Against line * perBoost) (p.Against line)

        less (zero ()) kallen &&& less (first + second) s &&& less (zero ()) room.Plus

    /// Fills in the screened lines and the final particles in the beams' rest frame, given the sum of the photons. An
    /// event is turned as a whole if it has no screened line, if its lepton comes from a decay, or if the kicks do not
    /// fit.
    member recoil.Orient(state: StatePlan, photons: LightCone, record: Record) : unit =
        let masses = state.Process.Masses
        recoil.FindLepton(state, 0, record)
        recoil.FindLepton(state, 1, record)
        let screened = record.IsScreened 0 ||| record.IsScreened 1
        let mutable kicked = zero ()
        record.RecoilFactor <- one ()

        if any screened then
            room.Set(record.SqrtS - photons.Plus, record.SqrtS - photons.Minus, nothing ())
            Recoil.boostAlongBeams (root (room.Plus / room.Minus)) masses.Length record moved
            recoil.SharePhotons(photons, record)
            let decays = recoil.FromDecay(state, record)
            record.RecoilFactor <-
                choose decays (one ()) (recoil.VirtualityFactor(0, record) * recoil.VirtualityFactor(1, record))
            kicked <- recoil.Balance masses &&& screened &&& record.Radiates &&& unless decays

            if state.Process.IsElastic then
                record.RadiationWeight <- record.RadiationWeight * recoil.ElasticFactor record

        let turned = record.Radiates &&& unless kicked

        if any turned then
            Recoil.orient setup.Orientation masses photons record

        for leg in Legs.FirstFinal .. masses.Length - 1 do
            record.Rest[leg].SetWhere(unless turned, record.Hard[leg])
            record.Rest[leg].SetWhere(kicked, moved[leg])
