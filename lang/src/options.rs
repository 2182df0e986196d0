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

    /// All that apply, if there can be several. A later one's definitions hide an earlier one's.
    fn boot_files(&self, piece: &Source) -> Vec<Source> {
        Vec::from_iter(self.boot(piece))
    }

    /// The file that `from` calls `path`.
    ///
    /// # Errors
    /// Why it cannot be read.
    fn read(&self, from: &Source, path: &str) -> Result<Source, String>;

    /// The other files of code in a piece's project, each named as `:script` would name it. Those
    /// that are likeliest to hold its helpers come first.
    fn neighbours(&self, piece: &Source) -> Vec<Source>;

    /// The setting that would make one of those a boot file, and where to write it.
    fn setting_to_load(&self, _piece: &Source, _neighbour: &str) -> Option<String> {
        None
    }
}
