/// The Feynman rules in the unitary gauge, as a table. Each vertex is a term of the Lagrangian with every particle and
/// momentum incoming. Colour and the CKM elements belong to whole quark lines, and are not here.
module internal EcsHybrid.Physics.Vertices

open System.Numerics

type Chirality =
    | Left
    | Right

/// A four-vector at a vertex. Fields are numbered by their place in it.
type FourVector =
    | Field of int
    /// Σ cᵢkᵢ over the momenta that the fields bring in.
    | Momentum of (float * int) list

/// A number times scalar products.
type Monomial = float * (FourVector * FourVector) list

type Structure =
    /// ψ̄V̸Pψ, for the fields ψ̄, ψ and V.
    | Current of Chirality
    /// ψ̄ψH.
    | Yukawa
    /// A sum of monomials, times the vertex's scalar fields.
    | Products of Monomial list

/// `Fields` are PDG codes. Vertices that differ only in their last field are computed together.
type Vertex = { Fields: int list; Parts: (Complex * Structure) list }

let private k (field: int) : FourVector = Momentum [ 1.0, field ]
let private minus (first: int) (second: int) : FourVector = Momentum [ 1.0, first; -1.0, second ]
let private negated (monomials: Monomial list) : Monomial list = List.map (fun (c, pairs) -> -c, pairs) monomials

/// The tensor x^μ y^ν − x^ν y^μ.
type private Wedge = FourVector * FourVector

/// The field strength k ∧ ε.
let private strength (field: int) : Wedge = k field, Field field

/// tr(FGH).
let private trace (f: Wedge) (g: Wedge) (h: Wedge) : Monomial list =
    let ways (x: FourVector, y: FourVector) = [ 1.0, x, y; -1.0, y, x ]

    [
        for first, f1, f2 in ways f do
            for second, g1, g2 in ways g do
                for third, h1, h2 in ways h -> first * second * third, [ f2, g1; g2, h1; h2, f1 ]
    ]

/// A neutral boson's couplings to the W, in the LEP2 convention. `Lambda` is λ/M_W².
type private Neutral = { Code: int; Coupling: Complex; G1: float; Kappa: float; Lambda: float }

/// W⁺W⁻V: g₁ times the Yang–Mills vertex, (κ − g₁) W⁺_μ W⁻_ν V^μν, and −λ tr(f_V f₊ f₋).
let private tripleGauge (v: Neutral) : Vertex =
    let wPlus, wMinus, boson = Field 0, Field 1, Field 2

    let yangMills =
        [
            1.0, [ wPlus, wMinus; boson, minus 1 0 ]
            1.0, [ wMinus, boson; wPlus, minus 2 1 ]
            1.0, [ boson, wPlus; wMinus, minus 0 2 ]
        ]

    let magnetic = [ 1.0, [ wPlus, k 2; wMinus, boson ]; -1.0, [ wMinus, k 2; wPlus, boson ] ]

    {
        Fields = [ Particle.W; -Particle.W; v.Code ]
        Parts =
            [
                v.Coupling * v.G1, Products yangMills
                if v.Kappa <> v.G1 then
                    v.Coupling * (v.Kappa - v.G1), Products magnetic
                if v.Lambda <> 0.0 then
                    v.Coupling * -v.Lambda, Products(trace (strength 2) (strength 0) (strength 1))
            ]
    }

/// W⁺W⁻γV, from k → k ± c V in the field strengths of the W^±, with c the standard coupling of either neutral boson.
let private quarticGauge (photon: Neutral) (v: Neutral) : Vertex =
    let wPlus, wMinus, coupling = Field 0, Field 1, photon.Coupling * v.Coupling

    let yangMills =
        [
            -2.0, [ wPlus, wMinus; Field 2, Field 3 ]
            1.0, [ wPlus, Field 2; wMinus, Field 3 ]
            1.0, [ wPlus, Field 3; wMinus, Field 2 ]
        ]

    let substituted (own: int) (other: int) : Structure =
        Products(
            trace (strength own) (Field other, wPlus) (strength 1)
            @ negated (trace (strength own) (strength 0) (Field other, wMinus))
        )

    {
        Fields = [ Particle.W; -Particle.W; photon.Code; v.Code ]
        Parts =
            [
                coupling * v.G1, Products yangMills
                if photon.Lambda <> 0.0 then
                    coupling * -photon.Lambda, substituted 2 3
                if v.Lambda <> 0.0 then
                    coupling * -v.Lambda, substituted 3 2
            ]
    }

let private ofBosons (model: Model) (couplings: Electroweak.Couplings) : Vertex list =
    let c, massSquared = model.Couplings, model.MassW * model.MassW

    let photon =
        {
            Code = Particle.Photon
            Coupling = couplings.WWPhoton
            G1 = 1.0
            Kappa = 1.0 + c.DeltaKappaGamma
            Lambda = c.LambdaGamma / massSquared
        }

    let z =
        {
            Code = Particle.Z
            Coupling = couplings.WWZ
            G1 = 1.0 + c.DeltaG1Z
            Kappa = 1.0 + c.DeltaKappaZ
            Lambda = c.LambdaZ / massSquared
        }

    let higgsGauge (boson: int) (coupling: Complex) : Vertex =
        {
            Fields = [ boson; Particle.anti boson; Particle.Higgs ]
            Parts = [ coupling, Products [ 1.0, [ Field 0, Field 1 ] ] ]
        }

    [
        for v in [ photon; z ] do
            tripleGauge v
            quarticGauge photon v
        if model.Higgs then
            higgsGauge Particle.W couplings.HWW
            higgsGauge Particle.Z couplings.HZZ
    ]

/// The vertices at which a fermion of this flavour comes in.
let private ofFermion (model: Model) (couplings: Electroweak.Couplings) (mixing: bool) (flavour: int) : Vertex list =
    let neutral (boson: int) (left: Complex) (right: Complex) : Vertex =
        { Fields = [ -flavour; flavour; boson ]; Parts = [ left, Current Left; right, Current Right ] }

    let mixesWith (other: int) : bool =
        mixing
        && Particle.isQuark flavour
        && Particle.isQuark other
        && Particle.isUpper flavour <> Particle.isUpper other

    [
        neutral Particle.Z (couplings.ZLeft flavour) (couplings.ZRight flavour)
        if not (Particle.isNeutrino flavour) then
            neutral Particle.Photon (couplings.Photon flavour) (couplings.Photon flavour)
        if model.Gluons && Particle.isQuark flavour then
            neutral Particle.Gluon couplings.Gluon couplings.Gluon
        if model.Higgs && flavour <> Particle.Electron && not (Particle.isNeutrino flavour) then
            { Fields = [ -flavour; flavour; Particle.Higgs ]; Parts = [ couplings.Yukawa flavour, Yukawa ] }
        for other in Particle.flavours do
            if other = Particle.partner flavour || mixesWith other then
                {
                    Fields = [ -other; flavour; (if Particle.isUpper other then Particle.W else -Particle.W) ]
                    Parts = [ couplings.W, Current Left ]
                }
    ]

/// Every vertex that a tree with up to six fermions and one real photon can have.
let all (model: Model) (mixing: bool) : Vertex list =
    let couplings = Electroweak.Couplings model
    ofBosons model couplings @ List.collect (ofFermion model couplings mixing) Particle.flavours
