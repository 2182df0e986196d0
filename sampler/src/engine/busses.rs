//! Changes of control busses that wait for their frame.
//!
//! They have a ring of their own, so that however many there are, they never crowd out a voice.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;

use rtrb::{Consumer, Producer, RingBuffer};
use tidal_dsp::{Bus, Busses};

use crate::limits::MAX_BUS_CHANGES;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Change {
    frame: u64,
    /// Of two changes on one frame, the one sent later wins.
    serial: u64,
    bus: Bus,
    value_bits: u64,
}

/// The end that the handle keeps.
pub(super) struct BusSender {
    pub(super) busses: Busses,
    ring: Producer<Change>,
    sent: u64,
}

/// The end in the audio callback.
pub(super) struct BusQueue {
    pub(super) busses: Busses,
    ring: Consumer<Change>,
    waiting: BinaryHeap<Reverse<Change>>,
}

pub(super) fn channel(busses: Busses) -> (BusSender, BusQueue) {
    let (producer, consumer) = RingBuffer::new(MAX_BUS_CHANGES);
    let sender = BusSender {
        busses: busses.clone(),
        ring: producer,
        sent: 0,
    };
    (
        sender,
        BusQueue {
            busses,
            ring: consumer,
            waiting: BinaryHeap::with_capacity(MAX_BUS_CHANGES),
        },
    )
}

impl BusSender {
    pub(super) fn send(&mut self, bus: Bus, value: f64, frame: u64) -> bool {
        self.sent += 1;
        let change = Change {
            frame,
            serial: self.sent,
            bus,
            value_bits: value.to_bits(),
        };
        self.ring.push(change).is_ok()
    }
}

impl BusQueue {
    pub(super) fn is_empty(&self) -> bool {
        self.ring.is_empty() && self.waiting.is_empty()
    }

    /// Makes the changes that are due before `frame`.
    pub(super) fn apply_before(&mut self, frame: u64) {
        let room = MAX_BUS_CHANGES - self.waiting.len();
        for _ in 0..self.ring.slots().min(room) {
            self.waiting.extend(self.ring.pop().map(Reverse));
        }
        while let Some(first) = self
            .waiting
            .peek_mut()
            .filter(|first| first.0.frame < frame)
        {
            let Reverse(change) = PeekMut::pop(first);
            self.busses
                .set(change.bus, f64::from_bits(change.value_bits));
        }
    }
}
