//! Choosing which voices give way when too many sound.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use super::orbit::Orbit;
use super::{MAX_FADING, MAX_VOICES};

/// How long a voice takes to give way, in seconds.
const FADE_SECONDS: f64 = 0.01;

/// The least is the first to go.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    /// The bits of a float that is not negative, which sort as it does.
    level: u32,
    start: u64,
    orbit: usize,
    place: usize,
}

pub(super) struct Shedder {
    /// The most voices that may sound, not counting those that are giving way.
    pub(super) limit: usize,
    fade_frames: u32,
    candidates: Vec<Candidate>,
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
            limit: MAX_VOICES,
            fade_frames: (FADE_SECONDS * f64::from(rate)) as u32,
            candidates: Vec::with_capacity(MAX_VOICES + MAX_FADING),
        }
    }

    /// Fades out the least audible voices, and of equals the oldest, until the limit is kept.
    pub(super) fn shed(&mut self, orbits: &mut [Orbit]) -> ShedCounts {
        self.candidates.clear();
        for (orbit, voices) in orbits.iter().enumerate() {
            let staying = (voices.iter().enumerate()).filter(|(_, voice)| !voice.is_shed());
            self.candidates
                .extend(staying.map(|(place, voice)| Candidate {
                    level: voice.level().to_bits(),
                    start: voice.start(),
                    orbit,
                    place,
                }));
        }
        let mut counts = ShedCounts::default();
        let excess = self.candidates.len().saturating_sub(self.limit);
        if excess > 0 {
            self.candidates.select_nth_unstable(excess - 1);
        }
        for candidate in &self.candidates[..excess] {
            let voice = orbits[candidate.orbit].voice_mut(candidate.place);
            if voice.has_sounded() {
                voice.shed(self.fade_frames);
                counts.faded += 1;
            } else {
                voice.shed(0);
                counts.unheard += 1;
            }
        }
        counts
    }
}
