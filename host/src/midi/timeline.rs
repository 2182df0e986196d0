//! Puts the messages for one port or track in order of time, and sees that every note ends.

use std::collections::{BTreeMap, BTreeSet};

use super::message::{CONTROL, Message, NOTE_OFF, NOTE_ON, Note};

/// The controller that holds notes after their keys are let go.
const PEDAL: u8 = 64;

/// Microseconds, and then the order of arrival.
type Position = (i64, u64);

enum Queued {
    Send(Message),
    /// Ends the notes that arrived before it.
    Hush,
}

struct Sounding {
    note: Note,
    struck: Position,
    until: i64,
}

/// Times are in seconds, on any one clock.
#[derive(Default)]
pub(super) struct Timeline {
    waiting: BTreeMap<Position, Queued>,
    arrivals: u64,
    /// By channel and key.
    sounding: BTreeMap<(u8, u8), Sounding>,
    /// The status bytes that have put a pedal down.
    pedals: BTreeSet<u8>,
}

impl Timeline {
    pub(super) fn len(&self) -> usize {
        self.waiting.len()
    }

    pub(super) fn add(&mut self, time: f64, message: Message) {
        self.push(time, Queued::Send(message));
    }

    /// Ends every note at `time`, and forgets what was to come from then on.
    pub(super) fn hush(&mut self, time: f64) {
        self.waiting.split_off(&(microseconds(time), 0));
        self.push(time, Queued::Hush);
    }

    /// Ends every note now, and forgets all that waits.
    pub(super) fn close(&mut self, mut send: impl FnMut(Vec<u8>)) {
        self.waiting.clear();
        self.end_notes(u64::MAX, &mut send);
    }

    /// When there is next something to send.
    pub(super) fn next_time(&self) -> Option<f64> {
        let queued = self
            .waiting
            .first_key_value()
            .map(|(position, _)| position.0);
        let end = self.next_end().map(|(until, _)| until);
        queued.into_iter().chain(end).min().map(seconds)
    }

    /// Sends, each with its time, the messages that are due by `time`.
    pub(super) fn play(&mut self, time: f64, mut send: impl FnMut(f64, Vec<u8>)) {
        let now = microseconds(time);
        loop {
            let queued =
                (self.waiting.first_key_value()).map_or(now, |(position, _)| position.0.min(now));
            if let Some((until, place)) = self.next_end().filter(|&(until, _)| until <= queued) {
                if let Some(ended) = self.sounding.remove(&place) {
                    send(seconds(until), ended.note.bytes(NOTE_OFF));
                }
            } else if let Some(due) = self.waiting.first_entry().filter(|it| it.key().0 <= now) {
                let (position, queued) = due.remove_entry();
                self.take(position, queued, &mut |bytes| {
                    send(seconds(position.0), bytes)
                });
            } else {
                return;
            }
        }
    }

    fn push(&mut self, time: f64, queued: Queued) {
        self.arrivals += 1;
        (self.waiting).insert((microseconds(time), self.arrivals), queued);
    }

    fn next_end(&self) -> Option<(i64, (u8, u8))> {
        let ends = self.sounding.iter().map(|(&place, it)| (it.until, place));
        ends.min()
    }

    fn take(&mut self, position: Position, queued: Queued, send: &mut impl FnMut(Vec<u8>)) {
        match queued {
            Queued::Hush => self.end_notes(position.1, send),
            Queued::Send(Message::Note(note, length)) => self.strike(note, position, length, send),
            Queued::Send(Message::Bytes(bytes)) => {
                self.observe(&bytes);
                send(bytes);
            }
        }
    }

    /// A key that is down is struck again, and then held until the later of the two ends.
    fn strike(
        &mut self,
        note: Note,
        struck: Position,
        length: f64,
        send: &mut impl FnMut(Vec<u8>),
    ) {
        let place = (note.channel, note.key);
        let mut until = struck.0.saturating_add(microseconds(length));
        if let Some(earlier) = self.sounding.get_mut(&place) {
            until = until.max(earlier.until);
            if earlier.struck.0 == struck.0 {
                earlier.until = until;
                return;
            }
            send(earlier.note.bytes(NOTE_OFF));
        }
        send(note.bytes(NOTE_ON));
        let sounding = Sounding {
            note,
            struck,
            until,
        };
        self.sounding.insert(place, sounding);
    }

    fn observe(&mut self, bytes: &[u8]) {
        let &[status, number, value] = bytes else {
            return;
        };
        match (status & 0xf0, number, value) {
            (NOTE_OFF, key, _) => _ = self.sounding.remove(&(status & 0xf, key)),
            (CONTROL, PEDAL, 0) => _ = self.pedals.remove(&status),
            (CONTROL, PEDAL, _) => _ = self.pedals.insert(status),
            _ => {}
        }
    }

    fn end_notes(&mut self, arrived_before: u64, send: &mut impl FnMut(Vec<u8>)) {
        for (_, ended) in (self.sounding).extract_if(.., |_, it| it.struck.1 < arrived_before) {
            send(ended.note.bytes(NOTE_OFF));
        }
        while let Some(status) = self.pedals.pop_first() {
            send(vec![status, PEDAL, 0]);
        }
    }
}

fn microseconds(seconds: f64) -> i64 {
    (seconds * 1e6).round() as i64
}

fn seconds(microseconds: i64) -> f64 {
    microseconds as f64 / 1e6
}
