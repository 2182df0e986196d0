//! What building a signal costs, and what is said when it fails.

use tidal_graph::{GraphError, Signal};
use tidal_pattern::error::ValueError;
use tidal_pattern::{Error, Result, budget};

use super::value::Value;

/// The steps that a node of a signal is charged. It takes more memory than other values, and the
/// limit on steps must bound that too.
const NODE_STEPS: u64 = 40;

/// The value of a signal for which about so many `nodes` have been made or gone through.
pub fn built(signal: Signal, nodes: usize) -> Result<Value> {
    charge(nodes).map(|()| Value::Signal(signal))
}

/// Spends the steps for work on so many `nodes`.
pub fn charge(nodes: usize) -> Result {
    budget::spend(NODE_STEPS * nodes as u64)
}

/// The number that `signal` is, where one is needed before any note plays.
pub(super) fn number(signal: &Signal) -> Result<f64> {
    signal.constant().ok_or_else(|| {
        Error::of(ValueError::SignalHasNoValue)
            .with_hint("To choose between signals while they play, use `S.above` and `S.mix`.")
    })
}

/// For a signal that is to be printed or listed.
pub(super) fn not_shown() -> Error {
    Error::of(ValueError::SignalHasNoValue).with_hint(
        "To hear it, name it with `instrument \"name\" $ …`, and play that with `s \"name\"`.",
    )
}

/// Puts a fault of a graph in the language's words.
pub fn explain(error: GraphError) -> Error {
    match (error, tidal_action::graph_error(error)) {
        (GraphError::Moves { .. }, explained) => explained
            .with_hint("It can be a number, a control, `S.freq`, `S.sustain`, `S.cps` or `S.rand`, or arithmetic on those."),
        (_, explained) => explained,
    }
}
