//! Tidal's functions, one family to a file. Most are methods of [`Pattern`](crate::Pattern).

mod arpeggio;
pub mod arrange;
pub mod bits;
mod chance;
pub mod choice;
mod conditions;
mod echoes;
mod euclid;
mod layers;
pub mod random;
mod reorder;
mod restart;
mod rhythm;
mod ribbon;
mod samples;
mod sequence;
pub mod signal;
mod speed;
mod stepwise;
pub mod stripes;
mod time_cat;
mod transition;
mod trigger;
mod under_way;
mod values;
mod windows;

pub use euclid::bjorklund;
pub use layers::stack;
pub use sequence::{cat, fast_from_list, fastcat, from_list, run, scan};
pub use stepwise::{step_alt, step_cat, step_zip};
pub use time_cat::time_cat;
pub use transition::{Transform, Transition};
