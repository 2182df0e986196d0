//! Puts the callback's frames on a card's channels, in its kind of sample.

use cpal::{FromSample, SizedSample};

use super::callback::Callback;

/// Fills `samples`, which are frames of so many `channels`. Channels that nothing plays on are silent.
pub(super) fn fill<T: SizedSample + FromSample<f32>>(
    callback: &mut Callback,
    samples: &mut [T],
    channels: usize,
) {
    let (frames, pairs) = (samples.len() / channels, callback.pairs().max(1));
    let mut outputs = samples.chunks_exact_mut(channels);
    callback.play(frames, &mut |block| {
        for (frame, output) in block.chunks_exact(pairs).zip(&mut outputs) {
            spread(frame.as_flattened(), output);
        }
    });
}

/// A card with one channel gets the two mixed.
fn spread<T: SizedSample + FromSample<f32>>(frame: &[f32], output: &mut [T]) {
    // Exactly 1 would wrap round in a 24-bit sample.
    let convert = |sample: f32| T::from_sample(sample.clamp(-1.0, 1.0 - f32::EPSILON));
    if let ([left, right], [mono]) = (frame, &mut *output) {
        *mono = convert((left + right) / 2.0);
        return;
    }
    for (channel, sample) in output.iter_mut().enumerate() {
        *sample = frame.get(channel).map_or(T::EQUILIBRIUM, |&it| convert(it));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_channel_gets_the_mix() {
        let mut output = [0_i16];
        spread(&[0.5, 0.0], &mut output);
        assert_eq!(output, [8192]);
    }

    #[test]
    fn further_channels_are_silent() {
        let mut output = [7_u8; 6];
        spread(&[0.5, -0.5], &mut output);
        assert_eq!(output, [192, 64, 128, 128, 128, 128]);
        spread(&[0.0, 0.0, 0.5, -0.5], &mut output);
        assert_eq!(output, [128, 128, 192, 64, 128, 128]);
    }

    #[test]
    fn loud_samples_clip_and_do_not_wrap() {
        let mut output = [cpal::I24::from(0); 2];
        spread(&[3.0, -3.0], &mut output);
        assert_eq!(
            output.map(|sample| sample.inner()),
            [(1 << 23) - 1, -(1 << 23)]
        );
    }
}
