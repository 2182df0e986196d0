//! The effects and the level that `master` or `onOrbit` put on a running signal.
//!
//! Each effect has a place of its own, where it is faded in, out or to another, so the others keep their state.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use super::{Insert, Level};
use crate::effect::ORDER;
use crate::{BLOCK, Kernel, Stereo};

/// The built-in effects come first, each at its place in the order of a voice. Then come the piece's own.
pub const FIRST_OWN_PLACE: usize = ORDER.len();
/// The last place.
pub const COMPRESSOR_PLACE: usize = u128::BITS as usize - 1;

/// How long an effect takes to come, to go or to give way to another.
const FADE_SECONDS: f64 = 0.02;
/// How long the level takes to cover most of a change.
const LEVEL_SECONDS: f64 = 0.005;
/// A tail has ended when it stays below this: −100 dB.
const QUIET: f32 = 1e-5;

type Held = Option<Box<Insert>>;

#[derive(Default)]
struct Place {
    now: Held,
    /// What is being faded from, and for how many more blocks.
    before: Held,
    blocks_left: u32,
    /// What is to come when that fade is over.
    next: Option<Held>,
}

/// It changes no bit until it is told to.
pub struct Section {
    places: [Place; COMPRESSOR_PLACE + 1],
    /// A bit for each that holds anything.
    in_use: u128,
    fade_blocks: u32,
    sides: [Level; 2],
    /// Frames for which its effects may still give sound.
    ringing: u64,
    /// Whether no sound runs on from the last block, so that its effects can change without a fade.
    at_rest: bool,
    /// The same for its level, until that has been set.
    can_jump: bool,
}

impl Section {
    /// One for `rate` frames a second.
    pub fn new(rate: f64) -> Self {
        Self {
            places: std::array::from_fn(|_| Place::default()),
            in_use: 0,
            fade_blocks: (FADE_SECONDS * rate / BLOCK as f64).ceil() as u32,
            sides: [(); 2].map(|()| Level::new(LEVEL_SECONDS, rate)),
            ringing: 0,
            at_rest: true,
            can_jump: true,
        }
    }

    /// Tells one that has been passed by so far that sound is running, so that its first changes are faded.
    pub fn join_sound(&mut self) {
        (self.at_rest, self.can_jump) = (false, false);
    }

    /// Puts `insert` in a `place`, or empties that. Whatever is no longer needed goes to `retire`.
    pub fn put(&mut self, place: usize, insert: Held, retire: &mut impl FnMut(Box<Insert>)) {
        self.in_use |= 1 << place;
        let waiting = self.places[place].next.replace(insert);
        waiting.flatten().into_iter().for_each(retire);
    }

    /// Has a value of the latest insert in a `place` glide to `value`.
    pub fn set(&mut self, place: usize, slot: u8, value: f64) {
        let Place { now, next, .. } = &self.places[place];
        (next.as_ref().unwrap_or(now).iter()).for_each(|insert| insert.set(slot, value));
    }

    /// Sets the gains of left and right, from this `frame` of the coming block on.
    pub fn set_gains(&mut self, frame: usize, gains: [f32; 2]) {
        for (side, gain) in self.sides.iter_mut().zip(gains) {
            side.set(frame, gain, self.can_jump);
        }
        self.can_jump = false;
    }

    /// Takes out all its effects at once.
    pub fn clear(&mut self, retire: &mut impl FnMut(Box<Insert>)) {
        if self.has_effects() {
            for place in &mut self.places {
                let Place {
                    now, before, next, ..
                } = std::mem::take(place);
                [now, before, next.flatten()]
                    .into_iter()
                    .flatten()
                    .for_each(&mut *retire);
            }
        }
        (self.in_use, self.ringing) = (0, 0);
    }

    /// Whether it has effects, which may give sound from silence.
    #[inline]
    pub fn has_effects(&self) -> bool {
        self.in_use != 0
    }

    /// Whether there is still something to hear if the input is silent.
    #[inline]
    pub fn is_ringing(&self) -> bool {
        self.ringing > 0
    }

    /// Changes the block in `lanes`, which can be empty for silence unless it [has effects](Self::has_effects).
    /// A compressor listens to the first so many, the `keyed`.
    #[inline]
    pub fn process(
        &mut self,
        kernel: Kernel,
        lanes: &mut [Stereo],
        keyed: usize,
        retire: &mut impl FnMut(Box<Insert>),
    ) {
        let is_silent =
            |side: &crate::Block| side[BLOCK - 1] == 0.0 && side.iter().all(|&x| x == 0.0);
        let had_none = lanes.as_flattened().iter().all(is_silent);
        if self.has_effects() {
            self.apply_effects(kernel, lanes, keyed, retire);
        }
        self.at_rest = had_none && !self.is_ringing();
        self.can_jump = self.at_rest;
        for (side, level) in self.sides.iter_mut().enumerate() {
            if let Some(gains) = level.next_block() {
                (lanes.iter_mut()).for_each(|lane| super::scale(&mut lane[side], gains));
            }
        }
    }

    #[inline(never)]
    fn apply_effects(
        &mut self,
        kernel: Kernel,
        lanes: &mut [Stereo],
        keyed: usize,
        retire: &mut impl FnMut(Box<Insert>),
    ) {
        let is_audible = |lanes: &[Stereo]| {
            (lanes.as_flattened().iter()).any(|side| side.iter().any(|x| x.abs() > QUIET))
        };
        let (mut sounds, mut memory, mut left) = (is_audible(lanes), 0, self.in_use);
        while left != 0 {
            let index = left.trailing_zeros() as usize;
            left &= left - 1;
            let place = &mut self.places[index];
            if place.blocks_left == 0
                && let Some(next) = place.next.take()
            {
                place.before = std::mem::replace(&mut place.now, next);
                // One that delays its sound is heard only once it has some to give.
                let wait = place
                    .now
                    .as_ref()
                    .map_or(0, |it| it.wait.div_ceil(BLOCK as u64));
                place.blocks_left = if self.at_rest {
                    0
                } else {
                    self.fade_blocks + wait as u32
                };
            }
            place.process(kernel, lanes, keyed, self.fade_blocks);
            if place.blocks_left == 0 {
                place.before.take().into_iter().for_each(&mut *retire);
                if place.now.is_none() && place.next.is_none() {
                    self.in_use &= !(1 << index);
                }
            }
            memory += place.now.as_ref().map_or(0, |insert| insert.memory);
        }
        sounds |= is_audible(lanes);
        self.ringing = match sounds {
            true => memory.max(BLOCK as u64),
            false => self.ringing.saturating_sub(BLOCK as u64),
        } * u64::from(self.has_effects());
    }
}

impl Place {
    fn process(&mut self, kernel: Kernel, lanes: &mut [Stereo], keyed: usize, fade_blocks: u32) {
        for insert in [&mut self.now, &mut self.before].into_iter().flatten() {
            insert.listen(&lanes[..keyed]);
        }
        for (index, lane) in lanes.iter_mut().enumerate() {
            let through = |held: &mut Held| match held {
                Some(insert) => insert.process(kernel, index, lane),
                None => lane.clone(),
            };
            let mut new = through(&mut self.now);
            if self.blocks_left > 0 {
                let frames = (fade_blocks as usize * BLOCK) as f32;
                let left = (self.blocks_left as usize * BLOCK) as f32;
                for (new, old) in new.iter_mut().zip(&through(&mut self.before)) {
                    for (frame, (x, old)) in new.iter_mut().zip(old.iter()).enumerate() {
                        let share = ((left - frame as f32) / frames).min(1.0);
                        *x += (old - *x) * share * share * (3.0 - 2.0 * share);
                    }
                }
            }
            *lane = new;
        }
        self.blocks_left = self.blocks_left.saturating_sub(1);
    }
}
