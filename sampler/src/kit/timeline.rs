//! Recording a sound of the kit frame by frame, and levels and pitches as functions of its time.

/// Frames a second. The commonest device rate, at which playback needs no interpolation.
pub(super) const RATE: f32 = 48_000.0;

pub(super) fn frames(seconds: f32) -> usize {
    (seconds * RATE).round() as usize
}

/// Calls `frame` with the time in seconds of each frame.
pub(super) fn record(seconds: f32, mut frame: impl FnMut(f32) -> f32) -> Vec<f32> {
    (0..frames(seconds))
        .map(|i| frame(i as f32 / RATE))
        .collect()
}

/// From 1 at time 0, falling by a factor of e every `seconds`.
pub(super) fn decay(t: f32, seconds: f32) -> f32 {
    (-t / seconds).exp()
}

/// From 0 at time 0 to 1 after `seconds`, so that a sound does not begin with a step.
pub(super) fn attack(t: f32, seconds: f32) -> f32 {
    (t / seconds).min(1.0)
}

/// The turns made by time `t` at 1 Hz, for a pitch that starts `bend` times higher and settles
/// with the time constant `seconds`.
pub(super) fn glide(t: f32, bend: f32, seconds: f32) -> f32 {
    t + (bend - 1.0) * seconds * (1.0 - decay(t, seconds))
}

/// Calls `control` with the time only now and then, for a value that is dear and moves slowly.
pub(super) fn slow<T: Copy + Default>(mut control: impl FnMut(f32) -> T) -> impl FnMut(f32) -> T {
    let (mut value, mut due) = (T::default(), 0.0);
    move |t| {
        if t >= due {
            (value, due) = (control(t), t + 0.0005);
        }
        value
    }
}

/// A level that rises for the share `rise` of the length, holds until `hold`, and then dies away.
pub(super) fn swell(share: f32, rise: f32, hold: f32) -> f32 {
    let left = ((1.0 - share) / (1.0 - hold)).min(1.0);
    (share / rise.max(1e-4)).min(1.0) * left * left
}
