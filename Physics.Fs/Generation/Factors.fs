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
    /// The first variation's MatrixElement, Coulomb, NaiveQcd and RunningAlpha. Those of the others follow.
    | Variations = 14

module internal Weights =
    /// The factors of each of a run's weights: its own; without screening; without the running coupling; without both;
    /// in the other normalisation; and then each variation's.
    let factors (setup: Setup) : Factor[][] =
        let only (applies: bool) (factor: Factor) : Factor list = if applies then [ factor ] else []
        let running = only setup.RunningAlpha Factor.RunningAlpha

        let bare =
            Factor.MatrixElement :: only (setup.Corrections.HasFlag Corrections.Coulomb) Factor.Coulomb
            @ only (setup.Corrections.HasFlag Corrections.NaiveQcd) Factor.NaiveQcd

        let unscreened =
            match setup.Isr with
            | Isr.Yfs -> [ Factor.Photons; Factor.Residuals ]
            | Isr.Collinear -> [ Factor.Photons; Factor.UnscreenedStructureFunctions ]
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
            weight (bare @ running) radiation
            weight (bare @ running) unscreened
            weight bare radiation
            weight bare unscreened
            weight (bare @ running) (screened Factor.OtherNormalisation)
            for i in 0 .. setup.Variations.Length - 1 do
                weight [ Factor.Variations + enum i ] radiation
        |]
