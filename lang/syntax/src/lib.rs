//! From text to statements: tokens, layout, and a small syntax tree.
//!
//! This crate is an implementation detail of `tidal-lang`, and may change in any release.

pub mod ast;
mod brackets;
pub mod fixity;
pub mod free_names;
pub mod grouping;
mod left_over;
mod lexer;
pub mod limits;
mod parser;
pub mod statement;
mod token;
pub mod words;

pub use parser::code_within;
