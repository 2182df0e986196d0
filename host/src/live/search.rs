//! Where to look for a card after one is lost, and with what buffer.

use crate::audio::{Host, MAX_BUFFER, USUAL_BUFFER};

/// Seconds for which a sound server that has gone is waited for, before any other is tried.
const RESTART_TIME: f64 = 10.0;
/// A card that is lost within this many seconds has never really played.
const PROVING_TIME: f64 = 3.0;

#[derive(Default)]
pub(super) struct Search {
    lost_server: Option<Host>,
    /// The frames at a time that dropouts have called for.
    grown: Option<u32>,
    /// How many cards in a row have opened, and then failed at once.
    failures: u32,
}

impl Search {
    /// A card of `host` is lost, after it had been open for `seconds`.
    pub(super) fn lose(&mut self, host: Host, seconds: f64) {
        self.lost_server = Some(host).filter(|host| host.is_server());
        self.failures = if seconds < PROVING_TIME {
            self.failures + 1
        } else {
            0
        };
    }

    pub(super) fn fail_trial(&mut self) {
        self.failures += 1;
    }

    pub(super) fn find_none(&mut self) {
        self.failures = 0;
    }

    pub(super) fn keep_buffer(&mut self, frames: u32) {
        self.grown = Some(frames);
    }

    /// Whether to try `host`, this many seconds after the loss. ALSA never follows a server, since it
    /// would take the card that the server needs to come back.
    pub(super) fn allows(&self, host: Host, waited: f64) -> bool {
        (self.lost_server)
            .is_none_or(|lost| host == lost || host.is_server() && waited >= RESTART_TIME)
    }

    /// A plug-in of ALSA's fails if its buffer is less than its server's period, which it does not
    /// tell. So each failure doubles the buffer, and after the largest it starts again.
    pub(super) fn buffer(&self, host: Host) -> Option<u32> {
        if host != Host::Alsa {
            return self.grown;
        }
        let least = self.grown.unwrap_or(USUAL_BUFFER).clamp(1, MAX_BUFFER);
        let sizes = (MAX_BUFFER / least).ilog2() + 1;
        Some(least << (self.failures % sizes))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lost_server_is_waited_for_and_then_only_another_server_will_do() {
        let hosts = [Host::Jack, Host::PipeWire, Host::Alsa];
        let mut search = Search::default();
        assert_eq!(hosts.map(|it| search.allows(it, 0.0)), [true; 3]);
        search.lose(Host::Jack, 60.0);
        assert_eq!(hosts.map(|it| search.allows(it, 9.0)), [true, false, false]);
        assert_eq!(hosts.map(|it| search.allows(it, 11.0)), [true, true, false]);
        search.lose(Host::Alsa, 60.0);
        assert_eq!(hosts.map(|it| search.allows(it, 0.0)), [true; 3]);
    }

    #[test]
    fn alsa_is_tried_with_each_size_in_turn_while_it_fails_at_once() {
        let mut search = Search::default();
        search.lose(Host::Alsa, 1.5);
        let sizes = [(); 4].map(|()| {
            let size = search.buffer(Host::Alsa);
            search.fail_trial();
            size
        });
        assert_eq!(sizes, [1024, 2048, 4096, 512].map(Some));
        assert_eq!(search.buffer(Host::CoreAudio), None);
        search.lose(Host::Alsa, 600.0);
        assert_eq!(search.buffer(Host::Alsa), Some(512));
    }

    #[test]
    fn a_buffer_that_has_grown_is_kept_for_the_next_card() {
        let mut search = Search::default();
        search.keep_buffer(2048);
        search.lose(Host::PipeWire, 600.0);
        assert_eq!(search.buffer(Host::PipeWire), Some(2048));
    }
}
