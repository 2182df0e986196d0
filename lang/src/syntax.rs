//! From text to statements: tokens, layout, and a small syntax tree.

pub(crate) mod ast;
pub(crate) mod fixity;
pub(crate) mod free_names;
mod lexer;
mod parser;
pub(crate) mod statement;
mod token;
