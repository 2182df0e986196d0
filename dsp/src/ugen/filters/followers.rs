//! Units that follow their input, but not as a linear filter would.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

use crate::ugen::envelopes::segment::{Segment, Shape};
use crate::ugen::glide::{Glide, kept_over, sane};
use crate::ugen::{Ports, Setup, Ugen};

/// A value that nears another by one ratio on the way up, and by another on the way down.
#[derive(Clone)]
pub(in crate::ugen) struct Follower {
    /// What a time in seconds is multiplied by, for the frames in which it covers all but a thousandth.
    scale: f64,
    kept: Glide<2, 2>,
    pub(in crate::ugen) level: f64,
}

impl Follower {
    pub(super) fn lag(setup: &Setup) -> Self {
        Self {
            scale: setup.rate,
            kept: Glide::new(setup.block),
            level: setup.ports.get(0).into(),
        }
    }

    /// Its times are those in which it covers all but a tenth.
    pub(in crate::ugen) fn meter(setup: &Setup, level: f32) -> Self {
        Self {
            scale: 3.0 * setup.rate,
            kept: Glide::new(1),
            level: level.abs().into(),
        }
    }

    pub(in crate::ugen) fn set_times(&mut self, up_and_down: [f32; 2]) {
        self.kept.aim(up_and_down, |times| {
            times.map(|seconds| kept_over(seconds * self.scale))
        });
    }

    #[inline(always)]
    pub(in crate::ugen) fn follow(&mut self, x: f32) -> f32 {
        let (x, [up, down]) = (f64::from(x), self.kept.take());
        let [risen, fallen] = [up, down].map(|kept| x * (1.0 - kept) + kept * self.level);
        self.level = if x > self.level { risen } else { fallen };
        if self.level.is_nan() {
            self.level = sane(x);
        }
        self.level as f32
    }
}

/// `LagUD`.
impl Ugen<1, 1> for Follower {
    fn tune(&mut self, ports: &Ports) {
        self.set_times(ports.from(1));
    }

    fn tick(&mut self, [x]: [f32; 1]) -> [f32; 1] {
        [self.follow(x)]
    }
}

#[derive(Clone)]
pub(super) struct Amplitude(Follower);

impl Amplitude {
    pub(super) fn new(setup: &Setup) -> Self {
        Self(Follower::meter(setup, setup.ports.get(0)))
    }
}

impl Ugen<1, 1> for Amplitude {
    fn tune(&mut self, ports: &Ports) {
        self.0.set_times(ports.from(1));
    }

    fn tick(&mut self, [x]: [f32; 1]) -> [f32; 1] {
        [self.0.follow(x.abs())]
    }
}

/// At control rate it still hears every frame of a sound. Its times are then 64 times too short, as in
/// SuperCollider.
impl Ugen<0, 1> for Amplitude {
    fn tune(&mut self, ports: &Ports) {
        self.0.set_times(ports.from(1));
        for x in ports.block(0).into_iter().flatten() {
            self.0.follow(x.abs());
        }
    }

    fn tick(&mut self, []: [f32; 0]) -> [f32; 1] {
        [self.0.level as f32]
    }
}

#[derive(Clone)]
pub(super) struct Slew {
    per_second: f64,
    /// The most that a frame rises and falls.
    most: [f64; 2],
    level: f64,
}

impl Slew {
    pub(super) fn new(setup: &Setup) -> Self {
        Self {
            per_second: setup.rate.recip(),
            most: [0.0; 2],
            level: setup.ports.get(0).into(),
        }
    }
}

impl Ugen<1, 1> for Slew {
    fn tune(&mut self, ports: &Ports) {
        self.most = ports.from(1).map(|it| f64::from(it) * self.per_second);
    }

    fn tick(&mut self, [x]: [f32; 1]) -> [f32; 1] {
        self.level = f64::from(x)
            .min(self.level + self.most[0])
            .max(self.level - self.most[1]);
        [self.level as f32]
    }
}

#[derive(Clone, Default)]
pub(super) struct Ramp {
    rate: f64,
    /// In frames: of each line, and what is left of this one.
    length: u32,
    left: u32,
    level: f64,
    slope: f64,
}

impl Ramp {
    pub(super) fn new(setup: &Setup) -> Self {
        Self {
            rate: setup.rate,
            left: 1,
            level: setup.ports.get(0).into(),
            ..Self::default()
        }
    }
}

impl Ugen<1, 1> for Ramp {
    fn tune(&mut self, ports: &Ports) {
        self.length = ((f64::from(ports.get(1)) * self.rate) as u32).max(1);
    }

    fn tick(&mut self, [x]: [f32; 1]) -> [f32; 1] {
        if self.left == 0 {
            self.level = sane(self.level);
            (self.left, self.slope) = (
                self.length,
                (f64::from(x) - self.level) / f64::from(self.length),
            );
        }
        let level = self.level;
        (self.level, self.left) = (level + self.slope, self.left - 1);
        [level as f32]
    }
}

#[derive(Clone)]
pub(super) struct VarLag {
    rate: f64,
    /// Where it is going, and in how many seconds.
    goal: Option<[f32; 2]>,
    way: Segment,
    /// In frames.
    left: u32,
}

impl VarLag {
    pub(super) fn new(setup: &Setup) -> Self {
        let start = setup
            .ports
            .get(if setup.ports.get(4).is_finite() { 4 } else { 0 });
        Self {
            rate: setup.rate,
            goal: None,
            way: Segment::still(start.into()),
            left: 0,
        }
    }
}

impl Ugen<0, 1> for VarLag {
    fn tune(&mut self, ports: &Ports) {
        let [level, seconds, curve, shape] = ports.from(0);
        if self.goal.replace([level, seconds]) != self.goal {
            self.left = ((f64::from(seconds) * self.rate) as u32).max(1);
            let ends = [self.way.level(), level.into()];
            self.way = Segment::new(Shape::numbered(shape, curve), ends, self.left.into());
        }
    }

    fn tick(&mut self, []: [f32; 0]) -> [f32; 1] {
        match (self.left, self.goal) {
            (0, _) => {}
            (1, Some([level, _])) => self.way = Segment::still(level.into()),
            _ => self.way.advance(),
        }
        self.left = self.left.saturating_sub(1);
        [self.way.level() as f32]
    }
}

const LONGEST_MEDIAN: usize = 32;

#[derive(Clone)]
pub(super) struct Median {
    length: usize,
    /// The last frames as they came, in a ring, and from the least to the greatest.
    ring: [f32; LONGEST_MEDIAN],
    oldest: usize,
    sorted: [f32; LONGEST_MEDIAN],
}

impl Median {
    pub(super) fn new(setup: &Setup) -> Self {
        let [length, x] = setup.ports.from(0);
        let all = [x; LONGEST_MEDIAN];
        Self {
            length: (length as usize).clamp(1, LONGEST_MEDIAN),
            ring: all,
            oldest: 0,
            sorted: all,
        }
    }
}

impl Ugen<1, 1> for Median {
    fn tick(&mut self, [x]: [f32; 1]) -> [f32; 1] {
        let gone = std::mem::replace(&mut self.ring[self.oldest], x);
        self.oldest = (self.oldest + 1) % self.length;
        let sorted = &mut self.sorted[..self.length];
        let [from, to] =
            [gone, x].map(|value| sorted.partition_point(|it| it.total_cmp(&value).is_lt()));
        if to > from {
            sorted.copy_within(from + 1..to, from);
            sorted[to - 1] = x;
        } else {
            sorted.copy_within(to..from, to + 1);
            sorted[to] = x;
        }
        [sorted[self.length / 2]]
    }
}
