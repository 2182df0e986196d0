//! `Env`: its forms, and its methods.

use std::cell::Cell;

use tidal_graph::Pace;
use tidal_pattern::Result;

use super::envelope_lists::level_at;
use crate::call::{Answer, Call};
use crate::machine::Machine;
use crate::value::Value;

/// Any part may be an array of channels, or a signal.
#[derive(Clone, Copy)]
pub(crate) struct Envelope<'a> {
    pub(super) levels: Value<'a>,
    /// Seconds for each segment. These and the curves start again if they are too few.
    pub(super) times: Value<'a>,
    pub(super) curves: Value<'a>,
    pub(super) release_node: Value<'a>,
    pub(super) loop_node: Value<'a>,
    pub(super) offset: Value<'a>,
}

impl<'a> Machine<'a> {
    pub(super) fn envelope(&mut self, envelope: Envelope<'a>) -> Result<Value<'a>> {
        self.make_room::<Envelope>(0)?;
        Ok(Value::Envelope(self.heap.envelopes.alloc(envelope.into())))
    }

    fn shaped(
        &mut self,
        levels: &[Value<'a>],
        times: &[Value<'a>],
        curves: Value<'a>,
    ) -> Result<Envelope<'a>> {
        let times = self.array(times.to_vec())?;
        Ok(Envelope {
            levels: self.array(levels.to_vec())?,
            times: self.array((1..levels.len()).map(|place| times.wrapped_at(place - 1)))?,
            curves: curves.or(Value::Symbol("lin")),
            release_node: Value::Nil,
            loop_node: Value::Nil,
            offset: Value::Int(0),
        })
    }

    pub(super) fn new_envelope(&mut self, call: &Call<'a>) -> Answer<'a> {
        let (zero, one) = (Value::Int(0), Value::Int(1));
        let held_at = |node: usize, envelope| Envelope {
            release_node: Value::count(node),
            ..envelope
        };
        let envelope = match call.name {
            "new" | "circle" => {
                let [levels, times, curves, release_node, loop_node, offset] =
                    call.bind("levels times=1 curve releaseNode loopNode offset=0");
                let levels = if levels.is_nil() {
                    vec![zero, one, zero]
                } else {
                    self.items(levels)?
                };
                let each_time = self.items(times)?;
                let envelope = Envelope {
                    release_node,
                    loop_node,
                    offset,
                    ..self.shaped(&levels, &each_time, curves)?
                };
                let last = levels.len().saturating_sub(1);
                match call.name {
                    "new" => envelope,
                    _ => self.circled(
                        envelope,
                        times.wrapped_at(last),
                        envelope.curves.wrapped_at(last),
                    )?,
                }
            }
            "step" => {
                let [levels, times, release_node, loop_node, offset] =
                    call.bind("levels times=1 releaseNode loopNode offset=0");
                let (mut levels, times) = (self.items(levels)?, self.items(times)?);
                levels.splice(0..0, levels.first().copied());
                Envelope {
                    release_node,
                    loop_node,
                    offset,
                    ..self.shaped(&levels, &times, Value::Symbol("step"))?
                }
            }
            "newClear" => {
                let [segments] = call.bind("numSegments=8");
                self.shaped(&vec![zero; call.size(segments)? + 1], &[one], Value::Nil)?
            }
            "triangle" | "sine" => {
                let [seconds, level] = call.bind("dur=1.0 level=1.0");
                let half = self.binary("*", seconds, Value::Float(0.5))?;
                let curve = if call.name == "sine" { "sine" } else { "lin" };
                self.shaped(&[zero, level, zero], &[half], Value::Symbol(curve))?
            }
            "perc" => {
                let [attack, release, level, curve] =
                    call.bind("attackTime=0.01 releaseTime=1.0 level=1.0 curve=-4.0");
                self.shaped(&[zero, level, zero], &[attack, release], curve)?
            }
            "linen" => {
                let [attack, sustain, release, level, curve] =
                    call.bind("attackTime=0.01 sustainTime=1.0 releaseTime=1.0 level=1.0 curve");
                self.shaped(
                    &[zero, level, level, zero],
                    &[attack, sustain, release],
                    curve,
                )?
            }
            "asr" => {
                let [attack, level, release, curve] =
                    call.bind("attackTime=0.01 sustainLevel=1.0 releaseTime=1.0 curve=-4.0");
                held_at(
                    1,
                    self.shaped(&[zero, level, zero], &[attack, release], curve)?,
                )
            }
            "adsr" | "dadsr" => {
                let delays = usize::from(call.name == "dadsr");
                let [delay] = call.bind("delayTime=0.1");
                let [attack, decay, sustain, release, peak, curve, bias] = (call.without(delays))
                    .bind("attackTime=0.01 decayTime=0.3 sustainLevel=0.5 releaseTime=1.0 peakLevel=1.0 curve=-4.0 bias=0.0");
                let levels = [
                    bias,
                    bias,
                    self.binary("+", peak, bias)?,
                    self.mul_add(peak, sustain, bias)?,
                    bias,
                ];
                let times = [delay, attack, decay, release];
                held_at(
                    2 + delays,
                    self.shaped(&levels[1 - delays..], &times[1 - delays..], curve)?,
                )
            }
            "cutoff" => {
                let [release, level, curve] = call.bind("releaseTime=0.1 level=1.0 curve");
                // Equal ratios never reach 0, so they end at −100 dB.
                let end = if matches!(curve, Value::Symbol("exp" | "exponential")) {
                    1e-5
                } else {
                    0.0
                };
                held_at(
                    0,
                    self.shaped(&[level, Value::Float(end)], &[release], curve)?,
                )
            }
            "pairs" | "xyc" => self.through_points(call)?,
            _ => return Ok(None),
        };
        self.envelope(envelope).map(Some)
    }

    /// From points of a time, a level and perhaps a curve.
    fn through_points(&mut self, call: &Call<'a>) -> Result<Envelope<'a>> {
        let [points, curves] = call.bind(if call.name == "xyc" {
            "xyc curve"
        } else {
            "pairs curve"
        });
        let mut all = Vec::new();
        for (place, point) in self.items(points)?.into_iter().enumerate() {
            let curve = curves.wrapped_at(place).or(Value::Symbol("lin"));
            all.push(match self.items(point)?[..] {
                [time, level] => [time, level, curve],
                [time, level, own, ..] => [time, level, own.or(curve)],
                _ => return Err(call.refuse("arrays of a time and a level", point)),
            });
        }
        if all.iter().all(|point| point[0].number().is_some()) {
            let time = |point: &[Value; 3]| point[0].number().unwrap_or(0.0);
            all.sort_by(|a, b| time(a).total_cmp(&time(b)));
        }
        let times = all
            .windows(2)
            .map(|it| self.binary("-", it[1][0], it[0][0]));
        let times = times.collect::<Result<Vec<_>>>()?;
        let curves = self.array(all.iter().map(|point| point[2]))?;
        Ok(Envelope {
            offset: all.first().map_or(Value::Nil, |point| point[0]),
            ..self.shaped(
                &Vec::from_iter(all.iter().map(|point| point[1])),
                &times,
                curves,
            )?
        })
    }

    /// The same with a new first segment, which starts at `level`.
    fn preceded(
        &mut self,
        old: Envelope<'a>,
        [level, time, curve]: [Value<'a>; 3],
    ) -> Result<Envelope<'a>> {
        let (levels, times) = (self.items(old.levels)?, self.items(old.times)?);
        let curves = (0..times.len()).map(|place| old.curves.wrapped_at(place));
        let curves = self.array([curve].into_iter().chain(curves))?;
        let mut later = |node: Value<'a>| {
            if node.is_nil() {
                Ok(node)
            } else {
                self.binary("+", node, Value::Int(1))
            }
        };
        Ok(Envelope {
            release_node: later(old.release_node)?,
            loop_node: later(old.loop_node)?,
            ..self.shaped(
                &[&[level], &levels[..]].concat(),
                &[&[time], &times[..]].concat(),
                curves,
            )?
        })
    }

    /// It goes from its end back to its start in `seconds`, which the first time round takes none.
    fn circled(
        &mut self,
        old: Envelope<'a>,
        seconds: Value<'a>,
        curve: Value<'a>,
    ) -> Result<Envelope<'a>> {
        let zero = Value::Int(0);
        let is_first_block = self.unit_named("Impulse", Pace::Control, &[zero])?;
        let is_later = self.binary("-", Value::Int(1), is_first_block)?;
        let seconds = self.binary("*", is_later, seconds)?;
        let mut circle = self.preceded(old, [zero, seconds, curve])?;
        if circle.release_node.is_nil() {
            // The server loops on reaching a release node, so there must be a segment after that.
            circle.release_node = self.ask(circle.times, "size", &[])?;
            self.ask(circle.levels, "add", &[zero])?;
            self.ask(circle.times, "add", &[Value::Float(f64::INFINITY)])?;
            self.ask(circle.curves, "add", &[Value::Symbol("lin")])?;
        }
        Ok(Envelope {
            loop_node: zero,
            ..circle
        })
    }

    pub(super) fn envelope_method(
        &mut self,
        cell: &'a Cell<Envelope<'a>>,
        call: &Call<'a>,
    ) -> Answer<'a> {
        let (this, old, first) = (Value::Envelope(cell), cell.get(), call.at(0));
        let mut changed = old;
        if let Some(part) = changed.part(call.name.trim_end_matches('_')) {
            if !call.name.ends_with('_') {
                return Ok(Some(*part));
            }
            *part = first;
            cell.set(changed);
            return Ok(Some(this));
        }
        Ok(Some(match call.name {
            "ar" | "kr" => {
                let [action, gate, time_scale, scale, bias] =
                    call.bind("doneAction gate timeScale levelScale levelBias");
                let pace = if call.name == "ar" {
                    Pace::Audio
                } else {
                    Pace::Control
                };
                self.unit_named(
                    "EnvGen",
                    pace,
                    &[this, gate, scale, bias, time_scale, action],
                )?
            }
            "asArray" => self
                .for_env_gen(old, call)
                .and_then(|list| self.array(list))?,
            "duration" | "totalDuration" => self.ask(old.times, "sum", &[])?,
            "duration_" => {
                let shares = self.ask(old.times, "normalizeSum", &[])?;
                let times = self.binary("*", shares, first)?;
                cell.set(Envelope { times, ..old });
                this
            }
            "delay" => {
                let delayed =
                    self.preceded(old, [old.levels.wrapped_at(0), first, Value::Symbol("lin")])?;
                self.envelope(delayed)?
            }
            "circle" => {
                let [seconds, curve] = call.bind("timeFromLastToFirst=0.0 curve=lin");
                cell.set(self.circled(old, seconds, curve)?);
                this
            }
            "range" | "exprange" | "curverange" => {
                let (name, signature) = match call.name {
                    "range" => ("linlin", "lo=0.0 hi=1.0"),
                    "exprange" => ("linexp", "lo=0.01 hi=1.0"),
                    _ => ("lincurve", "lo=0.0 hi=1.0 curve=-4"),
                };
                let mut ends = Vec::new();
                for end in ["min", "max"] {
                    ends.push(self.ask(old.levels, "reduce", &[Value::Symbol(end)])?);
                }
                ends.extend(call.bound(signature));
                let levels = self.ask(old.levels, name, &ends)?;
                self.envelope(Envelope { levels, ..old })?
            }
            "at" => {
                let time = self.binary("-", first, old.offset)?;
                let plain = self.plain_envelope(old, call)?;
                self.expand(&[time], &mut |it, time| {
                    it.budget.spend(plain.len() / 16)?;
                    Ok(Value::Float(level_at(&plain, call.number(time[0])?)))
                })?
            }
            "asSignal" | "discretize" => {
                let [size] = call.bind(if call.name == "asSignal" {
                    "length=400"
                } else {
                    "n=1024"
                });
                let (size, plain) = (call.size(size)?, self.plain_envelope(old, call)?);
                self.budget.spend(size * plain.len() / 16)?;
                let seconds: f64 = plain.iter().skip(5).step_by(4).sum();
                let time = |place: usize| seconds * place as f64 / (size.max(2) - 1) as f64;
                self.array((0..size).map(|place| Value::Float(level_at(&plain, time(place)))))?
            }
            _ => return Ok(None),
        }))
    }
}

impl<'a> Envelope<'a> {
    fn part(&mut self, name: &str) -> Option<&mut Value<'a>> {
        Some(match name {
            "levels" => &mut self.levels,
            "times" => &mut self.times,
            "curves" => &mut self.curves,
            "releaseNode" => &mut self.release_node,
            "loopNode" => &mut self.loop_node,
            "offset" => &mut self.offset,
            _ => return None,
        })
    }
}
