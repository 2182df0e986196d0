//! Cut groups: a voice ends those of its group that started before it on its orbit, or with `cutAll`
//! on any.
//!
//! The voices that start in a block are dealt with together, so that a burst of them costs one pass
//! over those that sound, and not one each.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use crate::Voice;

/// The most cuts that wait to be made.
const ROOM: usize = 1024;

/// Stands for every sound, where a negative group has the address of one.
const ANY_SOUND: usize = 0;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Cut {
    /// The group, and the sound that it is limited to.
    target: (u32, usize),
    /// The place of the new voice in the order of starting.
    order: u64,
    frame: u64,
}

/// The cuts of the voices that have just started.
pub(super) struct Cuts(Vec<Cut>);

impl Cuts {
    pub(super) fn new() -> Self {
        Self(Vec::with_capacity(ROOM))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn is_full(&self) -> bool {
        self.0.len() == ROOM
    }

    /// Takes note of a voice's cut, if it has a group. There must be room.
    pub(super) fn add(&mut self, voice: &Voice, order: u64) {
        let sound = match voice.cut_group() {
            0 => return,
            1.. => ANY_SOUND,
            _ => voice.sound_address(),
        };
        self.0.push(Cut {
            target: (voice.cut_group().unsigned_abs(), sound),
            order,
            frame: voice.start(),
        });
    }

    /// Cuts each of `voices` at the first later one of its group.
    pub(super) fn make<'a>(&mut self, voices: impl Iterator<Item = &'a mut Box<Voice>>) {
        self.0.sort_unstable();
        for voice in voices.filter(|voice| voice.cut_group() != 0) {
            let first_after = |sound| {
                let target = (voice.cut_group().unsigned_abs(), sound);
                let is_before = |cut: &Cut| (cut.target, cut.order) <= (target, voice.order());
                let cut = self.0.get(self.0.partition_point(is_before));
                cut.filter(|cut| cut.target == target)
            };
            let cuts = [ANY_SOUND, voice.sound_address()].map(first_after);
            if let Some(cut) = cuts.into_iter().flatten().min_by_key(|cut| cut.order) {
                voice.cut_at(cut.frame);
            }
        }
        self.0.clear();
    }
}
