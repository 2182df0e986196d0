//! The result of reading some code.

use tidal_action::{Action, Diagnostic};

/// What a load or a save asks for.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Update {
    /// To be applied in order, all at one instant.
    pub actions: Vec<Action>,
    /// Errors and hints, in the order of the file.
    pub diagnostics: Vec<Diagnostic>,
    /// One line on what a load did not run.
    pub passed_over: Option<String>,
}
