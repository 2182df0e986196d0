//! Slow movements with a beginning: `Vibrato` and `LFGauss`.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use fastrand::Rng;

use crate::ugen::node::ends;
use crate::ugen::numbers::Edge;
use crate::ugen::{Ports, Setup, Ugen};

#[derive(Clone)]
pub(super) struct Vibrato {
    rate: f64,
    random: Rng,
    /// The mean of the step and of the depth, each with the share by which it varies.
    wanted: [[f32; 2]; 2],
    trigger: Edge,
    /// From −1 to 1 it swings up, and from there to 3 down.
    phase: f64,
    step: f64,
    /// Up and down.
    depths: [f64; 2],
    /// In frames.
    wait: u32,
    /// The share of its depth that it has reached, and what each frame adds.
    level: f64,
    growth: f64,
}

impl Vibrato {
    pub(super) fn new(setup: &Setup) -> Self {
        let mut it = Self {
            rate: setup.rate,
            random: setup.random(),
            wanted: [[0.0; 2]; 2],
            trigger: Edge::default(),
            phase: 0.0,
            step: 0.0,
            depths: [0.0; 2],
            wait: 0,
            level: 0.0,
            growth: 0.0,
        };
        it.tune(&setup.ports);
        it.start(&setup.ports);
        it
    }

    fn start(&mut self, ports: &Ports) {
        let [wait, onset] = ports
            .from(3)
            .map(|seconds| (f64::from(seconds) * self.rate) as u32);
        self.phase = 4.0 * f64::from(ports.get(7)).rem_euclid(1.0) - 1.0;
        (self.wait, self.level, self.growth) = (wait, 0.0, (f64::from(onset) + 1.0).recip());
        self.draw();
    }

    fn draw(&mut self) {
        let mut near = |[mean, share]: [f32; 2]| {
            f64::from(mean * (1.0 + share * (2.0 * self.random.f32() - 1.0)))
        };
        let [step, depth] = self.wanted;
        (self.step, self.depths) = (near(step), [near(depth), near(depth)]);
    }
}

impl Ugen<1, 1> for Vibrato {
    fn tune(&mut self, ports: &Ports) {
        let [hz, depth, _, _, hz_share, depth_share, _, trigger] = ports.from(1);
        self.wanted = [
            [hz * (4.0 / self.rate) as f32, hz_share],
            [depth, depth_share],
        ];
        if self.trigger.rises(trigger) {
            self.start(ports);
        }
    }

    fn tick(&mut self, [hz]: [f32; 1]) -> [f32; 1] {
        if self.wait > 0 {
            self.wait -= 1;
            return [hz];
        }
        if self.phase >= 3.0 {
            self.phase -= 4.0;
            self.draw();
        }
        let swing = match self.phase < 1.0 {
            true => self.depths[0] * (1.0 - self.phase.powi(2)),
            false => self.depths[1] * ((self.phase - 2.0).powi(2) - 1.0),
        };
        self.phase += self.step;
        if self.level < 1.0 {
            self.level = (self.level + self.growth).min(1.0);
        }
        [hz * (1.0 + self.level * swing) as f32]
    }

    fn first(&mut self, input: [f32; 1]) -> [f32; 1] {
        self.tick(input)
    }
}

/// `LFGauss`.
#[derive(Clone, Default)]
pub(super) struct Bell {
    rate: f64,
    /// From −1 to 1, before the `shift`.
    place: f64,
    shift: f64,
    loops: bool,
    ends_note: bool,
    has_ended: bool,
}

impl Bell {
    pub(super) fn new(setup: &Setup) -> Self {
        Self {
            rate: setup.rate,
            place: -1.0,
            ..Self::default()
        }
    }
}

impl Ugen<2, 1> for Bell {
    fn tune(&mut self, ports: &Ports) {
        let [shift, loops, done_action] = ports.from(2);
        (self.shift, self.loops, self.ends_note) = (shift.into(), loops != 0.0, ends(done_action));
    }

    fn tick(&mut self, [seconds, width]: [f32; 2]) -> [f32; 1] {
        if self.place - self.shift > 1.0 {
            match self.loops {
                true => self.place -= 2.0,
                false => self.has_ended = self.ends_note,
            }
        }
        let deviations = (self.place - self.shift) as f32 / width;
        self.place += 2.0 / (f64::from(seconds) * self.rate);
        [(-0.5 * deviations * deviations).exp()]
    }

    fn take_end(&mut self) -> bool {
        std::mem::take(&mut self.has_ended)
    }
}
