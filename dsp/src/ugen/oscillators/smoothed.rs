//! Waves whose jumps are spread over a few frames, so that they alias less.
//! They follow Välimäki, Nam, Smith and Abel's differentiated polynomials and B-spline impulse trains.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use tidal_graph::ugens::oscillators::Class;

use crate::ugen::{Ports, Setup, Ugen};

/// In hertz. A period must end some time.
const SLOWEST: f32 = 1e-6;

/// `SawDPW`: the slope of a squared saw.
#[derive(Clone)]
pub(super) struct Parabolic {
    per_hz: f64,
    /// From −1 to 1.
    saw: f64,
}

impl Parabolic {
    pub(super) fn new(setup: &Setup) -> Self {
        Self {
            per_hz: 2.0 / setup.rate,
            saw: setup.ports.get(1).into(),
        }
    }
}

impl Ugen<1, 1> for Parabolic {
    fn tick(&mut self, [hz]: [f32; 1]) -> [f32; 1] {
        let (before, step) = (self.saw, f64::from(hz) * self.per_hz);
        self.saw += step;
        if !(-1.0..1.0).contains(&self.saw) {
            self.saw -= 2_f64.copysign(self.saw);
        }
        [((self.saw.powi(2) - before.powi(2)) / (4.0 * step)) as f32]
    }

    fn first(&mut self, input: [f32; 1]) -> [f32; 1] {
        self.tick(input)
    }
}

/// `DPW4Saw`: the third difference of a polynomial of the fourth order. Low notes have too little
/// precision for that, and take the slope of a parabola.
#[derive(Clone, Default)]
pub(super) struct Quartic {
    rate: f64,
    /// From −1 to 1.
    saw: f64,
    step: f64,
    /// Of the parabola's slope and of the third difference.
    gains: [f64; 2],
    /// The squares of the saw at the last three frames.
    squares: [f64; 3],
}

impl Quartic {
    pub(super) fn new(setup: &Setup) -> Self {
        Self {
            rate: setup.rate,
            ..Self::default()
        }
    }
}

impl Ugen<0, 1> for Quartic {
    fn tune(&mut self, ports: &Ports) {
        let hz = f64::from(ports.get(0).max(SLOWEST));
        let share = ((hz - 400.0) / 200.0).clamp(0.0, 1.0).powi(2);
        self.step = 2.0 * hz / self.rate;
        self.gains = [
            (1.0 - share) / (2.0 * self.step),
            share / (24.0 * self.step.powi(3)),
        ];
    }

    fn tick(&mut self, []: [f32; 0]) -> [f32; 1] {
        self.saw += self.step;
        if self.saw > 1.0 {
            self.saw -= 2.0;
        }
        let (now, [a, b, c]) = (self.saw.powi(2), self.squares);
        self.squares = [now, a, b];
        let [p0, p1, p2, p3] = [now, a, b, c].map(|square| square * (square - 2.0));
        [(self.gains[0] * (a - b) + self.gains[1] * (p0 - p3 - 3.0 * (p1 - p2))) as f32]
    }
}

/// The `BlitB3` units: impulses four frames wide, summed by filters that leak.
#[derive(Clone)]
pub(super) struct Splines {
    class: Class,
    rate: f32,
    hz: f32,
    kept: [f32; 2],
    /// Frames to the middle of the next impulse, and its height.
    wait: f32,
    height: f32,
    /// What each frame takes from a saw.
    fall: f32,
    sums: [f32; 2],
}

impl Splines {
    pub(super) fn new(class: Class, setup: &Setup) -> Self {
        let (fall, sum) = if class == Class::BlitB3Saw {
            (0.2, 0.1)
        } else {
            (0.0, -0.5)
        };
        Self {
            class,
            rate: setup.rate as f32,
            hz: 0.0,
            kept: [0.0; 2],
            wait: 3.0,
            height: 1.0,
            fall,
            sums: [sum, 0.0],
        }
    }
}

impl Ugen<0, 1> for Splines {
    fn tune(&mut self, ports: &Ports) {
        (self.hz, self.kept) = (ports.get(0).max(SLOWEST), ports.from(1));
    }

    fn tick(&mut self, []: [f32; 0]) -> [f32; 1] {
        self.wait -= 1.0;
        let within = |frames: f32| (frames - self.wait.abs()).max(0.0).powi(3);
        let slope = self.height * (within(2.0) - 4.0 * within(1.0)) / 6.0 - self.fall;
        if self.wait < -2.0 {
            let period = self.rate / self.hz;
            if self.class == Class::BlitB3Saw {
                (self.wait, self.fall) = (self.wait + period.max(4.0), period.max(4.0).recip());
            } else {
                (self.wait, self.height) = (self.wait + (period / 2.0).max(1.0), -self.height);
            }
        }
        self.sums[0] = slope + self.kept[0] * self.sums[0];
        self.sums[1] = self.sums[0] + self.kept[1] * self.sums[1];
        [if self.class == Class::BlitB3Tri {
            self.sums[1] / 4.0
        } else {
            self.sums[0]
        }]
    }
}
