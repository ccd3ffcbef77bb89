namespace EcsHybrid.Physics

open System

/// A trial of the search that passed the cuts.
[<Struct>]
type internal Finding =
    {
        Number: int
        /// Its place among the mixture's images.
        Channel: int
        /// The bin of each of the channel's variables.
        Bins: ArraySegment<byte>
        /// The channel's masses, in GeV.
        Masses: ArraySegment<float32>
    }

/// What cheap trials of the untrained channels, which meet the cuts and are not weighed, say of where the cuts pass.
module internal Search =
    /// About this many findings of the common kind are weighed.
    let private weighed: float = 1500.0

    /// The findings to weigh, each with the chance that it had. One that lies in a bin with few others is sure to be
    /// among them. `uniform` gives a random number for a trial.
    let toWeigh (mixture: Mixture) (uniform: int -> float) (findings: Finding[]) : (int * float)[] =
        let counts = Array.zeroCreate<float>(mixture.VariableCount * Grid.Bins)

        let inline cell (finding: Finding) (dimension: int) : int =
            mixture.Variables[finding.Channel][dimension] * Grid.Bins + int finding.Bins[dimension]

        // The leading variables are not drawn evenly, so a bin of theirs is not rare for being small.
        for finding in findings do
            for dimension in mixture.Leading.Length .. mixture.Dimensions - 1 do
                counts[cell finding dimension] <- counts[cell finding dimension] + 1.0

        let rarity =
            counts
            |> Array.chunkBySize Grid.Bins
            |> Array.collect (fun bins ->
                let usual = Array.sumBy (fun n -> n * n) bins / Array.sum bins
                bins |> Array.map (fun n -> usual / n))

        [|
            for finding in findings do
                let mutable rarest = 1.0

                for dimension in mixture.Leading.Length .. mixture.Dimensions - 1 do
                    rarest <- max rarest rarity[cell finding dimension]

                let chance = min 1.0 (rarest * weighed / float findings.Length)

                if uniform finding.Number < chance then
                    finding.Number, chance
        |]

    /// Findings that lie together in a system's mass: the least and the greatest ln M, and their number.
    type private Cluster = { Low: float; High: float; Count: int }

    /// In ln M. A grid's bin is some three times as wide, and learns any wider window by itself.
    let private widestWindow: float = 0.03

    let private mostWindows: int = 6

    /// The clusters that are narrow, and far from their neighbours.
    let private isolated (masses: float32 seq) : Cluster list =
        let join (next: Cluster) (clusters: Cluster list) : Cluster list =
            match clusters with
            | last :: rest when last.Low - next.High < widestWindow / 3.0 ->
                { last with Low = next.Low; Count = last.Count + next.Count } :: rest
            | _ -> next :: clusters

        let beyond (edge: float) : Cluster list = [ { Low = edge; High = edge; Count = 0 } ]

        // The leading bits of a float rise with its logarithm, here in steps of about 1 %.
        let filled =
            [
                for _, cell in masses |> Seq.groupBy (fun mass -> BitConverter.SingleToInt32Bits mass >>> 17) ->
                    { Low = log (float (Seq.min cell)); High = log (float (Seq.max cell)); Count = Seq.length cell }
            ]

        beyond -infinity @ List.foldBack join (List.sort filled) [] @ beyond infinity
        |> List.windowed 3
        |> List.choose (function
            | [ before; it; after ] ->
                let span, gap = it.High - it.Low, min (it.Low - before.High) (after.Low - it.High)
                if it.Count >= 4 && span < min widestWindow (0.1 * gap) then Some it else None
            | _ -> None)

    /// For each narrow window that the cuts leave in a mass, the channels that draw that mass, with it aimed there.
    let windowChannels (mixture: Mixture) (findings: Finding[]) : Channel[] =
        let channels = mixture.Channels |> Array.map _.Channel
        let masses = Array.init (channels[0].Splittings[0].System + 1) (fun _ -> ResizeArray<float32>())

        for finding in findings do
            let steps = mixture.Images[finding.Channel].Masses

            for i in 0 .. steps.Length - 1 do
                masses[steps[i].System].Add finding.Masses[i]

        let most = mostWindows * mixture.ImagesEach

        let windows =
            [
                for system in 0 .. masses.Length - 1 do
                    for window in isolated masses[system] -> system, window
            ]

        [|
            for system, window in windows |> List.sortBy (fun (_, window) -> -window.Count) |> List.truncate most do
                let centre = exp ((window.Low + window.High) / 2.0)
                // A few findings span less than their window.
                let width = centre * max 1e-6 (window.High - window.Low) * (1.0 + 4.0 / float window.Count)
                let aim (step: MassStep) =
                    if step.System = system then { step with Map = Resonance(centre, width) } else step

                for channel in channels do
                    if channel.Masses |> Array.exists (fun step -> step.System = system) then
                        { channel with Masses = Array.map aim channel.Masses }
        |]
        |> Array.distinct
