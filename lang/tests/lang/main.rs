//! The language, through its public interface.

mod advice;
mod boot;
mod conformance;
mod control_names;
mod controls;
mod declarations;
mod diagnostics;
mod dialects;
mod haskell;
mod holes;
mod instruments;
mod left_over;
mod limits;
mod loading;
mod memory;
mod older;
mod one_offs;
mod paper_2024;
mod prompt;
mod saving;
mod sequences;
mod session;
mod signal_arguments;
mod slicing;
mod stage;
mod targets;
