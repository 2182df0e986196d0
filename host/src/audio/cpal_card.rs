//! A card that cpal plays: ALSA's, CoreAudio's, WASAPI's or JACK's.
//!
//! The closure that is handed to cpal is the audio callback: it may not allocate, free, lock or wait.

use std::sync::mpsc::{self, Receiver, SyncSender};
use std::sync::{Arc, LazyLock};
use std::time::Duration;
use std::{mem, panic};

use cpal::traits::{DeviceTrait, HostTrait, StreamTrait};
use cpal::{BufferSize, ErrorKind, FromSample, SampleFormat, SizedSample};

use super::callback::{Callback, Status};
use super::card::{Card, CardError, Layout, Listening, Playing, Wishes};
use super::host::Host;
use super::{Line, Service, choice, cpal_input, priority, samples};
use crate::device::{Device, Direction};
use crate::driver_messages::hide_driver_messages;

/// The longest wait for a driver to open a stream, and to let go of a callback.
pub(super) const PATIENCE: Duration = Duration::from_secs(2);

/// The form of a generic function for the samples of this format, if they are plain numbers.
macro_rules! for_format {
    ($format:expr, $function:ident) => {
        match $format {
            SampleFormat::I8 => Some($function::<i8> as _),
            SampleFormat::I16 => Some($function::<i16> as _),
            SampleFormat::I24 => Some($function::<cpal::I24> as _),
            SampleFormat::I32 => Some($function::<i32> as _),
            SampleFormat::I64 => Some($function::<i64> as _),
            SampleFormat::U8 => Some($function::<u8> as _),
            SampleFormat::U16 => Some($function::<u16> as _),
            SampleFormat::U24 => Some($function::<cpal::U24> as _),
            SampleFormat::U32 => Some($function::<u32> as _),
            SampleFormat::U64 => Some($function::<u64> as _),
            SampleFormat::F32 => Some($function::<f32> as _),
            SampleFormat::F64 => Some($function::<f64> as _),
            _ => None,
        }
    };
}
pub(super) use for_format;

impl From<cpal::Error> for CardError {
    fn from(error: cpal::Error) -> Self {
        match error.kind() {
            ErrorKind::DeviceNotAvailable | ErrorKind::HostUnavailable => Self::Missing,
            _ => Self::Refused(error.to_string()),
        }
    }
}

/// The system's own driver.
pub(super) fn driver() -> Option<Box<dyn Service>> {
    // cpal panics on a Windows that has no sound system at all, and would do so at each try.
    static EXISTS: LazyLock<bool> = LazyLock::new(|| {
        !cfg!(windows)
            || panic::catch_unwind(|| cpal::default_host().default_output_device()).is_ok()
    });
    hide_driver_messages();
    EXISTS.then(|| Box::new(cpal::default_host()) as _)
}

impl Service for cpal::Host {
    fn host(&self) -> Host {
        Host::NATIVE
    }

    fn devices(&mut self, direction: Direction) -> Result<Vec<Device>, CardError> {
        Ok(match direction {
            Direction::Out => self.output_devices()?.map(|it| describe(&it)).collect(),
            Direction::In => self.input_devices()?.map(|it| describe(&it)).collect(),
        })
    }

    fn open(
        self: Box<Self>,
        id: Option<&str>,
        wishes: &Wishes,
    ) -> Result<Box<dyn Card>, CardError> {
        let device = match id {
            Some(id) => self.output_devices()?.find(|it| describe(it).id == id),
            None => self.default_output_device(),
        };
        let device = device.ok_or(CardError::Missing)?;
        Ok(Box::new(CpalCard::new(Host::NATIVE, device, wishes)?))
    }

    fn listen(
        self: Box<Self>,
        id: Option<&str>,
        wishes: &Wishes,
        line: &Arc<Line>,
    ) -> Result<Listening, CardError> {
        let device = match id {
            Some(id) => self.input_devices()?.find(|it| describe(it).id == id),
            None => self.default_input_device(),
        };
        cpal_input::listen(
            Host::NATIVE,
            &device.ok_or(CardError::Missing)?,
            wishes,
            line,
        )
    }
}

pub(super) fn describe(device: &cpal::Device) -> Device {
    let id = (device.id()).map_or_else(|_| String::new(), |id| id.id().to_owned());
    let name = (device.description()).map_or_else(|_| id.clone(), |it| it.name().to_owned());
    Device { id, name }
}

pub(super) struct CpalCard {
    device: cpal::Device,
    config: cpal::SupportedStreamConfig,
    pub(super) layout: Layout,
}

impl CpalCard {
    pub(super) fn new(
        host: Host,
        device: cpal::Device,
        wishes: &Wishes,
    ) -> Result<Self, CardError> {
        let usual = device.default_output_config()?;
        let offered = Vec::from_iter(device.supported_output_configs().into_iter().flatten());
        let (config, pairs) = choice::configuration(host, usual, &offered, wishes);
        let layout = Layout {
            host,
            name: describe(&device).name,
            rate: config.sample_rate(),
            pairs,
            connected: None,
        };
        Ok(Self {
            device,
            config,
            layout,
        })
    }

    fn size_for(&self, buffer: Option<u32>) -> BufferSize {
        choice::buffer(self.layout.host, *self.config.buffer_size(), buffer)
    }

    fn start(&self, buffer_size: BufferSize, mut loan: Loan) -> Result<cpal::Stream, CardError> {
        let config = cpal::StreamConfig {
            buffer_size,
            ..self.config.config()
        };
        let format = self.config.sample_format();
        let fill: Fill = for_format!(format, fill).ok_or(CardError::Format(format.to_string()))?;
        let (host, channels) = (self.layout.host, usize::from(config.channels).max(1));
        let status = loan.callback.as_ref().ok_or(CardError::Missing)?.status();
        let (mut is_first, mut underruns) = (true, Underruns::default());
        let wants_priority =
            host == Host::Alsa && priority::is_hardware(&describe(&self.device).id);
        let mut has_failed = false;
        let stream = self.device.build_output_stream_raw(
            config,
            format,
            move |data, info| {
                let Some(callback) = loan.callback() else {
                    return;
                };
                // The one chance to reach cpal's thread. It allocates, but before there is sound.
                if mem::take(&mut is_first) && host == Host::Alsa {
                    hide_driver_messages();
                    if wants_priority {
                        priority::set_real_time(true);
                    }
                }
                if host == Host::Wasapi && underruns.is_shown_by(data.len()) {
                    callback.count_dropout();
                }
                let time = info.timestamp();
                callback.note_delay(time.playback.duration_since(time.callback));
                fill(callback, data, channels);
            },
            move |error| match error.kind() {
                ErrorKind::Xrun => status.count_dropout(),
                ErrorKind::RealtimeDenied | ErrorKind::DeviceChanged => {}
                ErrorKind::DeviceNotAvailable if host == Host::Jack => status.mark_gone(),
                // Errors come in floods, and some floods pass: the watchdog judges them. ALSA's come
                // on the thread of the callback, which must not spin with priority.
                _ => {
                    if !mem::replace(&mut has_failed, true) && wants_priority {
                        priority::set_real_time(false);
                    }
                    status.count_error();
                }
            },
            (host == Host::Jack).then_some(PATIENCE),
        )?;
        stream.play()?;
        Ok(stream)
    }
}

impl Card for CpalCard {
    fn layout(&self) -> &Layout {
        &self.layout
    }

    fn play(
        self: Box<Self>,
        buffer: Option<u32>,
        callback: Callback,
    ) -> Result<Box<dyn Playing>, CardError> {
        let (back, returned) = mpsc::sync_channel(1);
        let mut playing = CpalPlaying {
            stream: None,
            size: self.size_for(buffer),
            card: *self,
            status: callback.status(),
            back,
            returned,
        };
        let _ = playing.back.send(callback);
        // Some cards take no fixed size.
        (playing.start(playing.size)).or_else(|_| playing.start(BufferSize::Default))?;
        Ok(Box::new(playing))
    }
}

struct CpalPlaying {
    stream: Option<cpal::Stream>,
    size: BufferSize,
    card: CpalCard,
    status: Arc<Status>,
    back: SyncSender<Callback>,
    returned: Receiver<Callback>,
}

impl CpalPlaying {
    /// Ends any stream, and starts another with the same callback.
    fn start(&mut self, size: BufferSize) -> Result<(), CardError> {
        self.stream = None;
        let loan = Loan {
            callback: self.returned.recv_timeout(PATIENCE).ok(),
            back: self.back.clone(),
        };
        (self.stream, self.size) = (Some(self.card.start(size, loan)?), size);
        Ok(())
    }
}

impl Playing for CpalPlaying {
    fn buffer(&self) -> u32 {
        match (self.size, &self.stream) {
            (BufferSize::Fixed(frames), _) => frames,
            (_, stream) => (stream.as_ref().and_then(|it| it.buffer_size().ok()))
                .unwrap_or(self.status.largest_buffer() as u32),
        }
    }

    fn resize(&mut self, frames: u32) -> bool {
        let (old, new) = (self.size, self.card.size_for(Some(frames)));
        if new == old {
            return false;
        }
        self.status.announce_buffer(frames);
        // If the old size fails too, the card stands still, and the watchdog gives it up.
        self.start(new)
            .inspect_err(|_| drop(self.start(old)))
            .is_ok()
    }
}

/// A callback that goes back to its owner when cpal drops it, so that the music outlasts a stream.
struct Loan {
    callback: Option<Callback>,
    back: SyncSender<Callback>,
}

impl Loan {
    /// A closure that named the field would capture that alone, and leave the loan to be dropped.
    fn callback(&mut self) -> Option<&mut Callback> {
        self.callback.as_mut()
    }
}

impl Drop for Loan {
    fn drop(&mut self) {
        if let Some(callback) = self.callback.take() {
            let _ = self.back.try_send(callback);
        }
    }
}

/// WASAPI reports no underruns. It asks for whatever room its buffer has, and so for all of it at
/// first, and again only when that has run empty.
#[derive(Default)]
struct Underruns {
    whole: usize,
    last: usize,
}

impl Underruns {
    fn is_shown_by(&mut self, asked: usize) -> bool {
        let was_partial = mem::replace(&mut self.last, asked) < self.whole;
        self.whole = self.whole.max(asked);
        was_partial && asked == self.whole
    }
}

type Fill = fn(&mut Callback, &mut cpal::Data, usize);

fn fill<T: SizedSample + FromSample<f32>>(
    callback: &mut Callback,
    data: &mut cpal::Data,
    channels: usize,
) {
    if let Some(data) = data.as_slice_mut::<T>() {
        samples::fill(callback, data, channels);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn on_wasapi_a_call_for_the_whole_buffer_is_an_underrun_unless_all_are() {
        let count = |calls: &[usize]| {
            let mut underruns = Underruns::default();
            calls
                .iter()
                .filter(|&&it| underruns.is_shown_by(it))
                .count()
        };
        assert_eq!(count(&[1056, 480, 960, 480]), 0);
        assert_eq!(count(&[1056, 480, 1056, 480, 1056]), 2);
        assert_eq!(count(&[480, 480, 480]), 0);
    }
}
