//! How large a graph can be. Costs are microseconds for a second of sound at 48 kHz.

/// The most units, operations and numbers in a graph, once equal parts are shared.
pub const MAX_GRAPH_SIZE: usize = 8192;

/// The most controls that a graph reads.
pub const MAX_GRAPH_CONTROLS: usize = 256;

/// The most that the graphs of one note cost together: a tenth of a core.
pub const MAX_GRAPH_COST: u32 = 100_000;

/// The most memory that the graphs of one note hold together.
pub const MAX_GRAPH_MEGABYTES: usize = 16;

/// The longest time of a delay, a comb or a feedback loop.
pub const MAX_DELAY_SECONDS: f32 = 10.0;

/// The longest that a graph keeps a voice going after the end of its note.
pub const MAX_RING_SECONDS: f32 = 30.0;
