//! Masses that their input moves. Speeds are for a frame.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::f64::consts::TAU;

use fastrand::Rng;

use super::model::Model;
use crate::ugen::Setup;

/// It holds its place and its speed.
#[derive(Clone, Default)]
pub(super) struct Spring([f64; 2]);

impl Model<2, 3> for Spring {
    const GLIDES: bool = false;
    const IS_AHEAD: bool = true;

    fn design([stiffness, damping]: [f64; 2], rate: f64) -> [f64; 3] {
        [stiffness, 1.0 - damping, rate.recip()]
    }

    #[inline(always)]
    fn next(&mut self, [stiffness, kept, seconds]: [f64; 3], x: f64) -> f64 {
        let [place, speed] = &mut self.0;
        let force = x - stiffness * *place;
        *speed = kept * (*speed + force * seconds);
        *place += *speed;
        force
    }

    fn memory(&mut self) -> &mut [f64] {
        &mut self.0
    }
}

/// It holds the place and the speed of the mass, and those of the belt.
#[derive(Clone, Default)]
pub(super) struct Friction([f64; 4]);

impl Model<5, 5> for Friction {
    const GLIDES: bool = false;
    const IS_AHEAD: bool = true;

    fn design([friction, stiffness, damping, mass, belt_mass]: [f64; 5], _: f64) -> [f64; 5] {
        [
            friction * mass * 9.81,
            stiffness,
            damping,
            mass.recip(),
            belt_mass,
        ]
    }

    #[inline(always)]
    fn next(
        &mut self,
        [grip, stiffness, damping, per_mass, belt_mass]: [f64; 5],
        belt: f64,
    ) -> f64 {
        let [place, speed, last_belt, last_belt_speed] = self.0;
        let belt_speed = belt - last_belt;
        let force =
            belt_mass * (belt_speed - last_belt_speed) - damping * belt_speed - stiffness * place;
        let drag = grip * (f64::from(speed > belt_speed) - f64::from(speed < belt_speed));
        let speed = if force.abs() < grip {
            belt_speed
        } else {
            speed + (force - drag) * per_mass
        };
        self.0 = [place + speed, speed, belt, belt_speed];
        self.0[0]
    }

    fn memory(&mut self) -> &mut [f64] {
        &mut self.0
    }
}

/// `WeaklyNonlinear`. It holds its place and its speed.
#[derive(Clone, Default)]
pub(super) struct Swinging([f64; 2]);

impl Model<10, 10> for Swinging {
    const GLIDES: bool = false;
    const IS_AHEAD: bool = false;

    /// They are its settings, with a stiffness in place of the frequency.
    fn design(mut settings: [f64; 10], rate: f64) -> [f64; 10] {
        settings[3] = (TAU * settings[3] / rate).powi(2);
        settings
    }

    fn next(&mut self, terms: [f64; 10], x: f64) -> f64 {
        let [
            reset,
            place_rate,
            speed_rate,
            stiffness,
            first_place,
            first_speed,
            bend @ ..,
        ] = terms;
        let [depth, place_power, offset, speed_power] = bend;
        let [place, speed] = if reset.abs() >= 1.0 {
            [first_place, first_speed]
        } else {
            self.0
        };
        let mut force = x - stiffness * place;
        if depth.abs() > 1e-6 {
            force += depth * (place.powf(place_power) + offset) * speed.powf(speed_power);
        }
        let mut place = place + place_rate * speed;
        if place.abs() > 1.0 {
            // The remainder keeps its sign, so as in SuperCollider it jumps up from below −1.
            place = ((place - 1.0) % 4.0 - 2.0).abs() - 1.0;
        }
        self.0 = [place, speed + speed_rate * force];
        place
    }

    fn memory(&mut self) -> &mut [f64] {
        &mut self.0
    }
}

#[derive(Clone)]
pub(super) struct Ball {
    /// Its height, its speed and the last height of the floor.
    held: [f64; 3],
    random: Rng,
}

impl Ball {
    pub(super) fn new(setup: &Setup) -> Self {
        let floor = setup.ports.get(0).into();
        Self {
            held: [floor, 0.0, floor],
            random: setup.random(),
        }
    }
}

impl Model<3, 5> for Ball {
    const GLIDES: bool = false;
    const IS_AHEAD: bool = true;

    fn design([gravity, damping, friction]: [f64; 3], rate: f64) -> [f64; 5] {
        [
            gravity / rate,
            1.0 - damping,
            friction * gravity,
            1000.0 / rate,
            5e-5 * gravity,
        ]
    }

    /// Within `near` of the floor, it is drawn to it in about a millisecond, of which a frame is the `share`.
    #[inline(always)]
    fn next(&mut self, [fall, kept, near, share, jitter]: [f64; 5], floor: f64) -> f64 {
        let [height, speed, last_floor] = self.held;
        let speed = speed - fall;
        let above = height + speed - floor;
        let closing = (floor - last_floor).clamp(-share, share) - speed;
        let (above, speed) = match above.abs() {
            gap if gap < near / 200.0 => (fall, 0.0),
            gap if gap < near => (above * (1.0 - share), speed + closing * share),
            gap if above <= 0.0 => (gap, closing * kept + jitter * self.random.f64()),
            _ => (above, speed),
        };
        self.held = [floor + above, speed, floor];
        self.held[0]
    }

    fn memory(&mut self) -> &mut [f64] {
        &mut self.held
    }
}
