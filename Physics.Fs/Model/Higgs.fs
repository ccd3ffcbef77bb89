/// The Higgs boson's couplings to fermions, and the widths that follow from its couplings.
module internal EcsHybrid.Physics.Higgs

open System
open System.Collections.Immutable
open EcsHybrid

/// The m of y = −m/v. Unless it is set, a quark's is its mass run to M_H, or in the paper's conventions its plain mass.
let yukawaMass (model: Model) (flavour: int) : float =
    match model.YukawaMasses[flavour] with
    | Some mass -> mass
    | None when model.Conventions = Conventions.Default && Particle.isQuark flavour ->
        Qcd.runningMass model flavour model.MassH
    | None -> model.MassOf flavour

/// The QCD factor on H → q q̄.
let private qcdFactor (model: Model) : float =
    if model.Conventions = Conventions.Default then Qcd.higgsFactor model else Qcd.naiveFactor model

/// The model whose Yukawa couplings turn the naive QCD factor of a quark pair into that of a Higgs decay.
let withQcdFactor (model: Model) : Model =
    let scale = sqrt (qcdFactor model / Qcd.naiveFactor model)

    let scaled (flavour: int) (given: float option) : float option =
        if flavour > 0 && Particle.isQuark flavour then Some(scale * yukawaMass model flavour) else given

    { model with YukawaMasses = ImmutableArray.CreateRange(Seq.mapi scaled model.YukawaMasses) }

/// The sum of the two-body widths in GeV, with or without the QCD factor:
///     Γ(f f̄) = N_c M m²β³/8πv²,    Γ(WW) = 2Γ(ZZ) = M³β(1 − x + 3x²/4)/16πv²,    β² = 1 − x.
let twoBodyWidth (model: Model) (withQcd: bool) : float =
    let x (mass: float) : float = min 1.0 ((2.0 * mass / model.MassH) ** 2.0)
    let colours = 3.0 * (if withQcd then qcdFactor model else 1.0)

    let fermions (flavour: int) : float =
        (if Particle.isQuark flavour then colours else 1.0)
        * yukawaMass model flavour ** 2.0
        * (1.0 - x (model.MassOf flavour)) ** 1.5

    let bosons (mass: float) : float =
        model.MassH ** 2.0 / 4.0 * sqrt (1.0 - x mass) * (1.0 - x mass + 0.75 * x mass ** 2.0)

    let perV2 = Math.PI * model.Alpha / (model.MassW ** 2.0 * (1.0 - (model.MassW / model.MassZ) ** 2.0))

    (List.sumBy fermions Particle.flavours + 2.0 * bosons model.MassW + bosons model.MassZ)
    * (model.MassH * perV2 / (8.0 * Math.PI))
