//! The fades that keep a voice from clicking, and the frame on which it ends.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use tidal_dsp::{BLOCK, Fade};

use super::timing::Timing;

/// A voice with fewer frames than this between its fades is not played.
const SHORTEST_FRAMES: f64 = 8.0;

/// Counts in frames since the voice's start.
pub(super) struct Gate {
    rise: Fade,
    fall: Fade,
    cut: Option<Fade>,
    /// Apart from `cut`, which `fadeTime` may make long.
    shed: Option<Fade>,
    fade_frames: u32,
    end: u64,
    /// The first frame at which anything fades out or ends.
    open_until: u64,
}

impl Gate {
    /// `None` if the voice is too short to play.
    pub(super) fn new(timing: &Timing, rate: f64) -> Option<Self> {
        let length = timing.seconds * rate;
        let fall = timing.fade() * rate;
        let rise = if timing.rises { fall } else { 0.0 };
        if length - rise - fall < SHORTEST_FRAMES {
            return None;
        }
        let (end, fade_frames) = (length.round() as u64, fall.round() as u32);
        Some(Self {
            rise: Fade::rise(rise.round() as u32),
            fall: Fade::fall(end - u64::from(fade_frames), fade_frames),
            cut: None,
            shed: None,
            fade_frames,
            end,
            open_until: end - u64::from(fade_frames),
        })
    }

    #[inline]
    pub(super) fn end(&self) -> u64 {
        self.end
    }

    /// The fade with which it ends, unless it is cut.
    pub(super) fn fall(&self) -> Fade {
        self.fall
    }

    /// Ends so many `frames` later.
    #[inline]
    pub(super) fn prolong(&mut self, frames: u64) {
        (self.end, self.open_until) = (self.end + frames, self.open_until + frames);
        self.fall = Fade::fall(self.open_until, self.fade_frames);
    }

    /// Ends with no fade at `frame`, from which the signal is silent anyway.
    pub(super) fn end_by(&mut self, frame: u64) {
        self.end = self.end.min(frame);
        self.open_until = self.open_until.min(frame);
    }

    /// Fades out from `frame`, unless an earlier cut is already doing so.
    pub(super) fn cut(&mut self, frame: u64) {
        let fade = self.cut.get_or_insert(Fade::fall(frame, self.fade_frames));
        self.end = self.end.min(fade.end());
        self.open_until = self.open_until.min(frame);
    }

    /// Fades out over `frames` from `frame`, on top of any other fade.
    pub(super) fn shed(&mut self, frame: u64, frames: u32) {
        let fade = self.shed.insert(Fade::fall(frame, frames));
        self.end = self.end.min(fade.end());
        self.open_until = self.open_until.min(frame);
    }

    pub(super) fn is_shed(&self) -> bool {
        self.shed.is_some()
    }

    /// Whether a whole block from frame `age` on is at full level.
    #[inline]
    pub(super) fn is_open(&self, age: u64) -> bool {
        age >= self.rise.end() && age + BLOCK as u64 <= self.open_until
    }

    /// Applies the fades to `signal`, which begins at frame `age`.
    #[inline]
    pub(super) fn apply(&self, age: u64, signal: &mut [f32]) {
        self.rise.apply(age, signal);
        self.fall.apply(age, signal);
        if let Some(cut) = &self.cut {
            cut.apply(age, signal);
        }
        if let Some(shed) = &self.shed {
            shed.apply(age, signal);
        }
    }
}
