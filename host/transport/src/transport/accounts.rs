//! The accounts of all who play, and the sharing of the time for making voices.

use std::collections::HashMap;

use tidal_action::StreamId;
use tidal_sampler::{Owner, fair_share};

use super::account::Account;
use crate::notice::Shortage;

/// The most places, of about half a kilobyte, for all that waits outside the engine.
const MAX_PLACES_AHEAD: u64 = 131_072;
/// The most cues that wait for their sounds to load.
const MAX_LOADING: u64 = 16_384;

/// The seconds in each second that a player may spend on making voices.
const MAKING_SHARE: f64 = 0.2;
/// The seconds of that which can be saved up for a burst: by all accounts together, and again in common.
const SAVED: f64 = 0.01;
/// However many accounts there are, each can save this many seconds, which is enough for a chord.
const LEAST_SAVED: f64 = 0.0002;

/// An account that has had nothing for this many seconds is closed.
const IDLE_SECONDS: f64 = 10.0;

#[derive(Default)]
pub(super) struct Accounts {
    pub(super) all: Vec<Account>,
    places: HashMap<StreamId, usize>,
    /// Cues come in runs of one stream, so this place is tried first.
    last_place: usize,
    free_owners: Vec<Owner>,
    /// Seconds for making voices that their accounts had no use for.
    common_credit: f64,
}

impl Accounts {
    /// The place in [`all`](Self::all) of this stream's account, which is opened if there is none.
    #[inline]
    pub(super) fn place_of(&mut self, stream: &StreamId) -> usize {
        if (self.all.get(self.last_place)).is_none_or(|last| last.stream != *stream) {
            self.last_place = match self.places.get(stream) {
                Some(&place) => place,
                None => self.open(stream),
            };
        }
        self.last_place
    }

    fn open(&mut self, stream: &StreamId) -> usize {
        let place = self.all.len();
        let owner = self.free_owners.pop().unwrap_or(Owner::new(place));
        let credit = most_saved(place + 1);
        self.all.push(Account::new(stream.clone(), owner, credit));
        self.places.insert(stream.clone(), place);
        place
    }

    /// Closes the accounts that have long had nothing, unless they still have voices.
    pub(super) fn close_idle(&mut self, now: f64, has_voices: impl Fn(Owner) -> bool) {
        let is_idle = |account: &mut Account| {
            now - account.used_at > IDLE_SECONDS && account.is_empty() && !has_voices(account.owner)
        };
        let before = self.all.len();
        (self.free_owners).extend(self.all.extract_if(.., is_idle).map(|closed| closed.owner));
        if self.all.len() < before {
            let streams = self.all.iter().map(|account| account.stream.clone());
            self.places = streams.zip(0..).collect();
        }
    }

    /// Gives each account an equal part of the time for making the voices of so many `seconds` of music.
    pub(super) fn add_credit(&mut self, seconds: f64) {
        let part = seconds * MAKING_SHARE / self.all.len().max(1) as f64;
        (self.all.iter_mut()).for_each(|account| account.credit += part);
        self.common_credit = match self.all.is_empty() {
            true => SAVED,
            false => self.common_credit.min(SAVED),
        };
    }

    /// Takes in what accounts have to spare, and divides that among those whose cues wait for it.
    /// Gives whether any of them can now go on.
    pub(super) fn share_spare_credit(&mut self) -> bool {
        let most = most_saved(self.all.len());
        for account in self.all.iter_mut().filter(|it| it.unmade.is_empty()) {
            self.common_credit += (account.credit - most).max(0.0);
            account.credit = account.credit.min(most);
        }
        let waiting = self.all.iter().filter(|it| !it.unmade.is_empty()).count();
        let mut can_go_on = false;
        if waiting > 0 {
            let part = std::mem::take(&mut self.common_credit) / waiting as f64;
            for account in self.all.iter_mut().filter(|it| !it.unmade.is_empty()) {
                account.credit += part;
                can_go_on |= account.credit > 0.0;
            }
        }
        can_go_on
    }

    /// Leaves out what cannot wait any longer. If too much waits, those who have most lose some.
    pub(super) fn keep_to_limits(&mut self) {
        let ahead = self.fair_share(|account| account.places_ahead, MAX_PLACES_AHEAD);
        let loading = self.fair_share(|account| account.loading.len() as u64, MAX_LOADING);
        for account in &mut self.all {
            account.keep_ahead(ahead);
            let kept = (account.loading.len() as u64).min(loading);
            account.lose(Shortage::Loading, account.loading.len() as u64 - kept);
            account.loading.truncate(kept as usize);
            account.lose(Shortage::Making, account.unmade.len() as u64);
            account.unmade.clear();
        }
    }

    fn fair_share(&self, amount: impl Fn(&Account) -> u64, capacity: u64) -> u64 {
        if self.all.iter().map(&amount).sum::<u64>() <= capacity {
            return u64::MAX;
        }
        fair_share(&mut Vec::from_iter(self.all.iter().map(amount)), capacity)
    }
}

fn most_saved(accounts: usize) -> f64 {
    (SAVED / accounts as f64).max(LEAST_SAVED)
}
