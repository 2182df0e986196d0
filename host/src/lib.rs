//! The clock, streams, scheduler, sound card and offline render of tidal-synth.
