//! Why a signal cannot be made or prepared. Each language has its own words for these.

/// What is wrong with a signal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GraphError {
    /// An input that is read when the note starts was given a signal that changes with every frame.
    Moves {
        /// The unit's name.
        unit: &'static str,
        /// The input's name.
        input: &'static str,
    },
    /// One of SuperCollider's units was given an input of the wrong kind.
    Unfit {
        /// The unit's name.
        unit: &'static str,
        /// The input's name.
        input: &'static str,
        /// What it takes.
        wanted: &'static str,
    },
    /// A stream that gives values on demand is used where nothing asks for them.
    OnDemand,
    /// It is past [`MAX_GRAPH_SIZE`](crate::limits::MAX_GRAPH_SIZE).
    TooLarge,
    /// It is past [`MAX_GRAPH_CONTROLS`](crate::limits::MAX_GRAPH_CONTROLS).
    TooManyControls,
    /// It costs this much, which is past [`MAX_GRAPH_COST`](crate::limits::MAX_GRAPH_COST).
    TooCostly(u32),
}
