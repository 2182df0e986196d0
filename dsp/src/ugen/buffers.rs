//! The nodes of SuperCollider's units for buffers and grains.
//!
//! This code runs in the audio callback, so it must not allocate, free, lock or wait. Only its
//! constructors run elsewhere, and they may.

mod delay;
mod grains;
mod play;
mod reading;
mod record;
mod tables;

use tidal_graph::ugens::buffers::Class;

use super::closure::Start;
use super::numbers::Between;
use super::wide::Wide;
use super::{Made, Setup, Ugen};
use delay::{Delay, Echo};
use grains::{Grains, Kind};
pub(super) use reading::frame_at;
use tables::{index, on_buffer, oscillator, wavetable};

pub(super) fn make(class: Class, setup: &mut Setup) -> Made {
    let delay = |echo, between| Delay::new(echo, between, setup).node();
    let engine_rate = setup.rate * 64.0 / setup.block as f64;
    match class {
        Class::SetBuf => {
            let [number, offset] = setup.ports.from(0);
            if let Some(buffer) = setup.buffers.get(number) {
                for (place, port) in
                    (offset as usize..buffer.size()).zip(2..setup.used.inputs.len())
                {
                    buffer.set(place, setup.ports.get(port));
                }
            }
            Start::Shown.with(move |[]| number)
        }
        Class::BufSamples => on_buffer(setup, |buffer, []| buffer.size() as f32),
        Class::BufChannels => on_buffer(setup, |buffer, []| buffer.channels as f32),
        Class::BufSampleRate => on_buffer(setup, move |buffer, []| {
            buffer.rate.unwrap_or(engine_rate) as f32
        }),
        Class::PlayBuf => play::PlayBuf::new(setup).wide_node(setup),
        Class::BufRd => play::BufRd::new(setup).wide_node(setup),
        Class::BufWr => record::BufWr::new(setup).wide_node(setup),
        Class::RecordBuf => record::RecordBuf::new(setup).wide_node(setup),
        Class::Index => on_buffer(setup, |buffer, [place]| index(buffer, place)),
        Class::IndexL => on_buffer(setup, |buffer, [place]| {
            let (low, high) = (index(buffer, place), index(buffer, place.max(0.0) + 1.0));
            low + (high - low) * (place - place.floor())
        }),
        Class::WrapIndex => on_buffer(setup, |buffer, [place]| {
            index(buffer, place.floor().rem_euclid(buffer.size() as f32))
        }),
        Class::DegreeToKey => on_buffer(setup, |buffer, [degree, octave]| {
            let (degree, size) = (degree.floor(), buffer.size().max(1) as f32);
            index(buffer, degree.rem_euclid(size)) + octave * degree.div_euclid(size)
        }),
        Class::Shaper => on_buffer(setup, |buffer, [x]| wavetable(buffer, 0.5 + 0.5 * x)),
        Class::Osc => {
            let mut next = oscillator(setup);
            on_buffer(setup, move |buffer, [hz, radians]| {
                wavetable(buffer, next(hz, radians))
            })
        }
        Class::VOsc => tables::between_tables(setup),
        Class::DelTapWr => delay::tap_writer(setup),
        Class::DelTapRd => delay::tap_reader(setup),
        Class::BufDelayN => delay(Echo::None, Between::Steps),
        Class::BufDelayL => delay(Echo::None, Between::Lines),
        Class::BufDelayC => delay(Echo::None, Between::Curves),
        Class::BufCombN => delay(Echo::Comb, Between::Steps),
        Class::BufCombL => delay(Echo::Comb, Between::Lines),
        Class::BufCombC => delay(Echo::Comb, Between::Curves),
        Class::BufAllpassN => delay(Echo::Allpass, Between::Steps),
        Class::BufAllpassL => delay(Echo::Allpass, Between::Lines),
        Class::BufAllpassC => delay(Echo::Allpass, Between::Curves),
        Class::GrainIn => Grains::new(Kind::Input, setup).wide_node(setup),
        Class::GrainSin => Grains::new(Kind::Sine, setup).wide_node(setup),
        Class::GrainFM => Grains::new(Kind::Modulated, setup).wide_node(setup),
        Class::GrainBuf => Grains::new(Kind::Buffer, setup).wide_node(setup),
        Class::TGrains => Grains::new(Kind::Centred, setup).wide_node(setup),
    }
}
