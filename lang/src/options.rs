//! How a file is read, and how the files around it are found.

use std::fmt::Debug;
use std::ops::RangeInclusive;
use std::sync::Arc as Shared;

use tidal_action::{Dialect, Source};

/// How a file is read. Start from the default, and set what differs.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Run every statement in order, as GHCi would.
    pub literal: bool,
    /// Run only the statements that touch these lines, counted from 1.
    pub lines: Option<RangeInclusive<usize>>,
    /// The way to a boot file and to scripts. Without it, a piece stands alone.
    pub files: Option<Shared<dyn Files>>,
    /// The dialect of each file whose first line names none.
    pub dialect: Dialect,
}

/// How this crate, which does no input or output, gets at the files around a piece.
pub trait Files: Debug + Send + Sync {
    /// The boot file that applies to a piece.
    fn boot(&self, piece: &Source) -> Option<Source>;

    /// The file that `from` calls `path`.
    ///
    /// # Errors
    /// Why it cannot be read.
    fn read(&self, from: &Source, path: &str) -> Result<Source, String>;

    /// The other files of code in a piece's folder, each named as `:script` would name it.
    fn neighbours(&self, piece: &Source) -> Vec<Source>;
}
