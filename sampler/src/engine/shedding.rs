//! Choosing which voices give way when too many sound, or they hold or cost too much.
//!
//! Only owners that have more than a fair share lose any, and they lose their least audible.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use super::orbit::Orbit;
use crate::Voice;
use crate::limits::{MAX_FADING, MAX_SOUNDING_MEGABYTES, MAX_VOICES, VOICE_ROOM};
use crate::owner::{Load, Owner, fair_share};

/// How long a voice takes to give way, in seconds.
const FADE_SECONDS: f64 = 0.01;

/// Candidates are sorted this many at first, and more only when those were not enough.
const FIRST_BATCH: usize = 64;

/// The least is the first to go.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    /// The bits of a float that is not negative, which sort as it does.
    level: u32,
    start: u64,
    orbit: u8,
    place: u32,
}

pub(super) struct Shedder {
    /// The most that may sound, not counting the voices that are giving way.
    pub(super) limit: Load,
    fade_frames: u32,
    candidates: Vec<Candidate>,
    /// What each owner's voices take, and the owners that have any.
    loads: Vec<Load>,
    owners: Vec<Owner>,
    amounts: Vec<u64>,
    /// The most that one owner can keep.
    share: Load,
    fading: Load,
    counts: ShedCounts,
}

/// How many voices gave way.
#[derive(Default)]
pub(super) struct ShedCounts {
    pub(super) faded: u64,
    /// Those that had yet to sound.
    pub(super) unheard: u64,
}

impl Shedder {
    pub(super) fn new(rate: u32) -> Self {
        Self {
            limit: Load {
                voices: MAX_VOICES as u64,
                bytes: (MAX_SOUNDING_MEGABYTES as u64) << 20,
                cost: u64::MAX,
            },
            fade_frames: (FADE_SECONDS * f64::from(rate)) as u32,
            candidates: Vec::with_capacity(VOICE_ROOM),
            loads: vec![Load::default(); Owner::COUNT],
            owners: Vec::with_capacity(Owner::COUNT),
            amounts: Vec::with_capacity(Owner::COUNT),
            share: Load::default(),
            fading: Load::default(),
            counts: ShedCounts::default(),
        }
    }

    /// Fades out the least audible voices of those who have most, and of equals the oldest, until the
    /// limit is kept.
    pub(super) fn shed(&mut self, orbits: &mut [Orbit]) -> ShedCounts {
        self.find_shares(orbits);
        self.find_candidates(orbits);
        let (mut sorted, mut spared_the_sounding) = (0, false);
        for next in 0..self.candidates.len() {
            if next == sorted {
                if !self.anyone_exceeds() {
                    break;
                }
                sorted += sort_least(&mut self.candidates[next..], FIRST_BATCH.max(3 * next));
            }
            // A fade costs as much as the voice did, so a flood of them would be an overload too.
            if !spared_the_sounding && self.too_many_fade() {
                spared_the_sounding = true;
                for later in next..self.candidates.len() {
                    let voice = self.candidates[later].voice(orbits);
                    if !voice.has_sounded() {
                        self.shed_if_excess(voice);
                    }
                }
            }
            self.shed_if_excess(self.candidates[next].voice(orbits));
        }
        std::mem::take(&mut self.counts)
    }

    fn find_shares(&mut self, orbits: &[Orbit]) {
        for owner in self.owners.drain(..) {
            self.loads[owner.index()] = Load::default();
        }
        self.fading = Load::default();
        for voice in orbits.iter().flat_map(Orbit::iter) {
            let load = match voice.is_shed() {
                true => &mut self.fading,
                false => &mut self.loads[voice.owner().index()],
            };
            if load.voices == 0 && !voice.is_shed() {
                self.owners.push(voice.owner());
            }
            *load += voice.load();
        }
        let mut share_of = |amount: fn(&Load) -> u64| {
            self.amounts.clear();
            let loads = self.owners.iter().map(|owner| &self.loads[owner.index()]);
            self.amounts.extend(loads.map(amount));
            fair_share(&mut self.amounts, amount(&self.limit))
        };
        self.share = Load {
            voices: share_of(|load| load.voices),
            bytes: share_of(|load| load.bytes),
            cost: share_of(|load| load.cost),
        };
    }

    fn find_candidates(&mut self, orbits: &[Orbit]) {
        self.candidates.clear();
        for (orbit, voices) in (0..).zip(orbits) {
            for (place, voice) in (0..).zip(voices.iter()) {
                if self.is_excess(voice) {
                    self.candidates.push(Candidate {
                        level: voice.level().to_bits(),
                        start: voice.start(),
                        orbit,
                        place,
                    });
                }
            }
        }
    }

    fn anyone_exceeds(&self) -> bool {
        (self.owners.iter()).any(|owner| self.loads[owner.index()].exceeds(self.share))
    }

    fn too_many_fade(&self) -> bool {
        self.fading.voices >= MAX_FADING as u64 || self.fading.cost > self.limit.cost / 4
    }

    fn is_excess(&self, voice: &Voice) -> bool {
        !voice.is_shed() && self.loads[voice.owner().index()].exceeds(self.share)
    }

    fn shed_if_excess(&mut self, voice: &mut Voice) {
        if !self.is_excess(voice) {
            return;
        }
        self.loads[voice.owner().index()] -= voice.load();
        if voice.has_sounded() {
            voice.shed(self.fade_frames);
            self.fading += voice.load();
            self.counts.faded += 1;
        } else {
            voice.shed(0);
            self.counts.unheard += 1;
        }
    }
}

impl Candidate {
    fn voice(self, orbits: &mut [Orbit]) -> &mut Voice {
        orbits[usize::from(self.orbit)].voice_mut(self.place as usize)
    }
}

/// Puts the least `count` first, in order. Gives how many that was.
fn sort_least(candidates: &mut [Candidate], count: usize) -> usize {
    let count = count.min(candidates.len());
    candidates.select_nth_unstable(count - 1);
    candidates[..count].sort_unstable();
    count
}
