//! Sample banks, the built-in kit, voices and the mixing engine of tidal-synth.
