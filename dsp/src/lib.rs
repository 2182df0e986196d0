//! Effects, synths and the limiter of tidal-synth.
