//! Has the looper's banks written to the disk, without keeping the control thread waiting.

use std::io;
use std::path::PathBuf;
use std::sync::mpsc::Sender;
use std::time::Duration;

use tidal_transport::{LoopFault, Notice, Transport};

use super::chores::Chores;
use crate::loop_files;

/// The longest wait for the disk at the end.
const PATIENCE: Duration = Duration::from_secs(30);

pub(super) struct Saving {
    /// With a thread of its own, since a disk may stall.
    folder: Option<(PathBuf, Chores)>,
    has_told: bool,
    notices: Sender<Notice>,
}

impl Saving {
    pub(super) fn new(folder: Option<PathBuf>, notices: Sender<Notice>) -> io::Result<Self> {
        let with_thread = |folder| Chores::named("saving").map(|thread| (folder, thread));
        Ok(Self {
            folder: folder.map(with_thread).transpose()?,
            has_told: false,
            notices,
        })
    }

    /// Starts to write the banks that are complete by the music's second `now`.
    pub(super) fn take(&mut self, transport: &mut Transport, now: f64) {
        while let Some(loops) = transport.take_loops(now) {
            let notices = self.notices.clone();
            if let Some((folder, thread)) = &self.folder {
                let folder = folder.clone();
                thread.add(move || drop(notices.send(loop_files::save(&folder, &loops))));
            } else if !std::mem::replace(&mut self.has_told, true) {
                let _ = notices.send(Notice::Looper(LoopFault::NoFolder));
            }
        }
    }

    /// Writes whatever is left as far as it has been recorded, and waits for that.
    pub(super) fn finish(&mut self, transport: &mut Transport) {
        self.take(transport, f64::INFINITY);
        self.folder
            .iter()
            .for_each(|(_, thread)| thread.wait(PATIENCE));
    }
}
