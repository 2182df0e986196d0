//! A synth's own controls, which may follow busses while its note sounds.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use super::note::limited;
use super::player::Moment;
use crate::bus::glide;
use crate::{Bus, Busses};

/// One control of a note.
#[derive(Clone, Copy)]
pub(super) struct Control {
    /// What the event gives it, or else its default.
    given: f32,
    /// Its place among the [`Followers`], if it is one.
    place: Option<u16>,
}

impl Control {
    /// Its value, which is finite.
    #[inline(always)]
    pub(super) fn at(self, now: &Moment) -> f32 {
        match self.place {
            Some(place) => {
                (now.followers.get(usize::from(place))).map_or(self.given, |it| it.value)
            }
            None => self.given,
        }
    }

    /// Its value apart from any bus, for what is settled before the note starts.
    pub(super) fn given(self) -> f32 {
        self.given
    }

    pub(super) fn moves(self) -> bool {
        self.place.is_some()
    }

    pub(super) fn map<T>(self, map: impl Fn(f32) -> T) -> Derived<T, impl Fn(&Moment) -> T> {
        Derived::new(move |now| map(self.at(now)))
    }
}

/// Something that is worked out from controls, and again only when a bus moves. That must not allocate.
pub(super) struct Derived<T, F> {
    value: T,
    work_out: F,
}

impl<T, F: Fn(&Moment) -> T> Derived<T, F> {
    pub(super) fn new(work_out: F) -> Self {
        let value = work_out(&Moment::START);
        Self { value, work_out }
    }

    /// It must be asked in every step.
    #[inline(always)]
    pub(super) fn at(&mut self, now: &Moment) -> &T {
        if now.has_moved {
            self.renew(now);
        }
        &self.value
    }

    #[cold]
    fn renew(&mut self, now: &Moment) {
        self.value = (self.work_out)(now);
    }
}

/// A control that follows a bus.
pub(super) struct Follower {
    bus: Bus,
    value: f32,
}

/// Those of one note.
#[derive(Default)]
pub(super) struct Followers {
    pub(super) all: Vec<Follower>,
    busses: Option<Busses>,
}

impl Followers {
    /// A control with a `given` value, which then follows the `bus` if there is one.
    pub(super) fn control(&mut self, given: f32, bus: Option<Bus>) -> Control {
        let place = bus.map(|_| self.all.len() as u16);
        self.all
            .extend(bus.map(|bus| Follower { bus, value: given }));
        Control { given, place }
    }

    pub(super) fn connect(&mut self, busses: &Busses) {
        self.busses = (!self.all.is_empty()).then(|| busses.clone());
    }

    /// Takes each the share `pace` of the way to its bus's value. Returns whether any moved.
    #[inline]
    pub(super) fn glide(&mut self, pace: f64) -> bool {
        let Some(busses) = &self.busses else {
            return false;
        };
        let mut has_moved = false;
        for Follower { bus, value } in &mut self.all {
            if let Some(target) = busses.get(*bus).map(limited).filter(|it| it != value) {
                (*value, has_moved) = (glide((*value).into(), target.into(), pace) as f32, true);
            }
        }
        has_moved
    }
}
