//! `Signal` and `Wavetable`: tables of sines and polynomials, as arrays of numbers.

use std::f64::consts::TAU;

use tidal_pattern::Result;

use crate::call::{Answer, Call};
use crate::machine::Machine;
use crate::value::{Array, Value};

impl<'a> Machine<'a> {
    pub(super) fn new_table(&mut self, class: &str, call: &Call<'a>) -> Answer<'a> {
        let is_wavetable = class == "Wavetable";
        let table = match call.name {
            "sineFill" => {
                let [size, amplitudes, phases] = call.bind("size amplitudes phases");
                let sines = normalized(self.sines(
                    call.size(size)?,
                    [Value::Nil, amplitudes, phases],
                    call,
                )?);
                if is_wavetable {
                    looped_wavetable(&sines)
                } else {
                    sines
                }
            }
            "chebyFill" => {
                let [size, amplitudes, normalizes, is_centred] =
                    call.bind("size amplitudes normalize=true zeroOffset=false");
                let sums =
                    self.polynomials(call.size(size)?, amplitudes, call.truth(is_centred)?, call)?;
                let sums = if call.truth(normalizes)? {
                    normalized(sums)
                } else {
                    sums
                };
                if is_wavetable { wavetable(&sums) } else { sums }
            }
            "hanningWindow" => {
                let size = call.size(call.at(0))?;
                let each = |place: usize| 0.5 - 0.5 * (TAU * place as f64 / size as f64).cos();
                (0..size).map(each).collect()
            }
            _ => return self.new_array(Value::Float(0.0), call),
        };
        self.array(table.into_iter().map(Value::Float)).map(Some)
    }

    pub(super) fn table_method(&mut self, array: Array<'a>, call: &Call<'a>) -> Answer<'a> {
        let (this, size) = (Value::Array(array), array.borrow().len());
        let table = match call.name {
            "asWavetable" => looped_wavetable(&self.numbers(this, call)?),
            "asWavetableNoWrap" => wavetable(&self.numbers(this, call)?),
            "waveFill" => {
                let [function, start, end] = call.bind("function start=0.0 end=1.0");
                let (start, end) = (call.number(start)?, call.number(end)?);
                let items = self.items(this)?;
                let each = |(place, old)| {
                    let x = Value::Float(start + (end - start) * place as f64 / size as f64);
                    self.value(function, &[x, old, Value::count(place)])
                };
                let filled = items.into_iter().enumerate().map(each);
                array.replace(filled.collect::<Result<_>>()?);
                return Ok(Some(this));
            }
            _ => return Ok(None),
        };
        self.array(table.into_iter().map(Value::Float)).map(Some)
    }

    /// One period of a sum of sines. With no frequencies, they are the harmonics.
    pub(super) fn sines(
        &mut self,
        size: usize,
        specs: [Value<'a>; 3],
        call: &Call<'a>,
    ) -> Result<Vec<f64>> {
        let [frequencies, amplitudes, phases] = specs.map(|it| self.numbers(it, call));
        let (frequencies, phases, mut sums) = (frequencies?, phases?, vec![0.0; size]);
        for (partial, amplitude) in amplitudes?.into_iter().enumerate() {
            self.budget.spend(1 + size / 4)?;
            let frequency = frequencies
                .get(partial)
                .copied()
                .unwrap_or(partial as f64 + 1.0);
            let phase = phases.get(partial).copied().unwrap_or(0.0);
            for (place, sum) in sums.iter_mut().enumerate() {
                *sum += amplitude * (TAU * frequency * place as f64 / size as f64 + phase).sin();
            }
        }
        Ok(sums)
    }

    /// A sum of Chebyshev's polynomials from −1 to 1. If it `is_centred`, it is 0 at 0.
    pub(super) fn polynomials(
        &mut self,
        size: usize,
        amplitudes: Value<'a>,
        is_centred: bool,
        call: &Call<'a>,
    ) -> Result<Vec<f64>> {
        let mut sums = vec![0.0; size];
        for (order, amplitude) in (1..).zip(self.numbers(amplitudes, call)?) {
            self.budget.spend(1 + size / 2)?;
            let at = |x: f64| amplitude * (f64::from(order) * x.acos()).cos();
            let offset = if is_centred { at(0.0) } else { 0.0 };
            for (place, sum) in sums.iter_mut().enumerate() {
                *sum += at(2.0 * place as f64 / (size.max(2) - 1) as f64 - 1.0) - offset;
            }
        }
        Ok(sums)
    }
}

/// With a peak of 1, unless it is silent.
pub(super) fn normalized(table: Vec<f64>) -> Vec<f64> {
    let peak = table.iter().fold(0.0, |peak, it| it.abs().max(peak));
    table
        .iter()
        .map(|it| if peak > 0.0 { it / peak } else { 0.0 })
        .collect()
}

/// The server's form, which has two numbers for the line from each value to the next.
pub(super) fn wavetable(table: &[f64]) -> Vec<f64> {
    let lines = table
        .windows(2)
        .map(|it| [2.0 * it[0] - it[1], it[1] - it[0]]);
    lines.flatten().collect()
}

/// The same, with a line from the last value back to the first.
pub(super) fn looped_wavetable(table: &[f64]) -> Vec<f64> {
    wavetable(&Vec::from_iter(table.iter().chain(table.first()).copied()))
}
