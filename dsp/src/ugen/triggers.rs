//! The nodes of SuperCollider's units for triggers.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use std::mem;

use tidal_graph::ugens::triggers::Class;

use super::closure::Start;
use super::numbers::{Edge, wrapped};
use super::{Made, Ports, Setup, Ugen};

pub(super) fn make(class: Class, setup: &mut Setup) -> Made {
    let (mut trigger, mut reset, mut level) = (Edge::default(), Edge::default(), 0.0);
    let (first, rate) = (setup.ports.get(0), setup.rate as f32);
    match class {
        Class::Trig => timed_gate(rate, |height| height),
        Class::Trig1 => timed_gate(rate, |_| 1.0),
        Class::TDelay => delayed(rate),
        Class::Sweep => sweep(setup),
        Class::Phasor => phasor(setup),
        Class::Stepper => stepper(setup),
        Class::RunningSum => running_sum(setup),
        Class::ZeroCrossing => periods(first, 5, move |frames| rate / frames),
        Class::Timer => periods(first, 0, move |frames| frames / rate),
        Class::Peak if setup.block == 1 && setup.ports.is_audio(0) => OverBlock::peak().node(),
        Class::Peak => extreme(first, f32::abs, f32::max),
        Class::RunningMin => extreme(first, |x| x, f32::min),
        Class::RunningMax => extreme(first, |x| x, f32::max),
        Class::T2K => OverBlock::default().node(),
        Class::T2A => T2A {
            trigger: Edge(first),
            wait: None,
        }
        .node(),
        Class::Latch => Start::Shown.with(move |[x, trig]| {
            level = if trigger.rises(trig) { x } else { level };
            level
        }),
        Class::Gate => Start::Shown.with(move |[x, gate]| {
            level = if gate > 0.0 { x } else { level };
            level
        }),
        Class::PulseCount => Start::Shown.with(move |[trig, clear]| {
            level += f32::from(trigger.rises(trig));
            level = if reset.rises(clear) { 0.0 } else { level };
            level
        }),
        Class::PulseDivider => {
            let mut count = (setup.ports.get(2) + 0.5).floor();
            Start::Early.with(move |[trig, divisor]| {
                if !trigger.rises(trig) {
                    return 0.0;
                }
                let is_due = count + 1.0 >= divisor.trunc();
                count = if is_due { 0.0 } else { count + 1.0 };
                is_due.into()
            })
        }
        Class::ToggleFF => Start::At(0.0).with(move |[trig]| {
            level = if trigger.rises(trig) {
                1.0 - level
            } else {
                level
            };
            level
        }),
        Class::SetResetFF => Start::Shown.with(move |[trig, clear]| {
            level = if trigger.rises(trig) { 1.0 } else { level };
            level = if reset.rises(clear) { 0.0 } else { level };
            level
        }),
        Class::Schmidt => Start::Shown.with(move |[x, low, high]| {
            level = f32::from(if level > 0.0 { x >= low } else { x > high });
            level
        }),
        Class::Changed => {
            let mut last = first;
            Start::Shown.with(move |[x, threshold]| {
                f32::from((x - mem::replace(&mut last, x)).abs() / 2.0 > threshold)
            })
        }
        Class::LastValue => {
            let (mut last, mut now) = (first, first);
            Start::Shown.with(move |[x, least]| {
                if (x - now).abs() >= least {
                    (last, now) = (now, x);
                }
                last
            })
        }
        Class::PeakFollower => Start::Early.with(move |[x, kept]| {
            level = x.abs() + kept * (level - x.abs()).max(0.0);
            level
        }),
    }
}

fn frames_of(seconds: f32, rate: f32) -> u64 {
    ((seconds * rate + 0.5) as u64).max(1)
}

/// It takes no trigger until a frame after it has closed.
fn timed_gate(rate: f32, level_for: fn(f32) -> f32) -> Made {
    let (mut trigger, mut left, mut level) = (Edge::default(), 0, 0.0);
    Start::Early.with(move |[trig, seconds]| {
        let rises = trigger.rises(trig);
        if left > 0 {
            left -= 1;
        } else if rises {
            (left, level) = (frames_of(seconds, rate), level_for(trig));
        }
        if left > 0 { level } else { 0.0 }
    })
}

fn delayed(rate: f32) -> Made {
    let (mut trigger, mut left) = (Edge::default(), 0);
    Start::Early.with(move |[trig, seconds]| {
        let (rises, is_due) = (trigger.rises(trig), left == 1);
        if left > 0 {
            left -= 1;
        } else if rises {
            left = frames_of(seconds, rate);
        }
        is_due.into()
    })
}

fn sweep(setup: &Setup) -> Made {
    let (mut trigger, mut level) = (Edge(setup.ports.get(0)), 0.0);
    let seconds = setup.rate.recip();
    // A trigger for a whole block counts before that block's first frame.
    let lead = f64::from(!setup.ports.is_audio(0));
    Start::At(0.0).with(move |[trig, speed]| {
        let step = f64::from(speed) * seconds;
        level = match trigger.crossing(trig) {
            Some(share) => (f64::from(share) + lead) * step,
            None => level + step,
        };
        level as f32
    })
}

fn phasor(setup: &Setup) -> Made {
    let (mut trigger, start) = (Edge(setup.ports.get(0)), setup.ports.get(2));
    let mut level = f64::from(start);
    if setup.block > 1 && !setup.ports.is_audio(0) {
        return BlockPhasor {
            trigger,
            level,
            settings: [0.0; 3],
        }
        .node();
    }
    Start::At(start).with(move |[trig, step, start, end, again]| {
        if let Some(share) = trigger.crossing(trig) {
            level = f64::from(again) + f64::from((1.0 + share) * step);
        }
        let now = level;
        level = wrapped(now + f64::from(step), start.into(), end.into());
        now as f32
    })
}

/// Unless its trigger is at audio rate, SuperCollider's `Phasor` reads all its inputs once in a block.
#[derive(Clone)]
struct BlockPhasor {
    trigger: Edge,
    level: f64,
    /// Its step, start and end.
    settings: [f64; 3],
}

impl Ugen<0, 1> for BlockPhasor {
    fn tune(&mut self, ports: &Ports) {
        self.settings = ports.from(1).map(f64::from);
        if self.trigger.rises(ports.get(0)) {
            self.level = ports.get(4).into();
        }
    }

    #[inline]
    fn tick(&mut self, []: [f32; 0]) -> [f32; 1] {
        let [step, start, end] = self.settings;
        let now = wrapped(self.level, start, end);
        self.level = now + step;
        [now as f32]
    }
}

fn stepper(setup: &Setup) -> Made {
    let or_least = |again: f32, least: f32| if again.is_nan() { least } else { again }.trunc();
    let (mut trigger, mut reset) = (Edge::default(), Edge::default());
    let mut level = or_least(setup.ports.get(5), setup.ports.get(2));
    Start::Shown.with(move |[trig, clear, least, most, step, again]| {
        let next = match (reset.rises(clear), trigger.rises(trig)) {
            (true, _) => or_least(again, least),
            (_, true) => level + step.trunc(),
            _ => return level,
        };
        level = wrapped(
            next.into(),
            least.trunc().into(),
            f64::from(most.trunc()) + 1.0,
        ) as f32;
        level
    })
}

/// Holds a measure of the frames between triggers that are at least `shortest` apart.
fn periods(
    first: f32,
    shortest: u64,
    measure: impl Fn(f32) -> f32 + Clone + Send + Sync + 'static,
) -> Made {
    let (mut trigger, mut frames, mut last_share, mut level) = (Edge(first), 0, 0.0, 0.0);
    Start::At(0.0).with(move |[x]| {
        frames += 1;
        if let Some(share) = trigger.crossing(x).filter(|_| frames >= shortest) {
            level = measure(frames as f32 + share - last_share);
            (frames, last_share) = (0, share);
        }
        level
    })
}

fn extreme(
    first: f32,
    measure: impl Fn(f32) -> f32 + Clone + Send + Sync + 'static,
    better: impl Fn(f32, f32) -> f32 + Clone + Send + Sync + 'static,
) -> Made {
    let (mut trigger, mut level) = (Edge::default(), measure(first));
    Start::Shown.with(move |[x, trig]| {
        let best = better(level, measure(x));
        level = if trigger.rises(trig) {
            measure(x)
        } else {
            best
        };
        best
    })
}

fn running_sum(setup: &mut Setup) -> Made {
    let mut past = setup.filled(setup.ports.get(1) as usize, 0.0);
    let (mut place, mut sum) = (0, 0.0);
    Start::At(0.0).with(move |[x]| {
        sum += f64::from(x) - f64::from(mem::replace(&mut past[place], x));
        place = if place + 1 < past.len() { place + 1 } else { 0 };
        sum as f32
    })
}

/// The greatest value of each block; or the greatest size since a trigger.
#[derive(Clone, Default)]
struct OverBlock {
    level: f32,
    trigger: Option<Edge>,
    starts_anew: bool,
}

impl OverBlock {
    fn peak() -> Self {
        Self {
            trigger: Some(Edge::default()),
            ..Self::default()
        }
    }
}

impl Ugen<0, 1> for OverBlock {
    fn tune(&mut self, ports: &Ports) {
        let steady = [ports.get(0)];
        let values = ports.block(0).map_or(&steady[..], |block| block).iter();
        let from = if self.starts_anew { 0.0 } else { self.level };
        (self.level, self.starts_anew) = match &mut self.trigger {
            Some(trigger) => (
                values.fold(from, |most, x| most.max(x.abs())),
                trigger.rises(ports.get(1)),
            ),
            None => (values.fold(0.0, |most, &x| x.max(most)), true),
        };
    }

    fn tick(&mut self, []: [f32; 0]) -> [f32; 1] {
        [self.level]
    }
}

#[derive(Clone)]
struct T2A {
    trigger: Edge,
    /// The frames until the impulse of this block.
    wait: Option<u32>,
}

impl Ugen<0, 1> for T2A {
    fn tune(&mut self, ports: &Ports) {
        if self.trigger.rises(ports.get(0)) {
            self.wait = Some((ports.get(1) as u32).min(63));
        }
    }

    fn tick(&mut self, []: [f32; 0]) -> [f32; 1] {
        let is_due = self.wait == Some(0);
        self.wait = self.wait.and_then(|frames| frames.checked_sub(1));
        [if is_due { self.trigger.0 } else { 0.0 }]
    }
}
