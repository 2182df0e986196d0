//! Follows the tempo and the place of another program's MIDI clock. Runs on the control thread.
//!
//! Ticks come with jitter, and the scheduler works ahead of them. So a line is fitted to the latest
//! ticks, and the scheduler is drawn towards where that line will be.

use std::collections::VecDeque;

use tidal_action::Action;
use tidal_pattern::Time;
use tidal_transport::{Notice, TEMPOS, Transport};

use crate::midi::ClockMessage;

const TICKS_A_BEAT: i64 = 24;
const TICKS_A_SIXTEENTH: i64 = TICKS_A_BEAT / 4;
/// The line is fitted to this many ticks at most, and at least.
const MOST_TICKS: usize = 48;
const LEAST_TICKS: usize = 6;
/// After this many seconds without a tick, the clock has paused.
const PAUSE: f64 = 0.5;
/// Tempos within this ratio are the same. Moving the phase makes up for the rest.
const SAME_TEMPO: f64 = 0.001;
/// The share of the difference in phase that is made up at each tick, and the most, as a share of a tick.
const PULL: f64 = 0.15;
const MAX_PULL: f64 = 0.25;

#[derive(Default)]
pub(super) struct MidiClock {
    /// The latest ticks, in seconds of the music.
    ticks: VecDeque<f64>,
    /// The number of the next tick in the song, once the clock has told it or the music has given it.
    next: Option<i64>,
    is_stopped: bool,
    /// Whether the song begins or goes on at the next tick.
    is_starting: bool,
    is_followed: bool,
}

impl MidiClock {
    /// While it is, the music is silent.
    pub(super) fn is_stopped(&self) -> bool {
        self.is_stopped
    }

    /// Takes a message that came when `seconds` of the music were heard.
    pub(super) fn hear(
        &mut self,
        message: ClockMessage,
        seconds: f64,
        beats_per_cycle: f64,
        transport: &mut Transport,
    ) -> Option<Notice> {
        match message {
            ClockMessage::Tick => {
                return self.tick(seconds, beats_per_cycle * TICKS_A_BEAT as f64, transport);
            }
            ClockMessage::Start => (self.next, self.is_starting) = (Some(0), true),
            ClockMessage::Continue => self.is_starting = true,
            ClockMessage::Position(place) => self.next = Some(i64::from(place) * TICKS_A_SIXTEENTH),
            ClockMessage::Stop => {
                (self.is_starting, self.is_followed) = (false, false);
                transport.apply([Action::EndNotes]);
                let was_stopped = std::mem::replace(&mut self.is_stopped, true);
                return (!was_stopped).then_some(Notice::MidiClockStopped);
            }
        }
        None
    }

    fn tick(&mut self, seconds: f64, per_cycle: f64, transport: &mut Transport) -> Option<Notice> {
        if self.ticks.back().is_some_and(|last| seconds - last > PAUSE) {
            self.ticks.clear();
            self.next.take_if(|_| !self.is_stopped && !self.is_starting);
        }
        if self.ticks.len() == MOST_TICKS {
            self.ticks.pop_front();
        }
        self.ticks.push_back(seconds);
        let line = self
            .line()
            .filter(|line| TEMPOS.contains(&line.cps(per_cycle)));
        let cps = line.map(|line| line.cps(per_cycle));
        if let Some(cps) = cps.filter(|cps| (cps / transport.clock().cps - 1.0).abs() > SAME_TEMPO)
        {
            transport.adopt_tempo(cps);
        }
        if self.is_stopped && !self.is_starting {
            return None;
        }
        // A clock that is running already has not told its place, so the nearest tick will do.
        let own = (transport.clock().cycle_at(seconds) * per_cycle).round() as i64;
        let number = self.next.unwrap_or(own);
        self.is_stopped = false;
        if std::mem::take(&mut self.is_starting) {
            leap(transport, number as f64 / per_cycle, seconds);
        } else if let Some(line) = line {
            pull(transport, line, number as f64 / per_cycle, per_cycle);
        } else if self.next.is_none() {
            return None;
        }
        self.next = Some(number + 1);
        let beats_a_minute = 60.0 / (line?.period * TICKS_A_BEAT as f64);
        let was_followed = std::mem::replace(&mut self.is_followed, true);
        (!was_followed).then_some(Notice::MidiClock(beats_a_minute))
    }

    /// Medians, so that a few late ticks have no say.
    fn line(&self) -> Option<Line> {
        let (ticks, half) = (&self.ticks, self.ticks.len() / 2);
        if ticks.len() < LEAST_TICKS {
            return None;
        }
        let spans = ticks.iter().zip(ticks.range(half..));
        let period = median(spans.map(|(early, late)| (late - early) / half as f64));
        let newest = ticks.iter().rev().take(half.max(LEAST_TICKS)).zip(0..);
        let last = median(newest.map(|(time, age)| time + f64::from(age) * period));
        Some(Line { period, last })
    }
}

/// The seconds between ticks, and the time of the last one without its jitter.
#[derive(Clone, Copy)]
struct Line {
    period: f64,
    last: f64,
}

impl Line {
    fn cps(self, ticks_per_cycle: f64) -> f64 {
        1.0 / (self.period * ticks_per_cycle)
    }
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values = Vec::from_iter(values);
    values.sort_by(f64::total_cmp);
    values[values.len() / 2].midpoint(values[(values.len() - 1) / 2])
}

/// Goes on from `cycle`, as if it had been heard at `seconds`. What was due since then is late, and
/// not left out, since it holds the first beat.
fn leap(transport: &mut Transport, cycle: f64, seconds: f64) {
    // Exact for any whole number of beats to a cycle up to 16.
    const PARTS: i64 = TICKS_A_BEAT * 720_720;
    let cycle = Time::new((cycle * PARTS as f64).round() as i64, PARTS);
    transport.apply([Action::SetCycle(cycle)]);
    transport.delay(seconds - transport.scheduler().seconds());
}

/// Draws the scheduler towards `line`, whose last tick is at `cycle`. Whole cycles make no difference.
fn pull(transport: &mut Transport, line: Line, cycle: f64, ticks_per_cycle: f64) {
    let (reached, cps) = (transport.scheduler().seconds(), line.cps(ticks_per_cycle));
    let theirs = cycle + (reached - line.last) * cps;
    let lead = (transport.clock().cycle_at(reached) - theirs + 0.5).rem_euclid(1.0) - 0.5;
    let most = MAX_PULL * line.period;
    transport.delay((PULL * lead / cps).clamp(-most, most));
}

#[cfg(test)]
mod tests {
    use tidal_lang::{Options, Piece, Source};
    use tidal_transport::Cue;

    use super::*;
    use ClockMessage::{Continue, Position, Start, Stop, Tick};

    struct Rig {
        transport: Transport,
        clock: MidiClock,
        now: f64,
        random: fastrand::Rng,
        /// The time and the cycle of each beat that is not silenced.
        beats: Vec<(f64, f64)>,
    }

    impl Rig {
        fn new() -> Self {
            let mut transport = Transport::default();
            let source = Source::new("piece.tidal", "d1 $ s \"bd*4\"");
            transport.apply(Piece::load(source, Options::default()).1.actions);
            Self {
                transport,
                clock: MidiClock::default(),
                now: 0.0,
                random: fastrand::Rng::with_seed(1),
                beats: Vec::new(),
            }
        }

        fn send(&mut self, message: ClockMessage, lateness: f64) {
            (self.clock).hear(message, self.now + lateness, 4.0, &mut self.transport);
            let (beats, is_heard) = (&mut self.beats, !self.clock.is_stopped());
            (self.transport).advance(self.now, self.now + 0.15, &mut |cue: &Cue| {
                beats.extend(is_heard.then_some((cue.seconds, cue.event.part.start.to_f64())));
            });
        }

        /// Ticks that are up to 2 ms off, and now and then 15 ms late. Gives the time of each beat.
        fn run(&mut self, bpm: f64, beats: i64) -> Vec<f64> {
            let mut times = Vec::new();
            for tick in 0..beats * TICKS_A_BEAT {
                times.extend((tick % TICKS_A_BEAT == 0).then_some(self.now));
                let stall = if tick % 31 == 30 { 0.015 } else { 0.0 };
                let jitter = 0.004 * (self.random.f64() - 0.5);
                self.send(Tick, jitter + stall);
                self.now += 60.0 / bpm / TICKS_A_BEAT as f64;
            }
            times
        }

        /// The cycles that were heard at `times`, each to within 2.5 ms.
        fn heard_at(&self, times: &[f64]) -> Vec<f64> {
            let at = |time: &f64| self.beats.iter().rfind(|it| (it.0 - time).abs() < 0.0025);
            (times.iter().map(|it| at(it).map_or(f64::NAN, |it| it.1))).collect()
        }
    }

    #[test]
    fn it_starts_from_the_top_and_follows_a_change_of_tempo() {
        let mut rig = Rig::new();
        rig.run(100.0, 3);
        rig.send(Start, 0.0);
        let times = rig.run(100.0, 4);
        assert_eq!(rig.heard_at(&times), [0.0, 0.25, 0.5, 0.75]);
        let times = rig.run(140.0, 200);
        let expected = Vec::from_iter((12..204).map(|beat| f64::from(beat) / 4.0));
        assert_eq!(rig.heard_at(&times[8..]), expected);
    }

    #[test]
    fn it_is_silent_while_the_song_is_stopped_and_goes_on_from_its_position() {
        let mut rig = Rig::new();
        rig.send(Start, 0.0);
        rig.run(120.0, 4);
        rig.send(Stop, 0.0);
        rig.beats.clear();
        rig.run(120.0, 5);
        assert_eq!(rig.beats, []);
        rig.send(Position(40), 0.0);
        rig.send(Continue, 0.0);
        let times = rig.run(120.0, 3);
        assert_eq!(rig.heard_at(&times), [2.5, 2.75, 3.0]);
    }

    #[test]
    fn a_running_clock_gives_its_tempo_after_a_flood_of_ticks_and_a_pause() {
        let mut rig = Rig::new();
        rig.run(90.0, 8);
        for _ in 0..200 {
            rig.send(Tick, 0.0);
        }
        rig.now += 1.0;
        rig.run(150.0, 8);
        assert!((rig.transport.clock().cps * 240.0 - 150.0).abs() < 0.5);
        assert!(!rig.clock.is_stopped());
    }
}
