//! Envelopes that go up, along and down: in seconds with `attack`, `hold` and `release`, and over the
//! whole voice with `tilt` and `plat`. Their lines are straight unless `curve` bends them.
//!
//! A stage is made on another thread. It then runs in the audio callback, where it must not allocate,
//! free, lock or wait.

use super::{Effect, Setting, Stage, share};
use crate::unit::Segments;
use crate::{BLOCK, Param, Params};

/// Seconds that an open envelope takes to close at the least, so that it does not click.
const SHORTEST_RELEASE: f64 = 0.001;

/// Counts in frames.
#[derive(Clone, Default)]
struct Envelope {
    attack: f64,
    release: f64,
    /// Where the release ends. Infinite if there is none.
    end: f64,
    age: f64,
    rate: f64,
}

pub(super) fn build(params: &Params, setting: Setting) -> Option<Stage> {
    params.get(Param::Attack).or(params.get(Param::Release))?;
    if haste(params) == 0.0 {
        return Some(Stage::effect(Envelope::default(), params, setting));
    }
    let [attack, hold] = [Param::Attack, Param::Hold].map(|it| params.or(it, 0.0).max(0.0));
    let release =
        (params.get(Param::Release)).map(|it| it.max(SHORTEST_RELEASE.min(attack + hold)));
    Some(bent(attack, hold, release, params, setting))
}

pub(super) fn tilt(params: &Params, setting: Setting) -> Option<Stage> {
    params.get(Param::Tilt)?;
    let hold = share(params, Param::Plat) * setting.seconds;
    let attack = share(params, Param::Tilt) * (setting.seconds - hold);
    let release = setting.seconds - hold - attack;
    Some(bent(attack, hold, Some(release), params, setting))
}

/// See [`Segments`]. Past 50, each move is as good as a jump.
fn haste(params: &Params) -> f64 {
    let curve = params.or(Param::Curve, 0.0).clamp(-50.0, 50.0);
    if curve.abs() < 1e-3 { 0.0 } else { -curve }
}

/// An envelope whose lines `curve` can bend.
#[derive(Clone)]
struct Bent {
    segments: Segments,
    /// The second at which it has closed, which may be infinite.
    end: f64,
}

/// The times are in seconds. With no `release`, it stays open.
fn bent(attack: f64, hold: f64, release: Option<f64>, params: &Params, setting: Setting) -> Stage {
    let open = [[attack, 1.0, haste(params)], [hold, 1.0, 0.0]];
    let closing = release.map(|seconds| [seconds, 0.0, haste(params)]);
    let envelope = Bent {
        segments: Segments::new(0.0, open.into_iter().chain(closing), setting.rate),
        end: attack + hold + release.unwrap_or(f64::INFINITY),
    };
    Stage::effect(envelope, params, setting)
}

impl Effect for Bent {
    fn tune(&mut self, _: &Params, _: Setting) {}

    fn process(&mut self, signal: &mut [f32]) {
        let levels = &mut [0.0; BLOCK][..signal.len()];
        self.segments.fill(levels);
        (signal.iter_mut().zip(levels)).for_each(|(x, level)| *x *= *level);
    }

    fn is_linear(&self) -> bool {
        true
    }

    fn silent_after(&self, input: f64) -> f64 {
        input.min(self.end)
    }
}

impl Effect for Envelope {
    fn tune(&mut self, params: &Params, Setting { rate, .. }: Setting) {
        let frames = |param| params.or(param, 0.0).max(0.0) * rate;
        let open = frames(Param::Attack) + frames(Param::Hold);
        self.rate = rate;
        self.attack = frames(Param::Attack);
        self.release = frames(Param::Release).max(open.min(SHORTEST_RELEASE * rate));
        self.end = params
            .get(Param::Release)
            .map_or(f64::INFINITY, |_| open + self.release);
    }

    fn process(&mut self, signal: &mut [f32]) {
        let [up, down] = [self.attack, self.release].map(|frames| 1.0 / frames.max(1.0) as f32);
        let risen = if self.attack < 1.0 {
            1.0
        } else {
            self.age as f32 * up
        };
        let left = (self.end - self.age) as f32 * down;
        for (i, x) in signal.iter_mut().enumerate() {
            let i = i as i32 as f32;
            *x *= (risen + i * up).min(left - i * down).clamp(0.0, 1.0);
        }
        self.age += signal.len() as f64;
    }

    fn is_linear(&self) -> bool {
        true
    }

    fn silent_after(&self, input: f64) -> f64 {
        input.min(self.end / self.rate)
    }
}
