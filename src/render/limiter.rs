//! The gain that keeps a finished render under a ceiling.
//!
//! It is worked out from the mix and kept, so that each stem can be given the same. A limiter that
//! works as the sound passes could not do that, or join the end of a loop to its start.

/// The frames for which one peak is kept.
pub(super) const STEP: usize = 64;
/// The time constants, in seconds, with which the gain falls before a peak and recovers after it.
const ATTACK: f64 = 0.005;
const RELEASE: f64 = 0.1;

/// The gain at the start of each step. With no steps, it is 1 throughout.
#[derive(Default)]
pub(super) struct Limiter {
    gains: Vec<f32>,
    is_loop: bool,
}

impl Limiter {
    /// For a sound with these `peaks`, one for each step, none of which is to pass `ceiling`.
    pub(super) fn new(peaks: &[f32], ceiling: f32, rate: u32, is_loop: bool) -> Self {
        let mut limiter = Self {
            gains: vec![1.0; peaks.len()],
            is_loop,
        };
        for (step, &peak) in peaks.iter().enumerate() {
            // A peak between samples is reported some frames late, so the step before is lowered too.
            for near in [limiter.before(step), step, limiter.after(step)] {
                limiter.gains[near] = limiter.gains[near].min(ceiling / peak);
            }
        }
        let kept = |seconds: f64| (-(STEP as f64) / (seconds * f64::from(rate))).exp() as f32;
        let laps = peaks.len() * if is_loop { 2 } else { 1 };
        let steps = (0..laps).map(|step| step % peaks.len());
        limiter.spread(steps.clone(), kept(RELEASE));
        limiter.spread(steps.rev(), kept(ATTACK));
        limiter
    }

    /// Lets each of `steps` keep a part of the reduction of the one before it.
    fn spread(&mut self, steps: impl Iterator<Item = usize>, kept: f32) {
        let mut last = 1.0;
        for step in steps {
            last = self.gains[step].min(1.0 - (1.0 - last) * kept);
            self.gains[step] = last;
        }
    }

    fn before(&self, step: usize) -> usize {
        let first = if self.is_loop {
            self.gains.len() - 1
        } else {
            0
        };
        step.checked_sub(1).unwrap_or(first)
    }

    fn after(&self, step: usize) -> usize {
        match step + 1 {
            next if next < self.gains.len() => next,
            _ if self.is_loop => 0,
            _ => step,
        }
    }

    /// The gain on `frame`, of `frames` in all.
    pub(super) fn gain(&self, frame: u64, frames: u64) -> f32 {
        let (step, into) = (frame / STEP as u64, frame % STEP as u64);
        let Some(&from) = self.gains.get(step as usize) else {
            return 1.0;
        };
        let length = (frames - (frame - into)).min(STEP as u64);
        from + (self.gains[self.after(step as usize)] - from) * (into as f32 / length as f32)
    }
}
