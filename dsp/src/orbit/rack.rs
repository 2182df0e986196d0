//! The effects that a start-up file gives an orbit, in their order.
//!
//! Each voice brings the whole list, with the values of its event. An effect itself is made elsewhere, and
//! travels in a [`Parcel`] that all those voices share, so it arrives even if some of them do not. The one
//! that it replaces goes back in the same parcel, to be freed with it.
//!
//! This code runs in the audio callback, so it must not allocate, free or wait. Only the callback takes a
//! parcel's lock.

use std::mem;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use parking_lot::Mutex;

use super::QUIET;
use crate::{BLOCK, Given, Plan, Runner, Stereo};

/// The most effects on one orbit.
pub const MAX_ORBIT_EFFECTS: usize = 16;

/// An effect is left alone once it has been quiet for this long, besides the time that it can store sound.
const QUIET_SECONDS: f64 = 0.25;

/// When an effect is taken out, the step that this would make shrinks by this ratio with each frame.
const STEP_KEPT: f32 = 0.99;

/// One place in the list that a voice brings.
pub enum Slot {
    /// The built-in delay.
    Delay,
    /// The built-in reverb.
    Reverb,
    /// The built-in leslie.
    Leslie,
    /// An effect of the user's that no event had called for when the last parcel had this number.
    Unused(u64),
    /// An effect of the user's.
    Own {
        /// Holds it, unless an earlier voice has brought it.
        parcel: Arc<Parcel>,
        /// One for each of its graph's.
        controls: Vec<Given>,
        /// Whether it is to go on, if it has paused itself.
        resumes: bool,
    },
}

/// An effect on its way to an orbit.
pub struct Parcel {
    effect: Mutex<Option<Box<Lasting>>>,
    state: Arc<State>,
}

#[derive(Default)]
struct State {
    /// A later parcel has a higher one.
    number: u64,
    is_spent: AtomicBool,
    is_broken: AtomicBool,
}

struct Lasting {
    runner: Runner,
    state: Arc<State>,
    /// For how many frames it has given nothing, and how many mean that it holds nothing.
    quiet: u64,
    patience: u64,
    /// What it added to the last frame of each side.
    last: [f32; 2],
}

impl Parcel {
    /// `number` must be higher than that of any earlier parcel for the same engine.
    pub fn new(plan: Plan, rate: f64, number: u64) -> Arc<Self> {
        let state = Arc::new(State {
            number,
            ..State::default()
        });
        let patience = ((plan.stored_seconds() + QUIET_SECONDS) * rate) as u64;
        let effect = Lasting {
            runner: plan.start([]),
            state: state.clone(),
            quiet: 0,
            patience,
            last: [0.0; 2],
        };
        Arc::new(Self {
            effect: Mutex::new(Some(effect.into())),
            state,
        })
    }

    /// Whether its effect was cut off while it held sound. It cannot be emptied, so another must be sent.
    pub fn is_spent(&self) -> bool {
        self.state.is_spent.load(Relaxed)
    }

    /// Whether its effect has given nothing but NaN, and is passed by.
    pub fn is_broken(&self) -> bool {
        self.state.is_broken.load(Relaxed)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    Delay,
    Reverb,
    Leslie,
    Own,
    Empty,
}

pub(super) struct Rack {
    /// With none, the built-in effects run as they do in a stock SuperDirt.
    pub(super) places: Option<[Place; MAX_ORBIT_EFFECTS]>,
    own: [Option<Box<Lasting>>; MAX_ORBIT_EFFECTS],
    step: [f32; 2],
}

impl Rack {
    pub(super) fn new() -> Self {
        Self {
            places: None,
            own: [const { None }; MAX_ORBIT_EFFECTS],
            step: [0.0; 2],
        }
    }

    #[inline]
    pub(super) fn set(&mut self, slots: Option<&[Slot]>) {
        if slots.is_some() || self.places.is_some() {
            let places = std::array::from_fn(|index| {
                self.set_place(index, slots.and_then(|it| it.get(index)))
            });
            self.places = slots.map(|_| places);
        }
    }

    fn set_place(&mut self, index: usize, slot: Option<&Slot>) -> Place {
        let held = &mut self.own[index];
        let held_number = held.as_ref().map(|it| it.state.number);
        // Voices need not start in the order in which they were made.
        let is_kept = match slot {
            Some(Slot::Own { parcel, .. }) => Some(parcel.state.number) <= held_number,
            Some(&Slot::Unused(number)) => Some(number) < held_number,
            _ => false,
        };
        if let Some(old) = held.as_mut().filter(|_| !is_kept) {
            old.retire();
            (self.step.iter_mut().zip(mem::take(&mut old.last)))
                .for_each(|(step, last)| *step += last);
        }
        match slot {
            Some(Slot::Delay) => Place::Delay,
            Some(Slot::Reverb) => Place::Reverb,
            Some(Slot::Leslie) => Place::Leslie,
            Some(Slot::Unused(_)) => Place::Own,
            None => Place::Empty,
            Some(Slot::Own {
                parcel,
                controls,
                resumes,
            }) => {
                if let Some(mut effect) = parcel.effect.try_lock().filter(|_| !is_kept) {
                    mem::swap(held, &mut effect);
                }
                if let Some(own) = held
                    .as_mut()
                    .filter(|it| Arc::ptr_eq(&it.state, &parcel.state))
                {
                    own.runner.set_controls(controls);
                    if *resumes {
                        own.runner.resume();
                        own.quiet = 0;
                    }
                }
                Place::Own
            }
        }
    }

    pub(super) fn process(&mut self, index: usize, dry: &mut Stereo, wet: &mut Stereo) {
        let Some(own) = &mut self.own[index] else {
            return;
        };
        own.last = [0.0; 2];
        if !own.is_in_use() {
            return;
        }
        let before = [dry.clone(), wet.clone()];
        let ([dry_left, dry_right], [wet_left, wet_right]) = (&mut *dry, &mut *wet);
        own.runner
            .process([dry_left, dry_right, wet_left, wet_right].map(|side| &mut side[..]));
        if own.runner.is_broken() {
            own.state.is_broken.store(true, Relaxed);
            [*dry, *wet] = before;
            return;
        }
        let end =
            |[dry, wet]: [&Stereo; 2], side: usize| dry[side][BLOCK - 1] + wet[side][BLOCK - 1];
        own.last = [0, 1].map(|side| end([dry, wet], side) - end(before.each_ref(), side));
        let all = [&*dry, &*wet, &before[0]].into_iter().flatten();
        let is_quiet = { all }.all(|side| side.iter().all(|x| x.abs() < QUIET));
        own.quiet = if is_quiet {
            own.quiet + BLOCK as u64
        } else {
            0
        };
    }

    /// Smooths over the effects that have just been taken out.
    #[inline]
    pub(super) fn smooth(&mut self, bus: &mut Stereo) {
        for (side, step) in bus
            .iter_mut()
            .zip(&mut self.step)
            .filter(|(_, step)| **step != 0.0)
        {
            for x in side.iter_mut() {
                *step *= STEP_KEPT;
                *x += *step;
            }
            *step = if step.abs() < QUIET { 0.0 } else { *step };
        }
    }

    #[inline]
    pub(super) fn is_ringing(&self) -> bool {
        self.step != [0.0; 2]
            || self.places.is_some() && self.own.iter().flatten().any(|own| own.is_ringing())
    }

    pub(super) fn clear(&mut self) {
        self.step = [0.0; 2];
        for own in self.own.iter_mut().flatten().filter(|own| own.is_ringing()) {
            own.retire();
            own.last = [0.0; 2];
        }
    }
}

impl Lasting {
    fn is_in_use(&self) -> bool {
        !(self.state.is_spent.load(Relaxed) || self.runner.is_broken() || self.runner.has_ended())
    }

    fn is_ringing(&self) -> bool {
        self.is_in_use() && self.quiet < self.patience
    }

    fn retire(&self) {
        self.state.is_spent.store(true, Relaxed);
    }
}
