//! `superhex`: a six-sided drum skin, as a mesh of 19 points that pass waves to their neighbours.
//!
//! It is heard at its centre, where only the motion that is alike all round shows. So one point of
//! each kind stands for all: the centre, its six neighbours, the corners, and the middles of the sides.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use wide::f32x4;

use super::{Note, Patch};
use crate::unit::{Contour, fallen};

pub(super) const CONTROLS: &[&str] = &["rate"];

/// For each kind of point, how many of it a point of each kind has as neighbours.
const NEIGHBOURS: [[f32; 4]; 4] = [
    [0.0, 1.0, 0.0, 0.0],
    [6.0, 2.0, 1.0, 2.0],
    [0.0, 1.0, 0.0, 2.0],
    [0.0, 2.0, 2.0, 0.0],
];
const ON_RIM: f32x4 = f32x4::from_array([0.0, 0.0, 1.0, 1.0]);
/// Neighbours and rim together.
const LINKS: f32x4 = f32x4::from_array([6.0, 6.0, 4.0, 5.0]);
/// The blow is shared by nine points: the centre, its neighbours, and two of the six middles.
const STRUCK: f32x4 = f32x4::from_array([1.0 / 9.0, 1.0 / 9.0, 0.0, 1.0 / 27.0]);

/// A low note swings far above full scale, and is left to the orbit's limiter.
const LOUDEST: f32 = 1000.0;

/// The waves that arrive at each kind of point.
#[derive(Default)]
struct Mesh {
    from_neighbours: [f32x4; 4],
    /// From a loop of its own, which slows the mesh down as a slack skin is slow.
    from_itself: f32x4,
    /// The last two that left for the rim, which sends back their mean, turned over.
    to_rim: [f32x4; 2],
}

impl Mesh {
    /// `weight` is that of all of a point's links, its loop included. Gives the height of the centre.
    #[inline(always)]
    fn tick(&mut self, blow: f32, weight: f32, kept: f32) -> f32 {
        let from_rim = (self.to_rim[0] + self.to_rim[1]) * -0.5;
        let mut sum = from_rim * ON_RIM + self.from_itself * (weight - LINKS);
        for (waves, count) in self.from_neighbours.iter().zip(NEIGHBOURS) {
            sum += *waves * f32x4::from(count);
        }
        let heights = (sum * (2.0 / weight) + STRUCK * blow) * kept;
        self.from_neighbours = f32x4::transpose(self.from_neighbours.map(|came| heights - came));
        self.from_itself = heights - self.from_itself;
        self.to_rim = [(heights - from_rim) * ON_RIM, self.to_rim[0]];
        heights.to_array()[0]
    }
}

pub(super) fn patch(note: &mut Note) -> Patch {
    // SuperDirt's pitch and decay go with the sample rate. These are what it has at 48 kHz.
    let frame = 48_000.0 / note.rate;
    let (damping, hz) = (note.control("rate", 1.0), note.hz);
    let (mut blow, blow_kept) = (2.0 * frame, fallen(6000.0 / note.rate));
    let mut mesh = Mesh::default();
    Patch::mono(Contour::flat(0.02, 0.02, 3.0), move |now, out| {
        let loss = 0.01 * frame * damping.at(now) / (hz * now.retuning);
        let kept = (1.0 - loss).clamp(0.0, 0.999_999);
        // Under a weight of 6 the loop would have less than none, and the mesh would blow up.
        let weight = (32.0 * now.pitch * now.pitch).recip().clamp(6.0, 1e7);
        for x in out {
            *x = mesh.tick(blow, weight, kept);
            blow *= blow_kept;
        }
    })
    .reaching(LOUDEST)
}
