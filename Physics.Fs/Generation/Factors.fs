namespace EcsHybrid.Physics

open EcsHybrid

/// What an event's weights are products of.
type internal Factor =
    /// The volume that the trial stands for, over the flux, in pb for each unit of |M|².
    | PhaseSpace = 0
    /// The bare |M|².
    | MatrixElement = 1
    | Coulomb = 2
    | NaiveQcd = 3
    | RunningAlpha = 4
    /// The photons' rate over the density that they were drawn with. For YFS photons it has the form factor.
    | Photons = 5
    | Residuals = 6
    | StructureFunctions = 7
    /// Π w(k) over the photons.
    | Screening = 8
    /// exp ΔU.
    | ScreeningNormalisation = 9
    | ScreeningScale = 10
    /// The virtuality that the leptons' kicks cost.
    | Recoil = 11
    /// At the scale s, even on a screened line.
    | UnscreenedStructureFunctions = 12
    | OtherNormalisation = 13
    /// The vertices of neutral pairs and W pairs, with all their real photons.
    | PairVertices = 14
    /// Π w(k) over the photons, but for the one that is exact.
    | Interference = 15
    /// Its virtual partner.
    | VirtualInterference = 16
    /// |M|² with the hardest photon, over the sum of its approximations.
    | ExactPhoton = 17
    /// The same without the running coupling.
    | BareExactPhoton = 18
    /// Changes of what coherent radiation does not have exactly.
    | OtherBoxes = 19
    | OtherVertices = 20
    | OtherHardPhoton = 21
    /// The rough size of the weak loops.
    | WeakLoops = 22
    /// The factors of the Born with some helicities sampled, over those with all summed. Its mean is 1.
    | SampledHelicities = 23
    /// The first variation's MatrixElement, Coulomb, NaiveQcd, RunningAlpha and ExactPhoton. Those of the others
    /// follow.
    | Variations = 24

module internal Weights =
    /// The factors of each of a run's weights: its own; without screening; without the running coupling; without both;
    /// in the other normalisation; the four changes of coherent radiation, if it has that; and then each variation's.
    let factors (setup: Setup) (samplesHelicities: bool) : Factor[][] =
        let only (applies: bool) (factor: Factor) : Factor list = if applies then [ factor ] else []

        let born =
            Factor.MatrixElement :: only (setup.Corrections.HasFlag Corrections.Coulomb) Factor.Coulomb
            @ only (setup.Corrections.HasFlag Corrections.NaiveQcd) Factor.NaiveQcd
            @ only samplesHelicities Factor.SampledHelicities

        let bare = born @ only setup.IsCoherent Factor.BareExactPhoton
        let running = born @ only setup.RunningAlpha Factor.RunningAlpha @ only setup.IsCoherent Factor.ExactPhoton

        let unscreened =
            match setup.Isr with
            | Isr.Yfs -> [ Factor.Photons; Factor.Residuals ]
            | Isr.Collinear -> [ Factor.Photons; Factor.UnscreenedStructureFunctions ]
            | Isr.Coherent -> [ Factor.Photons; Factor.PairVertices; Factor.Interference; Factor.VirtualInterference ]
            | _ -> []

        let screened (normalisation: Factor) : Factor list =
            match setup.Isr with
            | Isr.Yfs when setup.Screening ->
                unscreened
                @ [ Factor.Screening; normalisation; Factor.ScreeningScale ]
                @ only setup.RecoilsByLine Factor.Recoil
            | Isr.Collinear -> [ Factor.Photons; Factor.StructureFunctions ]
            | _ -> unscreened

        let radiation = screened Factor.ScreeningNormalisation
        let weight (hard: Factor list) (photons: Factor list) : Factor[] =
            Array.ofList (hard @ Factor.PhaseSpace :: photons)

        [|
            weight running radiation
            weight running unscreened
            weight bare radiation
            weight bare unscreened
            weight running (screened Factor.OtherNormalisation)
            if setup.IsCoherent then
                for change in [ Factor.OtherBoxes; Factor.OtherVertices; Factor.OtherHardPhoton; Factor.WeakLoops ] do
                    weight running (change :: radiation)
            for i in 0 .. setup.Variations.Length - 1 do
                weight [ Factor.Variations + enum i ] radiation
        |]
