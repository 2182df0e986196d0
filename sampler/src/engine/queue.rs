//! Voices that wait for their frame. Runs in the audio callback.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;

use super::MAX_QUEUED;
use crate::Voice;

/// Gives voices back by start frame, and those of one frame in order of arrival.
pub(super) struct Queue(BinaryHeap<Waiting>);

struct Waiting {
    /// The start frame and the place in the order of arrival.
    key: (u64, u64),
    voice: Box<Voice>,
}

impl Queue {
    pub(super) fn new() -> Self {
        Self(BinaryHeap::with_capacity(MAX_QUEUED))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn push(&mut self, voice: Box<Voice>, arrival: u64) {
        self.0.push(Waiting {
            key: (voice.start(), arrival),
            voice,
        });
    }

    /// The voices that start before `frame`, in no order.
    pub(super) fn before(&self, frame: u64) -> impl Iterator<Item = &Voice> {
        let due = self.0.iter().filter(move |waiting| waiting.key.0 < frame);
        due.map(|waiting| &*waiting.voice)
    }

    /// The earliest voice, if it starts before `frame`.
    pub(super) fn pop_before(&mut self, frame: u64) -> Option<Box<Voice>> {
        let first = self.0.peek_mut().filter(|first| first.key.0 < frame)?;
        Some(PeekMut::pop(first).voice)
    }
}

impl Ord for Waiting {
    /// Reversed, since the heap gives its greatest first.
    fn cmp(&self, other: &Self) -> Ordering {
        other.key.cmp(&self.key)
    }
}

impl PartialOrd for Waiting {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Waiting {
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key
    }
}

impl Eq for Waiting {}
