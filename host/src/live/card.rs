//! The sound card. No other module sees cpal's types.
//!
//! The closure that is handed to cpal is the audio callback: it may not allocate, free, lock or wait.

use std::mem;

use cpal::traits::{DeviceTrait, HostTrait, StreamTrait};
use cpal::{BufferSize, ErrorKind, FromSample, SampleFormat, SizedSample, SupportedBufferSize};

use super::callback::Callback;
use crate::device::Device;
use crate::driver_messages::hide_driver_messages;

/// Why a sound card could not be used.
#[derive(Debug, thiserror::Error)]
pub(super) enum CardError {
    #[error("there is no sound card")]
    Missing,
    #[error("no sound card is called `{wanted}`{}", choices(.known))]
    Unknown { wanted: String, known: Vec<String> },
    #[error("the sound card takes only {0} samples")]
    Format(String),
    #[error("the sound card cannot be opened ({0})")]
    Refused(String),
}

fn choices(known: &[String]) -> String {
    match known {
        [] => String::new(),
        _ => format!(" (there are: {})", known.join(", ")),
    }
}

impl From<cpal::Error> for CardError {
    fn from(error: cpal::Error) -> Self {
        match error.kind() {
            ErrorKind::DeviceNotAvailable | ErrorKind::HostUnavailable => Self::Missing,
            _ => Self::Refused(error.to_string()),
        }
    }
}

/// A sound card that has agreed on a configuration and is not yet playing.
pub(super) struct Card {
    device: cpal::Device,
    config: cpal::SupportedStreamConfig,
}

/// Keeps a card playing until it is dropped.
pub(super) struct Playing {
    _stream: cpal::Stream,
}

impl Card {
    /// Finds the default card, or the one whose id is `wanted` or whose name contains it.
    /// It runs at `rate` Hz if it can.
    pub(super) fn find(wanted: Option<&str>, rate: u32) -> Result<Self, CardError> {
        hide_driver_messages();
        let host = cpal::default_host();
        let device = match wanted {
            Some(wanted) => named(&host, wanted)?,
            None => host.default_output_device().ok_or(CardError::Missing)?,
        };
        let usual = device.default_output_config()?;
        let at_rate = (device.supported_output_configs().into_iter().flatten())
            .filter(|range| range.channels() == usual.channels())
            .filter(|range| range.sample_format() == usual.sample_format())
            .find_map(|range| range.try_with_sample_rate(rate));
        Ok(Self {
            device,
            config: at_rate.unwrap_or(usual),
        })
    }

    /// The same card with this many channels, if it has them.
    pub(super) fn with_channels(&self, channels: u16) -> Option<Self> {
        let ranges = self.device.supported_output_configs().ok()?;
        let config = (ranges.filter(|range| range.channels() == channels))
            .filter_map(|range| range.try_with_sample_rate(self.rate()))
            .max_by_key(|config| config.sample_format() == self.config.sample_format())?;
        let device = self.device.clone();
        Some(Self { device, config })
    }

    pub(super) fn name(&self) -> String {
        name(&self.device)
    }

    pub(super) fn rate(&self) -> u32 {
        self.config.sample_rate()
    }

    /// Starts the card, asking it for `buffer` frames a callback, or for its own choice.
    pub(super) fn play(
        &self,
        buffer: Option<u32>,
        mut callback: Callback,
    ) -> Result<Playing, CardError> {
        let mut config = self.config.config();
        config.buffer_size = match (buffer, self.config.buffer_size()) {
            (Some(frames), &SupportedBufferSize::Range { min, max }) => {
                BufferSize::Fixed(frames.max(min).min(max))
            }
            (Some(frames), SupportedBufferSize::Unknown) => BufferSize::Fixed(frames),
            (None, _) => BufferSize::Default,
        };
        let format = self.config.sample_format();
        let fill = filler(format).ok_or_else(|| CardError::Format(format.to_string()))?;
        let channels = usize::from(config.channels).max(1);
        let status = callback.status();
        let mut first_call = true;
        let stream = self.device.build_output_stream_raw(
            config,
            format,
            move |data, info| {
                // The one chance to reach cpal's thread. It allocates, but before there is sound.
                if mem::take(&mut first_call) {
                    hide_driver_messages();
                }
                let time = info.timestamp();
                callback.note_delay(time.playback.duration_since(time.callback));
                fill(&mut callback, data, channels);
            },
            // Errors come in floods, and some floods pass: the watchdog judges them.
            move |_| status.count_error(),
            None,
        )?;
        stream.play()?;
        Ok(Playing { _stream: stream })
    }
}

/// Every card that can be asked for, whether or not it is free.
pub(crate) fn cards() -> Result<Vec<Device>, String> {
    hide_driver_messages();
    let devices = cpal::default_host().output_devices();
    let describe = |device| Device {
        id: id(&device),
        name: name(&device),
    };
    let devices = devices.map_err(|error| error.to_string())?;
    Ok(devices.map(describe).collect())
}

fn name(device: &cpal::Device) -> String {
    device
        .description()
        .map_or_else(|_| id(device), |about| about.name().to_owned())
}

fn id(device: &cpal::Device) -> String {
    device
        .id()
        .map_or_else(|_| String::new(), |id| id.id().to_owned())
}

fn named(host: &cpal::Host, wanted: &str) -> Result<cpal::Device, CardError> {
    let mut devices: Vec<cpal::Device> = host.output_devices()?.collect();
    let part = wanted.to_lowercase();
    let found = (devices.iter().position(|device| id(device) == wanted)).or_else(|| {
        devices
            .iter()
            .position(|device| name(device).to_lowercase().contains(&part))
    });
    match found {
        Some(index) => Ok(devices.swap_remove(index)),
        None => Err(CardError::Unknown {
            wanted: wanted.to_owned(),
            known: devices.iter().map(id).collect(),
        }),
    }
}

type Fill = fn(&mut Callback, &mut cpal::Data, usize);

fn filler(format: SampleFormat) -> Option<Fill> {
    Some(match format {
        SampleFormat::I8 => fill::<i8>,
        SampleFormat::I16 => fill::<i16>,
        SampleFormat::I24 => fill::<cpal::I24>,
        SampleFormat::I32 => fill::<i32>,
        SampleFormat::I64 => fill::<i64>,
        SampleFormat::U8 => fill::<u8>,
        SampleFormat::U16 => fill::<u16>,
        SampleFormat::U24 => fill::<cpal::U24>,
        SampleFormat::U32 => fill::<u32>,
        SampleFormat::U64 => fill::<u64>,
        SampleFormat::F32 => fill::<f32>,
        SampleFormat::F64 => fill::<f64>,
        _ => return None,
    })
}

fn fill<T: SizedSample + FromSample<f32>>(
    callback: &mut Callback,
    data: &mut cpal::Data,
    channels: usize,
) {
    let Some(samples) = data.as_slice_mut::<T>() else {
        return;
    };
    let frames = samples.len() / channels;
    let width = if callback.pairs() > 0 { 2 } else { channels };
    let mut outputs = samples.chunks_exact_mut(width);
    callback.play(frames, &mut |block| {
        for (&frame, output) in block.iter().zip(&mut outputs) {
            spread(frame, output);
        }
    });
}

/// Puts a stereo frame on a card's channels: mixed for one, otherwise on the first two.
fn spread<T: SizedSample + FromSample<f32>>([left, right]: [f32; 2], output: &mut [T]) {
    // Exactly 1 would wrap round in a 24-bit sample.
    let convert = |sample: f32| T::from_sample(sample.clamp(-1.0, 1.0 - f32::EPSILON));
    match output {
        [] => {}
        [mono] => *mono = convert((left + right) / 2.0),
        [first, second, rest @ ..] => {
            (*first, *second) = (convert(left), convert(right));
            rest.fill(T::EQUILIBRIUM);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_channel_gets_the_mix() {
        let mut output = [0_i16];
        spread([0.5, 0.0], &mut output);
        assert_eq!(output, [8192]);
    }

    #[test]
    fn further_channels_are_silent() {
        let mut output = [7_u8; 4];
        spread([0.5, -0.5], &mut output);
        assert_eq!(output, [192, 64, 128, 128]);
    }

    #[test]
    fn loud_samples_clip_and_do_not_wrap() {
        let mut output = [cpal::I24::from(0); 2];
        spread([3.0, -3.0], &mut output);
        assert_eq!(
            output.map(|sample| sample.inner()),
            [(1 << 23) - 1, -(1 << 23)]
        );
    }
}
