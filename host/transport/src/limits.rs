//! The limits on time that the transport keeps, and that its messages name.

use std::ops::RangeInclusive;

/// The tempos that the clock can run at, in cycles a second.
pub const TEMPOS: RangeInclusive<f64> = 0.0001..=1000.0;

/// The most seconds by which a sound can be nudged.
pub const MAX_NUDGE: f64 = 60.0;

/// The seconds for which sound may ring on after the last cycle before it is faded out.
pub const MAX_TAIL_SECONDS: f64 = 120.0;

/// Onsets that are more than this many seconds overdue are left out, not played in a heap.
pub(crate) const MAX_LATENESS: f64 = 0.5;

/// The highest volume, and the highest level of a fader: 6 dB.
pub const MAX_LEVEL: f64 = 2.0;
