//! `Buffer`, which all notes share, and `LocalBuf`, which each has to itself.

use std::sync::Arc;

use tidal_graph::{Buffer, Pace};
use tidal_pattern::error::{LimitError, SclangError};
use tidal_pattern::{Error, Result};

use super::paths::{DISK_STEPS, unreadable};
use super::tables::{looped_wavetable, normalized, wavetable};
use crate::builder::{explain, find};
use crate::call::{Answer, Call};
use crate::limits::{MAX_BUFFER_MEGABYTES, MAX_BUFFERS, check_size};
use crate::machine::Machine;
use crate::value::{Handle, Value};

/// How many values are copied or cleared in the time of a step.
const VALUES_A_STEP: usize = 32;

impl<'a> Machine<'a> {
    pub(super) fn new_buffer(&mut self, call: &Call<'a>) -> Answer<'a> {
        let (buffer, action) = match call.name {
            "alloc" => {
                let [_, frames, channels, action] =
                    call.bind("server numFrames numChannels=1 completionMessage");
                (self.silent_buffer(frames, channels, call)?, action)
            }
            "allocConsecutive" => {
                let [count, _, frames, channels, action] =
                    call.bind("numBufs=1 server numFrames numChannels=1 completionMessage");
                let buffers = self.array_of(0..call.size(count)?, |it, _| {
                    it.silent_buffer(frames, channels, call)
                })?;
                return self.ask(buffers, "do", &[action]).map(Some);
            }
            "loadCollection" | "sendCollection" => {
                let [_, values, channels] = call.bind("server collection numChannels=1");
                let values = self.numbers(values, call)?;
                self.check_room(values.len())?;
                let buffer = Buffer::new(
                    call.size(channels)?,
                    None,
                    values.iter().map(|&it| it as f32),
                );
                let [action] = call
                    .without(if call.name == "loadCollection" { 3 } else { 4 })
                    .bind("action");
                (self.keep_buffer(buffer), action)
            }
            "read" | "readChannel" => {
                let [action] = call
                    .without(if call.name == "read" { 4 } else { 5 })
                    .bind("action");
                // Whatever uses the buffer is to tell why it is missing.
                let buffer = self.read_buffer(call).or_else(|error| {
                    self.report(&error);
                    self.inert(error)
                })?;
                (buffer, action)
            }
            _ => return Ok(None),
        };
        if call.keyword("bufnum").is_some() {
            self.pass_over("buffers are numbered in the order in which they are made");
        }
        self.value(action, &[buffer]).map(|_| Some(buffer))
    }

    /// Fails unless there is room for one more buffer, of so many values.
    fn check_room(&mut self, values: usize) -> Result {
        self.budget.spend(self.buffers.len() / 16)?;
        let held: usize = self.buffers.iter().map(|it| it.size()).sum();
        if self.buffers.len() >= MAX_BUFFERS {
            Err(Error::of(SclangError::TooManyBuffers {
                limit: MAX_BUFFERS,
            }))
        } else if held.saturating_add(values) > (MAX_BUFFER_MEGABYTES << 20) / size_of::<f32>() {
            let megabytes = MAX_BUFFER_MEGABYTES;
            Err(Error::of(LimitError::TooMuchMemory { megabytes }))
        } else {
            Ok(())
        }
    }

    fn keep_buffer(&mut self, buffer: Buffer) -> Value<'a> {
        self.buffers.push(Arc::new(buffer));
        Value::Handle(Handle::Buffer(self.buffers.len() - 1))
    }

    fn silent_buffer(
        &mut self,
        frames: Value<'a>,
        channels: Value<'a>,
        call: &Call<'a>,
    ) -> Result<Value<'a>> {
        let channels = call.size(channels)?.max(1);
        let size = (call.number(frames)? as usize).saturating_mul(channels);
        self.check_room(size)?;
        Ok(self.keep_buffer(Buffer::new(channels, None, std::iter::repeat_n(0.0, size))))
    }

    fn read_buffer(&mut self, call: &Call<'a>) -> Result<Value<'a>> {
        let [_, path, start, count, channels] =
            call.bind("server path startFrame=0 numFrames=-1 channels");
        let path = call.text(path)?;
        self.check_room(0)?;
        self.budget.spend(DISK_STEPS)?;
        let whole = self
            .files
            .sound(self.this_file(), path)
            .map_err(|reason| unreadable(path, reason))?;
        self.budget.spend(whole.size() / VALUES_A_STEP)?;
        let channels = match channels {
            Value::Array(_) | Value::Int(_) => self
                .numbers(channels, call)?
                .iter()
                .map(|&it| it as usize % whole.channels)
                .collect(),
            _ => Vec::from_iter(0..whole.channels),
        };
        // A count of −1 is all of them.
        let frames =
            (call.number(start)? as usize..whole.frames()).take(call.whole(count)? as usize);
        self.check_room(frames.len().saturating_mul(channels.len()))?;
        let places = frames.flat_map(|frame| channels.iter().map(move |channel| (frame, channel)));
        let values = places.map(|(frame, channel)| whole.get(frame * whole.channels + channel));
        Ok(self.keep_buffer(Buffer::new(channels.len(), whole.rate, values)))
    }

    pub(super) fn buffer_method(&mut self, number: usize, call: &Call<'a>) -> Answer<'a> {
        let buffer = self.buffers[number].clone();
        let rate = buffer.rate.unwrap_or(self.sample_rate());
        // The server is sent a message at once, so making one comes to the same.
        let (start, values) = match call.name.trim_end_matches("Msg") {
            "bufnum" => return Ok(Some(Value::count(number))),
            "numFrames" => return Ok(Some(Value::count(buffer.frames()))),
            "numChannels" => return Ok(Some(Value::count(buffer.channels))),
            "sampleRate" => return Ok(Some(Value::Float(rate))),
            "duration" => return Ok(Some(Value::Float(buffer.frames() as f64 / rate))),
            "set" | "setn" => (
                call.number(call.at(0))? as usize,
                self.numbers(call.at(1), call)?,
            ),
            "loadCollection" | "sendCollection" => {
                let [values, frame] = call.bind("collection startFrame=0");
                (
                    (call.number(frame)? as usize).saturating_mul(buffer.channels),
                    self.numbers(values, call)?,
                )
            }
            "zero" | "normalize" => {
                self.budget.spend(buffer.size() / VALUES_A_STEP)?;
                let ([wanted], places) = (call.bind("newmax=1"), 0..buffer.size());
                let peak = places
                    .clone()
                    .fold(f32::MIN_POSITIVE, |peak, it| buffer.get(it).abs().max(peak));
                let wanted = if call.name.starts_with("zero") {
                    0.0
                } else {
                    call.number(wanted)? as f32
                };
                places.for_each(|place| buffer.set(place, buffer.get(place) / peak * wanted));
                (0, Vec::new())
            }
            name @ ("sine1" | "sine2" | "sine3" | "cheby") => {
                (0, self.generated(name, check_size(buffer.size())?, call)?)
            }
            _ => return Ok(None),
        };
        for (place, value) in (start..buffer.size()).zip(values) {
            buffer.set(place, value as f32);
        }
        Ok(Some(Value::Handle(Handle::Buffer(number))))
    }

    /// What the server would fill `size` values with.
    fn generated(&mut self, name: &str, size: usize, call: &Call<'a>) -> Result<Vec<f64>> {
        let ([amplitudes], [frequencies, levels, phases]) =
            (call.bind("amps"), call.bind("freqs amps phases"));
        let (specs, count) = match name {
            "sine2" => ([frequencies, levels, Value::Nil], 2),
            "sine3" => ([frequencies, levels, phases], 3),
            _ => ([Value::Nil, amplitudes, Value::Nil], 1),
        };
        let [normalizes, is_wavetable] =
            call.without(count).bind("normalize=true asWavetable=true");
        let is_wavetable = call.truth(is_wavetable)?;
        self.budget.spend(size / 4)?;
        let size = if is_wavetable { size / 2 } else { size };
        let table = match name {
            "cheby" => self.polynomials(size + 1, amplitudes, true, call)?,
            _ => self.sines(size, specs, call)?,
        };
        let table = if call.truth(normalizes)? {
            normalized(table)
        } else {
            table
        };
        Ok(match name {
            _ if !is_wavetable => table,
            "cheby" => wavetable(&table),
            _ => looped_wavetable(&table),
        })
    }

    pub(super) fn new_local_buffer(&mut self, method: &str, call: &Call<'a>) -> Result<Value<'a>> {
        if method == "newFrom" {
            let rows = self.items(call.at(0))?;
            let values = self.flat(call.at(0), usize::MAX)?;
            let has_channels = values.len() > rows.len();
            // As in sclang, each inner array is a channel.
            let channels = if has_channels { rows.len() } else { 1 };
            let size = [values.len() / channels, channels].map(Value::count);
            let buffer = self.new_local_buffer("new", &Call::new(call.name, &size))?;
            let frames = self.flop(&rows).and_then(|frames| self.array(frames))?;
            let values = self.ask(frames, "flat", &[])?;
            return self.ask(buffer, "set", &[values]);
        }
        self.expand(
            &call.bind::<2>("numFrames=1 numChannels=1"),
            &mut |it, size| {
                let (frames, channels) = (call.signal(size[0])?, call.signal(size[1])?);
                let buffer = it
                    .builder(call.name)?
                    .patch
                    .buffer(&frames, &channels)
                    .map_err(explain)?;
                it.signal(buffer)
            },
        )
    }

    /// The methods of a signal that is the number of such a buffer.
    pub(super) fn local_buffer_method(&mut self, this: Value<'a>, call: &Call<'a>) -> Answer<'a> {
        let Some([frames, channels]) = call.signal(this)?.buffer_size() else {
            return Ok(None);
        };
        Ok(Some(match call.name {
            "numFrames" => self.number_or_signal(frames)?,
            "numChannels" => self.number_or_signal(channels)?,
            "set" => {
                let [values, offset] = call.bind("values offset=0");
                let (ugen, mut set) = (find("SetBuf")?, Call::new("SetBuf", &[this]));
                set.keywords = vec![("values", values), ("offset", offset)];
                self.unit(ugen, Pace::Initial, &set).map(|_| this)?
            }
            _ => return Ok(None),
        }))
    }
}
