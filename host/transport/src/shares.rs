//! Sharing out the places in a queue that empties by itself.

use std::collections::{HashMap, VecDeque};
use std::mem;

use tidal_action::StreamId;

use crate::notice::{Notice, Shortage};

/// The reserve is divided as if there were at least this many holders, since more may come.
const FEWEST_HOLDERS: u64 = 16;

/// Whether one of so many `holders`, who has `own` of the `total` that is taken, may take more.
///
/// An eighth of the capacity is a reserve, of which each can always have an equal part. Of the rest,
/// nobody can have more than four times what is free. So one holder alone gets 70% of the capacity,
/// and whoever holds most is the first to be refused.
#[inline]
pub fn may_hold(own: u64, total: u64, capacity: u64, holders: usize) -> bool {
    let reserve = capacity / 8;
    own + 4 * total < 4 * (capacity - reserve) || own * FEWEST_HOLDERS.max(holders as u64) < reserve
}

/// The messages of each stream that are in someone's queue until they are due.
pub struct InFlight {
    capacity: u64,
    total: u64,
    streams: HashMap<StreamId, Sent>,
    /// When those that were due were last counted out.
    checked_at: f64,
}

#[derive(Default)]
struct Sent {
    /// When each lot is due, and how many messages it has.
    lots: VecDeque<(f64, u64)>,
    count: u64,
    refused: u64,
}

impl InFlight {
    /// Messages that are due are counted out this often, in seconds.
    const INTERVAL: f64 = 0.002;

    /// For a queue with room for so many messages.
    pub fn new(capacity: usize) -> Self {
        Self {
            capacity: capacity as u64,
            total: 0,
            streams: HashMap::new(),
            checked_at: f64::NEG_INFINITY,
        }
    }

    /// Whether `stream` may send `count` messages that are `due` then. If not, one event is counted as
    /// lost. The two times are in seconds, on any one clock.
    pub fn admit(&mut self, stream: &StreamId, count: usize, due: f64, now: f64) -> bool {
        if (now - self.checked_at).abs() >= Self::INTERVAL {
            self.count_out(now);
        }
        let holders = self.streams.len();
        let sent = self.streams.entry(stream.clone()).or_default();
        let is_admitted = may_hold(sent.count, self.total, self.capacity, holders);
        if is_admitted {
            sent.lots.push_back((due.max(now), count as u64));
            sent.count += count as u64;
            self.total += count as u64;
        }
        sent.refused += u64::from(!is_admitted);
        is_admitted
    }

    /// A notice for each stream that has been refused since the last call, in the order of the streams.
    pub fn report(&mut self, shortage: Shortage) -> Vec<Notice> {
        let mut refused: Vec<_> = (self.streams.iter_mut())
            .map(|(stream, sent)| (stream, mem::take(&mut sent.refused)))
            .collect();
        refused.sort();
        let notice = |(stream, count)| Notice::lost(stream, shortage, count);
        refused.into_iter().filter_map(notice).collect()
    }

    /// Takes note that the queue has been emptied.
    pub fn empty(&mut self) {
        self.count_out(f64::INFINITY);
    }

    fn count_out(&mut self, now: f64) {
        self.checked_at = now;
        self.streams.retain(|_, sent| {
            while let Some((_, count)) = sent.lots.pop_front_if(|(due, _)| *due < now) {
                sent.count -= count;
                self.total -= count;
            }
            sent.count > 0 || sent.refused > 0
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn however_many_take_all_they_can_in_turn_a_newcomer_finds_room() {
        const CAPACITY: u64 = 65_536;
        let mut total = 0;
        for holders in 1..=300 {
            let own = (0..).find(|&own| !may_hold(own, total + own, CAPACITY, holders));
            assert!(own >= Some(CAPACITY / 8 / 300));
            total += own.unwrap();
            if holders == 1 {
                assert_eq!(total * 100 / CAPACITY, 70);
            }
            // What the earliest took has been played by the time that this many more have come.
            total -= total / 64;
            assert!(total < CAPACITY, "after {holders}");
        }
    }

    #[test]
    fn messages_give_their_places_back_when_they_are_due() {
        let (mut queue, [flood, modest]) = (InFlight::new(1000), ["1", "2"].map(StreamId::new));
        let mut admitted = |stream, now| {
            (0..2000)
                .filter(|_| queue.admit(stream, 1, 5.0, now))
                .count()
        };
        assert_eq!([admitted(&flood, 0.0), admitted(&modest, 0.0)], [700, 140]);
        assert_eq!([admitted(&flood, 4.0), admitted(&flood, 6.0)], [0, 700]);
        let told: Vec<_> = queue
            .report(Shortage::Sending)
            .iter()
            .map(Notice::to_string)
            .collect();
        assert!(
            told[0].starts_with("stream 1 ") && told[0].ends_with(": 4600"),
            "{told:?}"
        );
    }
}
