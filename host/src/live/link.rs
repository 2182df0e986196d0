//! Shares tempo and phase with an Ableton Link session. Runs on the control thread.
//!
//! The scheduler works ahead of the sound, so its changes of tempo wait here until they are heard,
//! and only then go to the session. The session's changes reach the scheduler at once. Whatever
//! difference in phase is left, the scheduler's clock is moved by.

use std::collections::VecDeque;
use std::sync::mpsc::{self, Receiver};

use rusty_link::{AblLink, SessionState};
use tidal_transport::{ClockSegment, Notice, Transport};

use super::bar::Bar;
use super::chores::Chores;
use crate::wall;

/// Link rounds a beat to whole microseconds, so tempos within this ratio are the same.
const SAME_TEMPO: f64 = 5e-5;
/// Seconds by which the phases may differ.
const SAME_PHASE: f64 = 2e-5;
/// The most seconds by which the music waits for the session. Past that, it skips ahead.
const MAX_WAIT: f64 = 0.25;
/// The most seconds that it catches up without leaving anything out. The look-ahead covers them.
const MAX_HURRY: f64 = 0.08;
/// Seconds for which music that has not started waits to find a session.
const SEARCH_TIME: f64 = 1.5;

pub(super) struct Link {
    session: AblLink,
    state: SessionState,
    bar: Bar,
    /// The clock as it is heard now, and its changes that are yet to be heard.
    heard: ClockSegment,
    coming: VecDeque<ClockSegment>,
    /// Whether the session has yet to be told where the cycle is.
    is_new: bool,
    peers: Option<u64>,
}

impl Link {
    /// A session that is there already keeps its tempo and phase.
    /// Joining starts threads, so it is a chore, and the link arrives a little later.
    pub(super) fn join(
        transport: &mut Transport,
        bar: Bar,
        chores: &Chores,
    ) -> Result<Receiver<Self>, Notice> {
        if transport.scheduler().seconds() == 0.0 {
            transport.delay(SEARCH_TIME);
        }
        transport.take_clock_changes();
        let (heard, (sender, joined)) = (transport.clock(), mpsc::channel());
        chores.add(move || {
            let link = Self::alone(heard, bar);
            link.session.enable(true);
            let _ = sender.send(link);
        });
        Ok(joined)
    }

    fn alone(heard: ClockSegment, bar: Bar) -> Self {
        Self {
            session: AblLink::new(bar.bpm(heard.cps)),
            state: SessionState::new(),
            bar,
            heard,
            coming: VecDeque::new(),
            is_new: true,
            peers: None,
        }
    }

    /// `zero` is the wall time at which the music's first second is heard.
    pub(super) fn keep_time(&mut self, transport: &mut Transport, zero: f64) -> Option<Notice> {
        let link_zero = zero + wall::offset_of(|| self.session.clock_micros() as f64 / 1e6);
        self.keep_time_at(transport, link_zero, wall::now() - zero);
        let peers = self.session.num_peers();
        (self.peers.replace(peers) != Some(peers)).then_some(Notice::LinkPeers(peers))
    }

    /// `zero` is on Link's clock, and `now` in seconds of the music.
    fn keep_time_at(&mut self, transport: &mut Transport, zero: f64, now: f64) {
        self.session.capture_audio_session_state(&mut self.state);
        self.coming.extend(transport.take_clock_changes());
        self.lead(zero, now);
        self.follow_tempo(transport);
        self.follow_phase(transport, zero, now);
    }

    fn lead(&mut self, zero: f64, now: f64) {
        let mut has_changed = self.is_new;
        let mut has_leapt = std::mem::take(&mut self.is_new);
        while let Some(segment) = self.coming.pop_front_if(|segment| segment.seconds <= now) {
            if segment.cps != self.heard.cps {
                (self.state).set_tempo(self.bar.bpm(segment.cps), micros(zero + segment.seconds));
            }
            has_leapt |= (self.heard.cycle_at(segment.seconds) - segment.cycle).abs() > 1e-4;
            (self.heard, has_changed) = (segment, true);
        }
        if has_leapt {
            // Among peers Link keeps the session's phase, and the music then comes to that.
            let (beat, time) = (self.beat_in_bar(now), micros(zero + now));
            self.state
                .request_beat_at_time(beat, time, self.bar.quantum);
        }
        if has_changed {
            self.session.commit_audio_session_state(&self.state);
        }
    }

    fn follow_tempo(&mut self, transport: &mut Transport) {
        let cps = self.state.tempo() / self.bar.bpm(1.0);
        if (cps / self.heard.cps - 1.0).abs() > SAME_TEMPO {
            transport.adopt_tempo(cps);
            transport.take_clock_changes();
            self.coming.clear();
            self.heard = transport.clock();
        }
    }

    fn follow_phase(&mut self, transport: &mut Transport, zero: f64, now: f64) {
        let quantum = self.bar.quantum;
        let beat_seconds = 60.0 / self.bar.bpm(self.heard.cps);
        let theirs = self.state.phase_at_time(micros(zero + now), quantum);
        let lead = (self.beat_in_bar(now) - theirs).rem_euclid(quantum);
        let delay = match lead * beat_seconds {
            ahead if lead < quantum / 2.0 && ahead <= MAX_WAIT => ahead,
            ahead => ahead - quantum * beat_seconds,
        };
        if delay.abs() <= SAME_PHASE {
            return;
        }
        let reached = transport.scheduler().seconds();
        transport.delay(delay);
        for segment in self.coming.iter_mut().chain([&mut self.heard]) {
            segment.seconds += delay;
        }
        if delay < -MAX_HURRY {
            transport.skip_to(reached);
        }
    }

    fn beat_in_bar(&self, seconds: f64) -> f64 {
        (self.heard.cycle_at(seconds) * self.bar.beats_per_cycle).rem_euclid(self.bar.quantum)
    }
}

fn micros(seconds: f64) -> i64 {
    (seconds * 1e6).round() as i64
}

/// These sessions are never enabled, so they open no socket.
#[cfg(test)]
mod tests {
    use tidal_lang::{Action, Options, Piece, Source};
    use tidal_pattern::Time;
    use tidal_transport::Cue;

    use super::*;

    const LOOKAHEAD: f64 = 0.15;

    struct Rig {
        transport: Transport,
        link: Link,
        zero: f64,
        now: f64,
    }

    impl Rig {
        fn new(code: &str) -> Self {
            let mut transport = Transport::default();
            let source = Source::new("piece.tidal", &format!("setcps 0.5\n\n{code}"));
            transport.apply(Piece::load(source, Options::default()).1.actions);
            transport.take_clock_changes();
            let link = Link::alone(transport.clock(), Bar::default());
            let zero = link.session.clock_micros() as f64 / 1e6;
            let now = -LOOKAHEAD;
            Self {
                transport,
                link,
                zero,
                now,
            }
        }

        /// Plays on, and gives for each onset how far the session is from a beat when it is heard.
        fn errors(&mut self, seconds: f64) -> Vec<f64> {
            let (mut onsets, mut errors) = (VecDeque::new(), Vec::new());
            for _ in 0..(seconds / 0.005) as usize {
                self.now += 0.005;
                (self.link).keep_time_at(&mut self.transport, self.zero, self.now);
                let horizon = self.now + LOOKAHEAD;
                (self.transport).advance(self.now, horizon, &mut |cue: &Cue| {
                    onsets.push_back(cue.clone())
                });
                while let Some(cue) = onsets.pop_front_if(|cue| cue.seconds <= self.now) {
                    let state = &self.link.state;
                    let phase = state.phase_at_time(micros(self.zero + cue.seconds), 4.0);
                    let beats = phase - 4.0 * cue.event.part.start.to_f64();
                    errors.push(((beats + 2.0).rem_euclid(4.0) - 2.0) * 60.0 / state.tempo());
                }
            }
            errors
        }

        fn assert_together(&mut self, seconds: f64) {
            let errors = self.errors(seconds);
            let is_close = |error: &f64| error.abs() < 1e-4;
            assert!(
                errors.len() > 4 && errors.iter().all(is_close),
                "{errors:?}"
            );
        }

        /// Changes the session as a peer would.
        fn peer(&mut self, change: impl FnOnce(&mut SessionState, i64)) {
            let mut state = SessionState::new();
            self.link.session.capture_audio_session_state(&mut state);
            change(&mut state, micros(self.zero + self.now));
            self.link.session.commit_audio_session_state(&state);
        }
    }

    #[test]
    fn the_session_follows_a_patterned_tempo() {
        let mut rig = Rig::new(r#"d1 $ s "bd*4" # cps "0.5 0.75 0.4 1""#);
        rig.assert_together(1.0 + 6.0);
        assert!(
            [120.0, 180.0, 96.0, 240.0]
                .iter()
                .any(|bpm| (rig.link.state.tempo() - bpm).abs() < 0.01)
        );
    }

    #[test]
    fn the_music_follows_the_sessions_tempo_and_phase() {
        let mut rig = Rig::new(r#"d1 $ s "bd*8""#);
        rig.assert_together(3.0);
        for (bpm, beat) in [(90.0, None), (160.0, None), (160.0, Some(2.5))] {
            rig.peer(|state, now| {
                state.set_tempo(bpm, now);
                beat.inspect(|&beat| state.force_beat_at_time(beat, now, 4.0));
            });
            rig.errors(0.01);
            rig.assert_together(3.0);
            assert!((rig.transport.scheduler().moment().cps * 240.0 - bpm).abs() < 0.01);
        }
    }

    #[test]
    fn without_peers_the_session_follows_a_leap() {
        let mut rig = Rig::new(r#"d1 $ s "bd*8""#);
        rig.errors(0.7);
        let before = rig.transport.scheduler().seconds();
        rig.transport.apply([Action::SetCycle(Time::ZERO)]);
        rig.assert_together(3.0);
        assert!(rig.transport.clock().cycle_at(before).abs() < 1e-4);
    }
}
