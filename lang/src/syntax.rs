//! From text to statements: tokens, layout, and a small syntax tree.

pub(crate) mod ast;
mod brackets;
pub(crate) mod fixity;
pub(crate) mod free_names;
mod lexer;
mod parser;
pub(crate) mod statement;
mod token;

pub(crate) use parser::code_within;
