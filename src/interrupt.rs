//! Ctrl-C, and the system's requests to end.

use std::sync::atomic::Ordering;
use std::{mem, process};

use crate::failure::{Failure, INTERRUPTED};
use crate::{screen, spool};

/// Calls `wind_down`, on another thread, at the first interrupt. A second ends the program at once.
pub(crate) fn handle(wind_down: impl Fn() + Send + 'static) -> Result<(), Failure> {
    let mut asked = false;
    ctrlc::set_handler(move || {
        if mem::replace(&mut asked, true) {
            exit_at_once();
        }
        spool::MUST_END.store(true, Ordering::Relaxed);
        wind_down();
    })
    .map_err(|error| Failure::Input(format!("cannot listen for Ctrl-C: {error}")))
}

/// What a second interrupt does.
pub(crate) fn exit_at_once() -> ! {
    screen::restore();
    process::exit(INTERRUPTED.into())
}

/// Makes a write past `ulimit -f` fail as on a full disk. Unheeded, its signal ends the program.
#[cfg(unix)]
pub(crate) fn survive_file_size_limit() {
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Default::default());
}
