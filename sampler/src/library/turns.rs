//! The order in which the loader works: the owners take turns, and each starts with its shortest file.
//!
//! A turn is one step of one file, so a file that is asked for later does not wait for a longer one
//! to be finished, whoever's that is.

use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;

use super::bank::Bank;
use super::lazy_sound::{LazySound, Loading};
use crate::Owner;

/// What a loader can be asked for.
pub(super) enum Request {
    Sound(Arc<LazySound>),
    /// A sound of a bank that is yet to be numbered.
    InBank(Arc<Bank>, i64),
}

impl Request {
    fn size(&self) -> u64 {
        match self {
            Self::Sound(sound) => sound.file_size(),
            Self::InBank(..) => 0,
        }
    }
}

/// An owner's sounds by the size of their files, and then in the order of asking.
type Wanted = BTreeMap<(u64, u64), Request>;

#[derive(Default)]
pub(super) struct Turns {
    /// The owner whose turn is next comes first.
    owners: VecDeque<(Owner, Wanted)>,
    /// The files that are open. Several owners may be waiting for one.
    under_way: Vec<Loading>,
    asked: u64,
}

impl Turns {
    pub(super) fn is_empty(&self) -> bool {
        self.owners.is_empty()
    }

    pub(super) fn add(&mut self, owner: Owner, request: Request) {
        let place = self.owners.iter().position(|(known, _)| *known == owner);
        let place = place.unwrap_or_else(|| {
            self.owners.push_back((owner, Wanted::new()));
            self.owners.len() - 1
        });
        self.asked += 1;
        (self.owners[place].1).insert((request.size(), self.asked), request);
    }

    /// Takes the next turn. Gives whether that dealt with something that was asked for.
    pub(super) fn take_one(&mut self) -> bool {
        let Some((owner, mut wanted)) = self.owners.pop_front() else {
            return false;
        };
        let Some(((size, order), request)) = wanted.pop_first() else {
            return false;
        };
        let left = match request {
            Request::Sound(sound) => (!self.step(&sound)).then_some((size, Request::Sound(sound))),
            Request::InBank(bank, n) => {
                Some(match bank.number_some().map(|all| all.get(n).clone()) {
                    Some(sound) => (sound.file_size(), Request::Sound(sound)),
                    None => (size, Request::InBank(bank, n)),
                })
            }
        };
        let is_done = left.is_none();
        wanted.extend(left.map(|(size, request)| ((size, order), request)));
        if !wanted.is_empty() {
            self.owners.push_back((owner, wanted));
        }
        is_done
    }

    /// Gives whether `sound` has now loaded or failed.
    fn step(&mut self, sound: &Arc<LazySound>) -> bool {
        let place = self.under_way.iter().position(|it| it.is_of(sound));
        let loading = match place {
            Some(place) => Some(self.under_way.swap_remove(place)),
            None => Loading::start(sound),
        };
        let unfinished = loading.and_then(Loading::step);
        let is_done = unfinished.is_none();
        self.under_way.extend(unfinished);
        is_done
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;
    use crate::Library;
    use crate::library::memory::tests::wav;

    /// The names in the order in which they finish, when each is asked for a turn after the last.
    fn finishing_order(requests: &[(usize, &'static str)]) -> Vec<&'static str> {
        let folder = tempfile::tempdir().unwrap();
        for (_, name) in requests {
            let frames = if name.starts_with("long") {
                400_000
            } else {
                1000
            };
            fs::create_dir_all(folder.path().join(name)).unwrap();
            fs::write(folder.path().join(name).join("0.wav"), wav(frames)).unwrap();
        }
        let library = Library::new(&[folder.path()]).unwrap();
        let sound = |name| library.entry(name, 0.0).unwrap();
        let (mut turns, mut coming, mut order) = (Turns::default(), requests.iter(), Vec::new());
        while coming.len() > 0 || !turns.is_empty() {
            if let Some(&(owner, name)) = coming.next() {
                turns.add(Owner::new(owner), Request::Sound(sound(name).clone()));
            }
            turns.take_one();
            for &(_, name) in requests {
                if sound(name).loaded().is_some() && !order.contains(&name) {
                    order.push(name);
                }
            }
        }
        order
    }

    #[test]
    fn a_short_file_overtakes_a_long_one_that_is_under_way() {
        for owner in [1, 2] {
            let order = finishing_order(&[(1, "long1"), (1, "long2"), (owner, "short")]);
            assert_eq!(order, ["short", "long1", "long2"]);
        }
    }

    #[test]
    fn an_owner_does_not_wait_for_all_that_another_has_asked_for() {
        let requests = [(1, "long1"), (1, "long2"), (1, "long3"), (2, "long4")];
        assert_eq!(
            finishing_order(&requests),
            ["long1", "long4", "long2", "long3"]
        );
    }

    #[test]
    fn a_file_that_waits_behind_others_comes_sooner_if_another_owner_wants_it() {
        let requests = [(1, "long1"), (1, "long2"), (1, "long3"), (2, "long3")];
        assert_eq!(finishing_order(&requests), ["long1", "long3", "long2"]);
    }
}
