/// Constants of nature that no setting changes.
module EcsHybrid.Physics.Constants

/// α₀, the fine-structure constant at zero momentum transfer. Real photons couple with it.
[<Literal>]
let Alpha0: float = 1.0 / 137.03599976

/// (ħc)²: the picobarns in 1 GeV⁻².
[<Literal>]
let PicobarnsPerInverseGeV2: float = 389379292.0
