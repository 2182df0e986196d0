//! When each orbit of a mix had sound running on, for a render of one stream alone to follow.
//!
//! An orbit's settings glide while it rings and jump while it does not. Another stream's tail thus changes
//! how much of a note's attack reaches the reverb, and stems would not sum to the mix without this.

use std::collections::VecDeque;
use std::ops::Range;

use tidal_dsp::BLOCK;

use super::Engine;
use crate::limits::ORBITS;

/// For each orbit, the spans of frames at whose blocks' ends it rang.
#[derive(Clone, Default)]
pub struct Ringing([VecDeque<Range<u64>>; ORBITS]);

#[derive(Default)]
pub(super) enum Spans {
    #[default]
    Unused,
    Noted(VecDeque<Range<u64>>),
    Followed(VecDeque<Range<u64>>),
}

impl Spans {
    /// Whether the orbit counts as ringing after the block at `now`, given whether it `rings` by itself.
    #[inline]
    pub(super) fn rings_after(&mut self, now: u64, rings: bool) -> bool {
        match self {
            Self::Noted(spans) if rings => {
                let start = spans
                    .pop_back_if(|last| last.end == now)
                    .map_or(now, |last| last.start);
                spans.push_back(start..now + BLOCK as u64);
            }
            Self::Followed(spans) => {
                while spans.pop_front_if(|first| first.end <= now).is_some() {}
                return rings || spans.front().is_some_and(|first| first.contains(&now));
            }
            Self::Noted(_) | Self::Unused => {}
        }
        rings
    }
}

#[doc(hidden)]
impl Engine {
    /// Has its orbits ring whenever those of a `mix` did. Without one, it notes when they do.
    pub fn ring_as(&mut self, mix: Option<Ringing>) {
        let kind = if mix.is_some() {
            Spans::Followed
        } else {
            Spans::Noted
        };
        for (orbit, spans) in self.orbits.iter_mut().zip(mix.unwrap_or_default().0) {
            orbit.spans = kind(spans);
        }
    }

    /// One that notes it needs this before each render of so many `frames`, since a render cannot allocate.
    pub fn make_room_for_ringing(&mut self, frames: usize) {
        let blocks = (frames + self.lookahead() as usize).div_ceil(BLOCK) + 1;
        for orbit in &mut self.orbits {
            if let Spans::Noted(spans) = &mut orbit.spans {
                spans.reserve(blocks);
            }
        }
    }

    /// What it has noted so far.
    pub fn ringing(&self) -> Ringing {
        Ringing(self.orbits.each_ref().map(|orbit| match &orbit.spans {
            Spans::Noted(spans) => spans.clone(),
            Spans::Followed(_) | Spans::Unused => VecDeque::new(),
        }))
    }
}
