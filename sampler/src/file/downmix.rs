//! Mixing more than two channels down to left and right.

use std::f32::consts::FRAC_1_SQRT_2 as SHARED;

/// The gains to left and right of each speaker, in the order of a WAV file's channel mask. Front left
/// and right stay as they are, and the centre and the surrounds are 3 dB down.
const SPEAKERS: [[f32; 2]; 18] = {
    let (left, right, middle, far) = ([SHARED, 0.0], [0.0, SHARED], [SHARED; 2], [0.5; 2]);
    [
        [1.0, 0.0],
        [0.0, 1.0],
        middle,
        far,
        left,
        right,
        left,
        right,
        far,
        left,
        right,
        far,
        left,
        far,
        right,
        left,
        far,
        right,
    ]
};

#[derive(Default)]
pub(super) struct Downmix {
    /// For each channel.
    gains: Vec<[f32; 2]>,
}

impl Downmix {
    /// Leaves the mix of all `planes` in the first two. `speakers` is their mask, or 0 if that is not known.
    pub(super) fn apply(&mut self, speakers: u64, planes: &mut [Vec<f32>]) {
        if planes.len() <= 2 {
            return;
        }
        if self.gains.len() != planes.len() {
            self.gains = gains(speakers, planes.len());
        }
        for frame in 0..planes.iter().map(Vec::len).min().unwrap_or(0) {
            let mut sum = [0.0; 2];
            for (plane, [left, right]) in planes.iter().zip(&self.gains) {
                sum = [sum[0] + left * plane[frame], sum[1] + right * plane[frame]];
            }
            [planes[0][frame], planes[1][frame]] = sum;
        }
    }
}

fn gains(speakers: u64, channels: usize) -> Vec<[f32; 2]> {
    let speakers = match (speakers, channels) {
        (1.., _) => speakers,
        (_, 3) => 0b111,
        (_, 4) => 0b11_0011,
        (_, 5) => 0b11_0111,
        (_, 6) => 0b11_1111,
        (_, 7) => 0b111_0000_1111,
        (_, 8) => 0b110_0011_1111,
        _ => 0b11,
    };
    let placed = (0..SPEAKERS.len()).filter(|bit| speakers >> bit & 1 == 1);
    // Any others go left and right in turn.
    let others = [[SHARED, 0.0], [0.0, SHARED]].into_iter().cycle();
    (placed.map(|bit| SPEAKERS[bit]).chain(others).take(channels)).collect()
}
