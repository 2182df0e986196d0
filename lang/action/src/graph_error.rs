//! The faults of a graph, as the errors that both languages give.

use tidal_graph::GraphError;
use tidal_graph::limits::{MAX_GRAPH_CONTROLS, MAX_GRAPH_COST, MAX_GRAPH_SIZE};
use tidal_pattern::Error;
use tidal_pattern::error::{LimitError, ValueError};

/// The error for a signal that cannot be made or prepared.
pub fn graph_error(error: GraphError) -> Error {
    match error {
        GraphError::Moves { unit, input } => Error::of(ValueError::InputMoves { unit, input }),
        GraphError::Unfit {
            unit,
            input,
            wanted,
        } => Error::of(ValueError::UnfitInput {
            unit,
            input,
            wanted,
        }),
        GraphError::OnDemand => Error::of(ValueError::StreamNotAsked),
        GraphError::TooLarge => Error::of(LimitError::GraphTooLarge {
            limit: MAX_GRAPH_SIZE,
        }),
        GraphError::TooManyControls => Error::of(LimitError::GraphReadsTooMuch {
            limit: MAX_GRAPH_CONTROLS,
        }),
        GraphError::TooCostly(cost) => {
            let [percent, needed] = [MAX_GRAPH_COST, cost].map(|cost| cost.div_ceil(10_000));
            Error::of(LimitError::GraphTooCostly { percent })
                .with_hint(format!("It would take about {needed}%. Use fewer units."))
        }
    }
}
