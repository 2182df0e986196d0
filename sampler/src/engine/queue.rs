//! Voices that wait for their frame.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::cmp::Ordering;
use std::collections::{BinaryHeap, VecDeque};

use super::MAX_QUEUED;
use crate::Voice;

/// Room for voices that arrive in order. It is small, since a ring touches all its memory in time.
const IN_ORDER: usize = 1024;

/// Gives voices back by start frame, and those of one frame in order of arrival.
pub(super) struct Queue {
    /// Most voices start no earlier than the one before, and need no sorting.
    in_order: VecDeque<Waiting>,
    others: BinaryHeap<Waiting>,
}

struct Waiting {
    /// The start frame and the place in the order of arrival.
    key: (u64, u64),
    voice: Box<Voice>,
}

impl Queue {
    pub(super) fn new() -> Self {
        Self {
            in_order: VecDeque::with_capacity(IN_ORDER),
            others: BinaryHeap::with_capacity(MAX_QUEUED),
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.in_order.is_empty() && self.others.is_empty()
    }

    pub(super) fn push(&mut self, voice: Box<Voice>, arrival: u64) {
        let key = (voice.start(), arrival);
        if self.in_order.len() < IN_ORDER && self.in_order.back().is_none_or(|last| last.key < key)
        {
            self.in_order.push_back(Waiting { key, voice });
        } else {
            self.others.push(Waiting { key, voice });
        }
    }

    /// The voices that start before `frame`, in no order.
    pub(super) fn before(&self, frame: u64) -> impl Iterator<Item = &Voice> {
        (self.in_order.iter().chain(&self.others))
            .filter(move |waiting| waiting.key.0 < frame)
            .map(|waiting| &*waiting.voice)
    }

    /// The earliest voice, if it starts before `frame`.
    pub(super) fn pop_before(&mut self, frame: u64) -> Option<Box<Voice>> {
        let (in_order, other) = (self.in_order.front(), self.others.peek());
        // The earliest is the greatest, and any is greater than none.
        if in_order.max(other)?.key.0 >= frame {
            return None;
        }
        let first = if in_order > other {
            self.in_order.pop_front()
        } else {
            self.others.pop()
        };
        first.map(|first| first.voice)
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
