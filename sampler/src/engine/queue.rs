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

/// Gives voices back by start frame, and those of one frame in their own order.
pub(super) struct Queue {
    /// Most voices start no earlier than the one before, and need no sorting.
    in_order: VecDeque<Waiting>,
    others: BinaryHeap<Waiting>,
}

struct Waiting {
    /// The start frame and the place among the voices of that frame.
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

    pub(super) fn push(&mut self, voice: Box<Voice>) {
        let key = (voice.start(), voice.order());
        if self.in_order.len() < IN_ORDER && self.in_order.back().is_none_or(|last| last.key < key)
        {
            self.in_order.push_back(Waiting { key, voice });
        } else {
            self.others.push(Waiting { key, voice });
        }
    }

    /// Takes out the voices that start on `frame` or later.
    pub(super) fn remove_from(&mut self, frame: u64, mut take: impl FnMut(Box<Voice>)) {
        let is_late = |waiting: &mut Waiting| waiting.key.0 >= frame;
        while let Some(waiting) = self.in_order.pop_back_if(is_late) {
            take(waiting.voice);
        }
        // The heap's own memory goes out and comes back, so nothing is allocated.
        let mut others = std::mem::take(&mut self.others).into_vec();
        (others.extract_if(.., is_late)).for_each(|waiting| take(waiting.voice));
        self.others = others.into();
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
