//! What one stream, or one client of `serve`, has waiting, may spend and has lost.

use std::collections::BTreeMap;
use std::mem;

use tidal_action::StreamId;
use tidal_sampler::Owner;

use crate::busses::BusChange;
use crate::cue::Cue;
use crate::notice::{Notice, Shortage};

/// A cue, and its place among all that have been given. Sounds of one frame start in that order,
/// however long each has waited.
pub(super) struct Numbered {
    pub(super) order: u64,
    pub(super) cue: Cue,
}

/// Something that is too far ahead to be sent.
pub(super) enum Ahead {
    /// A cue that nobody has been offered.
    Cue(Box<Cue>),
    /// A cue for the engine, which its `offset` puts off.
    Sound(Box<Cue>),
    Bus(BusChange),
}

impl Ahead {
    /// About its memory, in places of half a kilobyte.
    fn places(&self) -> u64 {
        match self {
            Self::Cue(cue) | Self::Sound(cue) => 1 + cue.event.value.len() as u64 / 16,
            Self::Bus(_) => 1,
        }
    }

    fn is_cue(&self) -> bool {
        !matches!(self, Self::Bus(_))
    }
}

pub(super) struct Account {
    pub(super) stream: StreamId,
    pub(super) owner: Owner,
    /// By the microsecond at which each is due, and then its order.
    ahead: BTreeMap<(i64, u64), Ahead>,
    pub(super) places_ahead: u64,
    cues_ahead: u64,
    /// Cues whose sounds are still loading, and those that wait for time to be made in.
    pub(super) loading: Vec<Numbered>,
    pub(super) unmade: Vec<Numbered>,
    /// The seconds that it may spend on making voices. One voice may overdraw them.
    pub(super) credit: f64,
    /// The second of the music at which it was last given anything.
    pub(super) used_at: f64,
    lost: [u64; Shortage::ALL.len()],
}

impl Account {
    pub(super) fn new(stream: StreamId, owner: Owner, credit: f64) -> Self {
        Self {
            stream,
            owner,
            ahead: BTreeMap::new(),
            places_ahead: 0,
            cues_ahead: 0,
            loading: Vec::new(),
            unmade: Vec::new(),
            credit,
            used_at: 0.0,
            lost: Default::default(),
        }
    }

    pub(super) fn put_off(&mut self, seconds: f64, order: u64, ahead: Ahead) {
        self.places_ahead += ahead.places();
        self.cues_ahead += u64::from(ahead.is_cue());
        self.ahead.insert((microseconds(seconds), order), ahead);
    }

    /// The first that is due before `seconds`, with its time and its order.
    pub(super) fn take_due(&mut self, seconds: f64) -> Option<(f64, u64, Ahead)> {
        let first = self.ahead.first_entry();
        let first = first.filter(|first| first.key().0 < microseconds(seconds))?;
        let ((due, order), ahead) = first.remove_entry();
        self.count_out(&ahead);
        Some((due as f64 / 1e6, order, ahead))
    }

    /// Gives up what is furthest ahead, until no more than so many `places` are taken.
    pub(super) fn keep_ahead(&mut self, places: u64) {
        while self.places_ahead > places
            && let Some((_, ahead)) = self.ahead.pop_last()
        {
            self.count_out(&ahead);
            let shortage = match ahead.is_cue() {
                true => Shortage::Waiting,
                false => Shortage::Busses,
            };
            self.lose(shortage, 1);
        }
    }

    /// Forgets the cues that nobody has been offered, if they pass `test`.
    pub(super) fn forget_cues(&mut self, test: impl Fn(&Cue) -> bool) {
        let passes = |_: &_, ahead: &mut Ahead| matches!(ahead, Ahead::Cue(cue) if test(cue));
        for (_, ahead) in self.ahead.extract_if(.., passes) {
            self.places_ahead -= ahead.places();
            self.cues_ahead -= 1;
        }
    }

    /// Forgets all that waits. Gives it back, since freeing it may take long.
    pub(super) fn clear(&mut self) -> impl Send + use<> {
        (self.places_ahead, self.cues_ahead) = (0, 0);
        self.unmade.clear();
        (mem::take(&mut self.ahead), mem::take(&mut self.loading))
    }

    pub(super) fn has_cues_waiting(&self) -> bool {
        self.cues_ahead > 0 || !self.loading.is_empty() || !self.unmade.is_empty()
    }

    /// Whether it has nothing waiting, and nothing to tell.
    pub(super) fn is_empty(&self) -> bool {
        self.ahead.is_empty() && !self.has_cues_waiting() && self.lost.iter().all(|&n| n == 0)
    }

    pub(super) fn lose(&mut self, shortage: Shortage, count: u64) {
        self.lost[shortage as usize] += count;
    }

    /// What it has lost since the last report.
    pub(super) fn report(&mut self) -> impl Iterator<Item = Notice> {
        let lost = Shortage::ALL.into_iter().zip(mem::take(&mut self.lost));
        lost.filter_map(|(shortage, count)| Notice::lost(&self.stream, shortage, count))
    }

    fn count_out(&mut self, ahead: &Ahead) {
        self.places_ahead -= ahead.places();
        self.cues_ahead -= u64::from(ahead.is_cue());
    }
}

fn microseconds(seconds: f64) -> i64 {
    (seconds * 1e6) as i64
}
