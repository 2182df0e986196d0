//! `Line` and `XLine`.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use super::{Segment, Shape};
use crate::ugen::node::ends;
use crate::ugen::{Block, Setup, Ugen};

#[derive(Clone)]
pub(super) struct Line {
    first: f32,
    segment: Segment,
    /// Frames until it stays at `end`.
    left: u64,
    end: f32,
    /// Whether it has yet to end its note.
    ends_note: bool,
}

impl Line {
    pub(super) fn new(shape: Shape, setup: &Setup) -> Self {
        let [start, end, seconds, done_action] = setup.ports.from(0);
        let frames = (f64::from(seconds) * setup.rate).round();
        let mut segment = Segment::new(shape, [start.into(), end.into()], frames);
        // As in SuperCollider, `start` itself is never heard, and an `XLine` with no length ends no note.
        segment.advance();
        let is_straight = shape == Shape::Straight;
        Self {
            first: match frames >= 1.0 {
                true if is_straight => segment.level() as f32,
                true => start,
                false => end,
            },
            segment,
            left: frames as u64,
            end,
            ends_note: ends(done_action) && (is_straight || frames >= 1.0),
        }
    }
}

impl Ugen<0, 1> for Line {
    #[inline]
    fn tick(&mut self, []: [f32; 0]) -> [f32; 1] {
        if self.left == 0 {
            return [self.end];
        }
        self.left -= 1;
        [self.segment.next()]
    }

    fn block(&mut self, frames: usize, []: [&Block; 0], [out]: [&mut Block; 1]) {
        if self.left == 0 {
            out.fill(self.end);
        } else if self.left < out.len() as u64 || frames < out.len() {
            out[..frames].fill_with(|| self.tick([])[0]);
        } else {
            self.segment.fill(out);
            self.left -= out.len() as u64;
        }
    }

    fn first(&mut self, []: [f32; 0]) -> [f32; 1] {
        [self.first]
    }

    #[inline]
    fn take_end(&mut self) -> bool {
        self.left == 0 && std::mem::take(&mut self.ends_note)
    }
}
