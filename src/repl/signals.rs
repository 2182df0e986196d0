//! At a prompt Ctrl-C only cancels what is being typed; the system's requests to end are obeyed.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use signal_hook::{consts, flag};

use crate::failure::{Failure, INTERRUPTED};
use crate::spool;

pub(super) struct Signals {
    interrupt: Arc<AtomicBool>,
    end: Arc<AtomicBool>,
}

impl Signals {
    pub(super) fn listen() -> Result<Self, Failure> {
        let signals = Self {
            interrupt: Arc::default(),
            end: spool::MUST_END.clone(),
        };
        match signals.register() {
            Ok(()) => Ok(signals),
            Err(error) => Err(Failure::Input(format!("cannot listen for Ctrl-C: {error}"))),
        }
    }

    fn register(&self) -> io::Result<()> {
        flag::register(consts::SIGINT, self.interrupt.clone())?;
        // A second request ends the program at once.
        flag::register_conditional_shutdown(consts::SIGTERM, INTERRUPTED.into(), self.end.clone())?;
        flag::register(consts::SIGTERM, self.end.clone())?;
        #[cfg(unix)]
        flag::register(consts::SIGHUP, self.end.clone())?;
        Ok(())
    }

    pub(super) fn is_interrupted(&self) -> bool {
        self.interrupt.load(Ordering::Relaxed)
    }

    pub(super) fn take_interrupt(&self) -> bool {
        self.interrupt.swap(false, Ordering::Relaxed)
    }

    pub(super) fn must_end(&self) -> bool {
        self.end.load(Ordering::Relaxed)
    }
}
