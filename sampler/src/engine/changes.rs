//! Changes to the mixer that wait for their frame, and the way back for what they replace.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;

use rtrb::{Consumer, Producer, RingBuffer};
use tidal_dsp::mixer::Insert;

use super::recording::Recording;
use crate::limits::{MAX_MIXER_CHANGES, MAX_MIXER_PARTS};
use crate::{ORBITS, Owner};

/// The section after those of the orbits.
pub const MASTER: usize = ORBITS;

/// One change to the mixer. A section is an orbit's number, or [`MASTER`].
#[expect(missing_docs)]
pub enum Change {
    /// Fills or empties one of a section's places.
    Insert {
        section: usize,
        place: usize,
        insert: Option<Box<Insert>>,
    },
    /// Moves one value of the latest insert in a place.
    Value {
        section: usize,
        place: usize,
        slot: u8,
        value: f64,
    },
    /// Sets a section's gains of left and right.
    Gains { section: usize, gains: [f32; 2] },
    /// Sets the performer's level for the whole mix.
    Volume { level: f32, at_once: bool },
    /// Sets the level of an owner's voices.
    Fader {
        owner: Owner,
        level: f32,
        at_once: bool,
    },
    /// Dips an orbit by a share of its level, for so many frames.
    Duck {
        orbit: usize,
        depth: f32,
        frames: u32,
    },
    /// Gets ready to record a loop.
    Record(Box<Recording>),
}

/// What must not be freed in the callback.
#[expect(dead_code, reason = "it is only there to be dropped")]
pub(super) enum Part {
    Insert(Box<Insert>),
    Recording(Box<Recording>),
}

struct Timed {
    /// The frame of the voices at which it is made. Of two on one frame, the one sent later wins.
    key: (u64, u64),
    change: Change,
}

/// The end that the handle keeps.
pub(super) struct ChangeSender {
    ring: Producer<Timed>,
    spent: Consumer<Part>,
    sent: u64,
    /// How many parts have been sent and not yet freed.
    parts: usize,
    /// Frames by which the voices are made before the mixer gets them.
    latency: u64,
}

/// The end in the audio callback.
pub(super) struct ChangeQueue {
    ring: Consumer<Timed>,
    waiting: BinaryHeap<Timed>,
}

/// The way back.
pub(super) struct SpentParts(Producer<Part>);

pub(super) fn channel(latency: u64) -> (ChangeSender, ChangeQueue, SpentParts) {
    let (producer, consumer) = RingBuffer::new(MAX_MIXER_CHANGES / 4);
    let (back, spent) = RingBuffer::new(MAX_MIXER_PARTS);
    let sender = ChangeSender {
        ring: producer,
        spent,
        sent: 0,
        parts: 0,
        latency,
    };
    let queue = ChangeQueue {
        ring: consumer,
        waiting: BinaryHeap::with_capacity(MAX_MIXER_CHANGES),
    };
    (sender, queue, SpentParts(back))
}

impl ChangeSender {
    pub(super) fn send(&mut self, frame: u64, change: Change) -> bool {
        let (frame, is_part) = match change {
            Change::Fader { .. } => (frame, false),
            Change::Record(_) => (frame, true),
            Change::Insert {
                insert: Some(_), ..
            } => (frame.saturating_add(self.latency), true),
            _ => (frame.saturating_add(self.latency), false),
        };
        self.sent += 1;
        let key = (frame, self.sent);
        let is_sent = !(is_part && self.parts == MAX_MIXER_PARTS)
            && self.ring.push(Timed { key, change }).is_ok();
        self.parts += usize::from(is_sent && is_part);
        is_sent
    }

    pub(super) fn collect(&mut self) {
        while self.spent.pop().is_ok() {
            self.parts -= 1;
        }
    }
}

impl ChangeQueue {
    /// Takes in what has been sent.
    #[inline]
    pub(super) fn receive(&mut self) {
        for _ in 0..self
            .ring
            .slots()
            .min(MAX_MIXER_CHANGES - self.waiting.len())
        {
            self.waiting.extend(self.ring.pop());
        }
    }

    /// The next change and its frame, if that is before `end`.
    #[inline]
    pub(super) fn pop_before(&mut self, end: u64) -> Option<(u64, Change)> {
        let first = PeekMut::pop(self.waiting.peek_mut().filter(|first| first.key.0 < end)?);
        Some((first.key.0, first.change))
    }

    pub(super) fn has_faders(&self) -> bool {
        (self.waiting.iter()).any(|timed| matches!(timed.change, Change::Fader { .. }))
    }
}

impl SpentParts {
    pub(super) fn retire(&mut self, part: Part) {
        // The ring has room for every part that exists. Were it full, a leak would beat a free.
        std::mem::forget(self.0.push(part));
    }
}

impl Ord for Timed {
    /// Reversed, since the heap gives its greatest first.
    fn cmp(&self, other: &Self) -> Ordering {
        other.key.cmp(&self.key)
    }
}

impl PartialOrd for Timed {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Timed {
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key
    }
}

impl Eq for Timed {}
