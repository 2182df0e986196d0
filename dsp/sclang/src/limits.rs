//! Limits on work, depth and size, so that no file can hang the program or use up its memory.

use tidal_graph::GraphError;
use tidal_graph::limits::MAX_GRAPH_SIZE;
use tidal_pattern::error::LimitError;
use tidal_pattern::{Error, Result};

/// Brackets inside each other.
pub(crate) const MAX_NESTING: usize = 256;
/// The name of a variable, a method or a class.
pub(crate) const MAX_NAME_BYTES: usize = 256;
/// Statements of one file that cannot be read. Past these it is taken to be no code at all.
pub(crate) const MAX_UNREADABLE: usize = 10_000;
/// Expressions and calls that wait for each other.
const MAX_DEPTH: u32 = 2_000;
/// Items of an array, and bytes of a text that is worked out.
const MAX_ITEMS: usize = 1 << 18;
/// Files that other files load.
pub(crate) const MAX_FILES: usize = 1024;
/// Buffers, and the memory that they hold together.
pub(crate) const MAX_BUFFERS: usize = 4096;
pub(crate) const MAX_BUFFER_MEGABYTES: usize = 512;
/// Faults that are kept.
pub(crate) const MAX_FAULTS: usize = 1_000;

/// What one statement or one SynthDef may use.
const SHARE: Use = Use {
    steps: 4_000_000,
    bytes: 64 << 20,
};
/// What all the files may use together. Nothing is freed until all have been loaded.
const TOTAL: Use = Use {
    steps: 60_000_000,
    bytes: 512 << 20,
};

/// What the preparing of any graph counts as, and that of each of its nodes.
const GRAPH_STEPS: usize = 1_000;
const NODE_STEPS: usize = 8;

/// The bytes of stack that one level may use, and those that are added when fewer are left.
const STACK_MARGIN: usize = 128 << 10;
const STACK_GROWTH: usize = 2 << 20;

#[derive(Clone, Copy, Default)]
pub(crate) struct Use {
    steps: u64,
    bytes: usize,
}

/// What has been used so far.
#[derive(Default)]
pub(crate) struct Budget {
    share: Use,
    total: Use,
    depth: u32,
}

impl Budget {
    /// Counts work.
    pub(crate) fn spend(&mut self, steps: usize) -> Result {
        for (used, most) in [(&mut self.total, TOTAL), (&mut self.share, SHARE)] {
            used.steps += steps as u64;
            if used.steps > most.steps {
                return Err(Error::of(LimitError::TooManySteps { limit: most.steps }));
            }
        }
        Ok(())
    }

    /// Counts the preparing of a graph that has `size` nodes, which is no statement's work.
    pub(crate) fn spend_on_graph(
        &mut self,
        size: impl FnOnce() -> Result<usize, GraphError>,
    ) -> Result {
        self.share = Use::default();
        self.spend(GRAPH_STEPS)?;
        self.spend(size().unwrap_or(8 * MAX_GRAPH_SIZE) * NODE_STEPS)
    }

    /// Counts memory.
    pub(crate) fn hold(&mut self, bytes: usize) -> Result {
        for (used, most) in [(&mut self.total, TOTAL), (&mut self.share, SHARE)] {
            used.bytes += bytes;
            if used.bytes > most.bytes {
                let megabytes = TOTAL.bytes >> 20;
                return Err(Error::of(LimitError::TooMuchMemory { megabytes }));
            }
        }
        Ok(())
    }

    /// Starts a new share, and gives the one to go back to.
    pub(crate) fn open_share(&mut self) -> Use {
        std::mem::take(&mut self.share)
    }

    pub(crate) fn close_share(&mut self, outer: Use) {
        self.share = outer;
    }

    /// Allows as many steps again.
    pub(crate) fn renew_steps(&mut self) {
        (self.total.steps, self.share) = (0, Use::default());
    }

    /// Counts the work that came before a limit was reached, not all of which has been counted yet.
    pub(crate) fn note_overrun(&mut self) {
        self.total.steps += MAX_ITEMS as u64;
    }

    /// Whether nothing more can be run.
    pub(crate) fn is_spent(&self) -> bool {
        self.total.steps > TOTAL.steps || self.total.bytes > TOTAL.bytes
    }

    pub(crate) fn descend(&mut self) -> Result {
        if self.depth >= MAX_DEPTH {
            return Err(Error::of(LimitError::CallsTooDeep { limit: MAX_DEPTH })
                .with_hint("Look for a function that calls itself without end."));
        }
        self.spend(1).map(|()| self.depth += 1)
    }

    pub(crate) fn ascend(&mut self) {
        self.depth -= 1;
    }
}

/// Fails for more items than an array may have.
pub(crate) fn check_size(size: usize) -> Result<usize> {
    match size {
        ..=MAX_ITEMS => Ok(size),
        _ => Err(Error::of(LimitError::ListTooLong { limit: MAX_ITEMS })),
    }
}

/// Runs `work`, on a new stretch of stack if this one is nearly used up.
pub(crate) fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(STACK_MARGIN, STACK_GROWTH, work)
}
