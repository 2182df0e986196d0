//! The types, the checker and the evaluator of the language that TidalCycles files are written in.
//!
//! [`check`] turns a syntax tree into terms, and [`eval`] turns those into values. Neither knows
//! the library's names: the caller supplies them as a [`scope::Scope`].
//!
//! This crate is an implementation detail of `tidal-lang`, and may change in any release.

pub mod check;
pub mod eval;
pub mod limits;
pub mod other_words;
pub mod scope;
pub mod types;
