//! An input that cpal reads: ALSA's, CoreAudio's, WASAPI's or JACK's.
//!
//! The closure that is handed to cpal is an audio callback: it may not allocate, free, lock or wait.

use std::mem;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use cpal::traits::{DeviceTrait, StreamTrait};
use cpal::{BufferSize, ErrorKind, FromSample, SampleFormat, SizedSample};

use super::card::{CardError, Listening, Wishes};
use super::choice;
use super::cpal_card::{PATIENCE, describe, for_format};
use super::host::Host;
use super::input::{Line, Writer};
use crate::driver_messages::hide_driver_messages;
use crate::wall;

pub(super) fn listen(
    host: Host,
    device: &cpal::Device,
    wishes: &Wishes,
    line: &Arc<Line>,
) -> Result<Listening, CardError> {
    let usual = device.default_input_config()?;
    let offered = Vec::from_iter(device.supported_input_configs().into_iter().flatten());
    let (chosen, _) = choice::configuration(host, usual, &offered, wishes);
    let format = chosen.sample_format();
    let write: Write = for_format!(format, write).ok_or(CardError::Format(format.to_string()))?;
    let start = |buffer_size: BufferSize| -> Result<_, CardError> {
        let config = cpal::StreamConfig {
            buffer_size,
            ..chosen.config()
        };
        let mut writer = Writer::new(line.clone(), config.sample_rate, config.channels.into());
        let (has_lost_frames, mut is_first) = (writer.loss_flag(), true);
        let stream = device.build_input_stream_raw(
            config,
            format,
            move |data, info| {
                if mem::take(&mut is_first) && host == Host::Alsa {
                    hide_driver_messages();
                }
                let time = info.timestamp();
                let age = time.callback.duration_since(time.capture);
                writer.note_age(age.as_secs_f64(), wall::now());
                write(&mut writer, data);
            },
            // A device that has failed gives no more frames, and is given up for that.
            move |error| _ = has_lost_frames.fetch_or(error.kind() == ErrorKind::Xrun, Relaxed),
            (host == Host::Jack).then_some(PATIENCE),
        )?;
        stream.play()?;
        Ok(stream)
    };
    // Some cards take no fixed size.
    let size = choice::buffer(host, *chosen.buffer_size(), wishes.input_buffer);
    Ok(Listening {
        host,
        name: describe(device).name,
        _stream: Box::new(start(size).or_else(|_| start(BufferSize::Default))?),
    })
}

type Write = fn(&mut Writer, &cpal::Data);

fn write<T: SizedSample>(writer: &mut Writer, data: &cpal::Data)
where
    f32: FromSample<T>,
{
    writer.write(data.as_slice::<T>().unwrap_or_default(), f32::from_sample_);
}
