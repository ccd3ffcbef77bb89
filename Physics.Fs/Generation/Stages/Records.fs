/// Typed views of the rows that the stages share.
module internal EcsHybrid.Physics.Portable.Records

open EcsHybrid.Physics
open EcsHybrid.Physics.Portable
open EcsHybrid.Physics.Portable.Lanes
open EcsHybrid.Physics.Portable.LightCone

/// A vector of events. Layout says what each member holds.
[<Struct; NoComparison; NoEquality>]
type Record(rows: Rows, layout: Layout) =
    member _.Rows: Rows = rows
    member _.Layout: Layout = layout
    member inline r.Hard: Momenta = Momenta(r.Rows.From r.Layout.Hard)
    member inline r.Rest: Momenta = Momenta(r.Rows.From r.Layout.Rest)
    member inline r.Leptons: Momenta = Momenta(r.Rows.From r.Layout.Leptons)
    member inline r.Photons: Momenta = Momenta(r.Rows.From r.Layout.Photons)
    member inline r.Variables: Rows = r.Rows.From r.Layout.Variables
    member inline r.Transfer(line: int) : byref<V> = &r.Rows[r.Layout.Transfers + line]
    member inline r.BeamEnergy(line: int) : byref<V> = &r.Rows[r.Layout.Energies + line]
    member inline r.SqrtS: byref<V> = &r.Rows[r.Layout.SqrtS]
    member inline r.SqrtSPrime: byref<V> = &r.Rows[r.Layout.SqrtSPrime]
    member inline r.EnergyLoss: byref<V> = &r.Rows[r.Layout.EnergyLoss]
    member inline r.RadiationWeight: byref<V> = &r.Rows[r.Layout.RadiationWeight]
    member inline r.RecoilFactor: byref<V> = &r.Rows[r.Layout.RecoilFactor]
    member inline r.Channel: byref<V> = &r.Rows[r.Layout.Channel]
    member inline r.PhotonCount: byref<V> = &r.Rows[r.Layout.PhotonCount]
    member inline r.Key: byref<V> = &r.Rows[r.Layout.Key]
    member inline r.History: byref<V> = &r.Rows[r.Layout.History]
    member inline r.Hardness: byref<V> = &r.Rows[r.Layout.Hardness]
    member inline r.Hardest: byref<V> = &r.Rows[r.Layout.Hardest]
    member inline r.Emitter(slot: int) : byref<V> = &r.Rows[r.Layout.Emitters + slot]

    /// For a state whose legs have these masses.
    member r.WithHardest(masses: float[]) : Bodies.Event =
        let momenta = Momenta(r.Rows.From r.Layout.WithHardest)
        Bodies.Event(momenta, masses, momenta[masses.Length])

    member inline r.IsScreened(line: int) : V = less (r.Transfer line) (zero ())
    member inline r.IsFrom(slot: int, radiator: int) : V = equal (r.Emitter slot) (splat (float radiator))
    member inline r.HasExactPhoton: V = less (zero ()) r.Hardness
    member inline r.Radiates: V = less (zero ()) r.EnergyLoss
    member inline r.HasPhoton(slot: int) : V = less (splat (float slot)) r.PhotonCount

    /// The most photons in any lane.
    member r.Slots: int =
        let mutable count = 0

        while anyLess (splat (float count)) r.PhotonCount do
            count <- count + 1

        count

/// The factors of a vector of events.
[<Struct; NoComparison; NoEquality>]
type Factors(rows: Rows) =
    member _.Rows: Rows = rows

    member factors.Item
        with get (factor: Factor): byref<V> = &factors.Rows[int factor]

/// A random number of each lane's trial.
let inline random (keys: V) (purpose: Draw) (k: int) : V = uniform keys (int purpose + k)

/// The first of a radiator's own random numbers for a purpose.
let inline radiatorDraws (radiator: int) (purpose: Draw) : int = int Draw.Radiators + 0x10000 * radiator + int purpose
