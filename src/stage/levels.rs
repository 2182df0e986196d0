//! What the keys do to the volume, the faders and the tempo.

use tidal_host::{MAX_LEVEL, Snapshot, TEMPOS};
use tidal_lang::{Action, StreamId};
use tidal_pattern::Pattern;

/// Below this many decibels the next step down is silence.
const FLOOR_DECIBELS: f64 = -60.0;
/// Below this many the steps are wider, so that a fade to silence does not take long.
const COARSE_DECIBELS: f64 = -24.0;
const COARSE_STEP: f64 = 3.0;

/// Each but the last is a step up, or down.
#[derive(Debug, PartialEq)]
pub(super) enum LevelKey {
    Volume(bool),
    Fader(StreamId, bool),
    Tempo(bool),
    ResetFader(StreamId),
}

/// Keys repeat faster than the music shows what they did, so one goes on from the last.
#[derive(Default)]
pub(super) struct Levels {
    /// The tempo that was last asked for, in beats a minute, and the cycle that was heard then.
    tempo: Option<(f64, f64)>,
}

impl Levels {
    pub(super) fn press(&mut self, key: LevelKey, snapshot: &mut Snapshot) -> Option<Action> {
        Some(match key {
            LevelKey::Volume(up) => {
                snapshot.volume = step(snapshot.volume, up);
                Action::Volume(snapshot.volume)
            }
            LevelKey::Fader(stream, up) => {
                let lane = snapshot.lanes.iter_mut().find(|it| it.stream == stream)?;
                lane.fader = step(lane.fader, up);
                Action::Fader(stream, lane.fader)
            }
            LevelKey::ResetFader(stream) => Action::Fader(stream, 1.0),
            LevelKey::Tempo(up) => {
                // A new tempo is heard only after the look-ahead.
                let is_recent =
                    |&(_, cycle): &(f64, f64)| (snapshot.cycle - cycle).abs() < snapshot.cps;
                let old = self
                    .tempo
                    .filter(is_recent)
                    .map_or(snapshot.bpm(), |it| it.0);
                let bpm = next_whole(old, up).max(1.0);
                let cps = Some(bpm / Snapshot::BPM_AT_ONE_CPS).filter(|it| TEMPOS.contains(it))?;
                self.tempo = Some((bpm, snapshot.cycle));
                Action::SetCps(Pattern::pure(cps))
            }
        })
    }
}

fn next_whole(number: f64, up: bool) -> f64 {
    match up {
        true => (number + 1e-6).floor() + 1.0,
        false => (number - 1e-6).ceil() - 1.0,
    }
}

fn step(level: f64, up: bool) -> f64 {
    let old = 20.0 * level.log10();
    let new = match next_whole(old, up) {
        fine if fine.min(old + 1e-6) >= COARSE_DECIBELS => fine,
        _ => next_whole(old / COARSE_STEP, up) * COARSE_STEP,
    };
    match new < FLOOR_DECIBELS && !up {
        true => 0.0,
        false => 10_f64.powf(new.max(FLOOR_DECIBELS) / 20.0).min(MAX_LEVEL),
    }
}

/// A level as a desk shows it.
pub(super) fn decibels(level: f64) -> String {
    match (20.0 * level.log10()).round() {
        _ if level == 0.0 => "off".into(),
        0.0 => "0 dB".into(),
        decibels => format!("{decibels:+} dB"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_steps_reach_silence_and_come_back_to_exactly_one() {
        let way = |from: f64, up| {
            Vec::from_iter(
                std::iter::successors(Some(from), move |&it| Some(step(it, up))).take(38),
            )
        };
        let (down, mut up) = (way(1.0, false), way(0.0, true));
        up.reverse();
        assert_eq!(down, up);
        let shown = [1, 24, 25, 36, 37].map(|at| decibels(down[at]));
        assert_eq!(shown, ["-1 dB", "-24 dB", "-27 dB", "-60 dB", "off"]);
        assert_eq!(way(1.0, true)[37], MAX_LEVEL);
    }
}
