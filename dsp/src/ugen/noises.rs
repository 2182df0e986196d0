//! The nodes of SuperCollider's units for noise and chance.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

mod chaos;
mod colours;
mod gendy;
mod slow;

use fastrand::Rng;
use tidal_graph::ugens::noises::Class;

use super::closure::Start;
use super::numbers::{Between, Edge};
use super::{Made, Ports, Setup, Ugen};
use chaos::{Chaos, Map};
use colours::level_of;

pub(super) fn make(class: Class, setup: &mut Setup) -> Made {
    let (mut random, seconds) = (setup.random(), setup.rate.recip() as f32);
    let chaos = |map, between| Chaos::new(map, between, setup).node();
    match class {
        Class::WhiteNoise => colours::White::new(setup).node(),
        Class::PinkNoise => colours::Pink::new(setup).node(),
        Class::BrownNoise => {
            let mut last = level(&mut random);
            Start::Shown.with(move |[]| {
                let next = last + level(&mut random) / 8.0;
                last = if next.abs() > 1.0 {
                    2f32.copysign(next) - next
                } else {
                    next
                };
                last
            })
        }
        Class::GrayNoise => {
            let mut word = 0;
            Start::Shown.with(move |[]| {
                word ^= 1 << (random.u32(..) % 32);
                level_of(word)
            })
        }
        Class::ClipNoise => Start::Shown.with(move |[]| side(&mut random)),
        Class::Dust | Class::Dust2 => {
            let least = if class == Class::Dust { 0.0 } else { -1.0 };
            Start::Early.with(move |[density]| match random.f32() < density * seconds {
                true => least + (1.0 - least) * random.f32() / (density * seconds).max(1.0),
                false => 0.0,
            })
        }
        Class::Crackle => {
            let (mut last, mut older) = (random.f32(), 0.0);
            Start::Early.with(move |[chaos]| {
                (last, older) = ((last * chaos - older - 0.05).abs(), last);
                last
            })
        }
        Class::LFNoise0 => slow::steps(setup, level),
        Class::LFClipNoise => slow::steps(setup, side),
        Class::LFNoise1 => slow::lines(setup),
        Class::LFNoise2 => slow::parabolas(setup),
        Class::LFDNoise0 => slow::following(setup, level, Between::Steps),
        Class::LFDClipNoise => slow::following(setup, side, Between::Steps),
        Class::LFDNoise1 => slow::following(setup, level, Between::Lines),
        Class::LFDNoise3 => slow::following(setup, |it| 0.8 * level(it), Between::Curves),
        Class::Logistic => slow::logistic(setup),
        Class::TRand => redrawn(setup, |low, high, share| low + (high - low) * share),
        Class::TExpRand => redrawn(setup, |low, high, share| low * (high / low).powf(share)),
        Class::TIRand => redrawn(setup, |low, high, share| {
            low.trunc() + ((high.trunc() - low.trunc() + 1.0) * share).floor()
        }),
        Class::TWindex => Weighted::new(setup).node(),
        Class::CoinGate => {
            let mut trigger = Edge(setup.ports.get(1));
            Start::At(0.0).with(move |[chance, trig]| {
                if trigger.rises(trig) && random.f32() < chance {
                    trig
                } else {
                    0.0
                }
            })
        }
        Class::Gendy1 => gendy::Free::new(false, setup).node(),
        Class::Gendy2 => gendy::Free::new(true, setup).node(),
        Class::Gendy3 => gendy::Pitched::new(setup).node(),
        Class::CuspN => chaos(Map::Cusp, Between::Steps),
        Class::CuspL => chaos(Map::Cusp, Between::Lines),
        Class::QuadN => chaos(Map::Quad, Between::Steps),
        Class::QuadL => chaos(Map::Quad, Between::Lines),
        Class::QuadC => chaos(Map::Quad, Between::Curves),
        Class::LinCongN => chaos(Map::LinCong, Between::Steps),
        Class::LinCongL => chaos(Map::LinCong, Between::Lines),
        Class::LinCongC => chaos(Map::LinCong, Between::Curves),
        Class::HenonN => chaos(Map::Henon, Between::Steps),
        Class::HenonL => chaos(Map::Henon, Between::Lines),
        Class::HenonC => chaos(Map::Henon, Between::Curves),
        Class::FBSineN => chaos(Map::FbSine, Between::Steps),
        Class::FBSineL => chaos(Map::FbSine, Between::Lines),
        Class::FBSineC => chaos(Map::FbSine, Between::Curves),
        Class::LatoocarfianN => chaos(Map::Latoocarfian, Between::Steps),
        Class::LatoocarfianL => chaos(Map::Latoocarfian, Between::Lines),
        Class::LatoocarfianC => chaos(Map::Latoocarfian, Between::Curves),
        Class::StandardN => chaos(Map::Standard, Between::Steps),
        Class::StandardL => chaos(Map::Standard, Between::Lines),
        Class::GbmanN => chaos(Map::Gingerbread, Between::Steps),
        Class::GbmanL => chaos(Map::Gingerbread, Between::Lines),
        Class::LorenzL => chaos(Map::Lorenz, Between::Lines),
    }
}

/// From −1 to 1.
#[inline]
pub(super) fn level(random: &mut Rng) -> f32 {
    level_of(random.u32(..))
}

/// −1 or 1.
#[inline]
fn side(random: &mut Rng) -> f32 {
    1f32.copysign(level(random))
}

/// `draw` is given the bounds, and a random number from 0 to 1.
fn redrawn(setup: &Setup, draw: fn(f32, f32, f32) -> f32) -> Made {
    let ([low, high, trig], mut random) = (setup.ports.from(0), setup.random());
    let (mut trigger, mut value) = (Edge(trig), draw(low, high, random.f32()));
    Start::Shown.with(move |[low, high, trig]| {
        if trigger.rises(trig) {
            value = draw(low, high, random.f32());
        }
        value
    })
}

#[derive(Clone)]
struct Weighted {
    random: Rng,
    trigger: Edge,
    weights: Box<[f32]>,
    total: f32,
    choice: Option<usize>,
}

impl Weighted {
    fn new(setup: &Setup) -> Self {
        Self {
            random: setup.random(),
            trigger: Edge::default(),
            weights: vec![0.0; setup.used.inputs.len() - 2].into(),
            total: 1.0,
            choice: None,
        }
    }
}

impl Ugen<1, 1> for Weighted {
    fn tune(&mut self, ports: &Ports) {
        (self.weights.iter_mut().zip(2..)).for_each(|(weight, port)| *weight = ports.get(port));
        self.total = if ports.get(1) == 1.0 {
            self.weights.iter().sum()
        } else {
            1.0
        };
    }

    fn tick(&mut self, [trig]: [f32; 1]) -> [f32; 1] {
        if self.trigger.rises(trig) {
            self.choice = None;
        }
        let choice = self.choice.get_or_insert_with(|| {
            let mut left = self.total * self.random.f32();
            let is_reached = |weight: &f32| {
                left -= weight;
                left <= 0.0
            };
            self.weights
                .iter()
                .position(is_reached)
                .unwrap_or(self.weights.len() - 1)
        });
        [*choice as f32]
    }
}
