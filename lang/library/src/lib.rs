//! Every name that a TidalCycles file can use without defining it, and what the dialects change.
//!
//! This crate is an implementation detail of `tidal-lang`, and may change in any release.

#[macro_use]
mod row;

pub mod dialect;
mod fixity;
mod guess;
pub mod old_spellings;
mod reference;
mod rows;
mod topic;

pub use guess::guess_dialect;
pub use row::Role;
pub use rows::drawing::picture;
pub use rows::{Builtins, find, is_new, names, on_orbit, ranks_last, roles, signature};
pub use topic::Topic;
