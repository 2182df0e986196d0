//! Telling whether a file has changed.

use std::path::Path;
use std::time::SystemTime;

/// The size and the time of a file or folder, if it is there. It changes when that does.
#[derive(Default, PartialEq)]
pub(super) struct Stamp(Option<(u64, Option<SystemTime>)>);

impl Stamp {
    pub(super) fn of(path: &Path) -> Self {
        Self(
            path.metadata()
                .ok()
                .map(|about| (about.len(), about.modified().ok())),
        )
    }
}
