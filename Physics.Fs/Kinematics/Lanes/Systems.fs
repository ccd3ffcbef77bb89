/// The momentum and mass of every set of final particles, and the momentum through every propagator.
module internal EcsHybrid.Physics.Portable.Systems

open EcsHybrid.Physics
open EcsHybrid.Physics.Portable.Width
open EcsHybrid.Physics.Portable.Lanes
open EcsHybrid.Physics.Portable.LightCone

/// Several particles as one. See SubsystemRows.
[<Struct; NoComparison; NoEquality>]
type Subsystem(rows: Rows) =
    member _.Rows: Rows = rows
    member inline system.P: LightCone = LightCone system.Rows
    member inline system.MassSquared: byref<V> = &system.Rows[SubsystemRows.MassSquared]
    member inline system.Mass: byref<V> = &system.Rows[SubsystemRows.Mass]
    member inline system.Excess: byref<V> = &system.Rows[SubsystemRows.Excess]

/// A subsystem for each set of the final particles, by its bit mask.
[<Struct; NoComparison; NoEquality>]
type Systems(rows: Rows, everything: int) =
    member _.Rows: Rows = rows

    /// The set of all of them.
    member _.Everything: int = everything

    member systems.Item
        with get (set: int): Subsystem = Subsystem(systems.Rows.From(SubsystemRows.Count * set))

    member inline systems.Whole: Subsystem = systems[systems.Everything]

    /// The same rows, for a state with these legs.
    member _.For(legs: int) : Systems = Systems(rows, Legs.finals (Legs.all legs))

/// Room for states of up to this many legs.
let takeSystems (arena: Arena) (legs: int) : Systems =
    Systems(arena.Take(SubsystemRows.Count <<< legs - Legs.FirstFinal), 0).For legs

/// Gives each single particle its mass. `masses` are by leg.
let setMasses (masses: float[]) (systems: Systems) : unit =
    for leg in Legs.FirstFinal .. masses.Length - 1 do
        let single = systems[Legs.finals (Legs.only leg)]
        single.Mass <- splat masses[leg]
        single.MassSquared <- square single.Mass
        single.Excess <- zero ()

/// Fills in every system from the momenta of all legs. Each mass is a sum over pairs, in which nothing cancels.
let build (masses: float[]) (momenta: Momenta) (systems: Systems) : unit =
    setMasses masses systems

    for leg in Legs.FirstFinal .. masses.Length - 1 do
        let last = Legs.finals (Legs.only leg)
        let q = systems[last]
        q.P.Set momenta[leg]

        for earlier in 1 .. last - 1 do
            let p, sum = systems[earlier], systems[earlier + last]
            let mutable products = zero ()
            let mutable left = earlier

            if Legs.size earlier = 1 then
                products <- twiceDot p.P p.MassSquared q.P q.MassSquared 0
            else
                while left <> 0 do
                    products <- products + systems[(left &&& -left) + last].Excess
                    left <- left &&& (left - 1)

            sum.P.Set(p.P.Plus + q.P.Plus, p.P.Minus + q.P.Minus, p.P.Transverse +. q.P.Transverse)
            sum.Excess <- p.Excess + products
            sum.MassSquared <- p.MassSquared + q.MassSquared + products
            sum.Mass <- root sum.MassSquared

/// The momentum that these legs bring into a graph, and its square. With one beam among them, the large component
/// comes from the other legs by momentum conservation, since beam minus lepton would cancel. `massExcess` is Σm² of the
/// final legs, less the beam's m². The flow's own excess is set where the legs are one fermion with photons.
let flow (momenta: Momenta) (systems: Systems) (legs: int) (beamMass: float) (massExcess: float) (k: Subsystem) : unit =
    let own, others = systems[Legs.finals legs], systems[systems.Everything - Legs.finals legs]

    match legs &&& Legs.Beams with
    | 0 ->
        k.P.Set(-own.P.Plus, -own.P.Minus, negate own.P.Transverse)
        k.MassSquared <- own.MassSquared
        k.Excess <- own.Excess
    | Legs.Beams ->
        k.P.Set others.P
        k.MassSquared <- others.MassSquared
    | beams ->
        let side, mass2 = Legs.lowest beams, splat (beamMass * beamMass)
        let beam, lost = momenta[side], others.P.Along side - momenta[1 - side].Along side
        k.P.Set(side, lost, beam.Against side - own.P.Against side, beam.Transverse -. own.P.Transverse)

        if massExcess = -(beamMass * beamMass) && Legs.size legs = 2 then
            k.Excess <- -(twiceDot beam mass2 own.P (zero ()) side)
            k.MassSquared <- k.Excess + mass2
        else
            k.MassSquared <- transfer beam own.P mass2 (own.Excess + splat massExcess) lost side
