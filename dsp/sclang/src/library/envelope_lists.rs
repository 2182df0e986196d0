//! The flat lists that the server takes for an envelope, and the levels that those stand for.

use std::f64::consts::{FRAC_PI_2, PI};

use tidal_pattern::Result;

use super::Envelope;
use crate::call::Call;
use crate::machine::Machine;
use crate::value::Value;

/// What the server takes for no node.
const NO_NODE: i32 = -99;
/// The shape of a segment whose curve is a number.
const CURVED: i32 = 5;

/// The level that it ends at, its seconds, its shape and its curve.
type Segment<'a> = [Value<'a>; 4];

impl<'a> Machine<'a> {
    fn segments(&mut self, envelope: Envelope<'a>, call: &Call<'a>) -> Result<Vec<Segment<'a>>> {
        let mut segments = Vec::new();
        for (place, level) in self.items(envelope.levels)?.into_iter().skip(1).enumerate() {
            let curve = [envelope.curves.wrapped_at(place)];
            let shape = self.expand(&curve, &mut |_, curve| match curve[0] {
                Value::Symbol(name) | Value::Text(name) => (shape_named(name).map(Value::Int))
                    .ok_or_else(|| {
                        call.refuse(
                            "a number or a shape such as \\lin, \\exp or \\sin as a curve",
                            curve[0],
                        )
                    }),
                _ => Ok(Value::Int(CURVED)),
            })?;
            let curve = self.expand(&curve, &mut |_, curve| {
                Ok(curve[0].text().map_or(curve[0], |_| Value::Int(0)))
            })?;
            segments.push([level, envelope.times.wrapped_at(place), shape, curve]);
        }
        Ok(segments)
    }

    /// The first level, the number of segments, the release node, the loop node, and each segment.
    pub(super) fn for_env_gen(
        &mut self,
        envelope: Envelope<'a>,
        call: &Call<'a>,
    ) -> Result<Vec<Value<'a>>> {
        let segments = self.segments(envelope, call)?;
        let [release, again] =
            [envelope.release_node, envelope.loop_node].map(|node| node.or(Value::Int(NO_NODE)));
        let head = [
            envelope.levels.wrapped_at(0),
            Value::count(segments.len()),
            release,
            again,
        ];
        Ok([head].into_iter().chain(segments).flatten().collect())
    }

    /// The offset, the first level, the number of segments, the duration, and each segment with its level last.
    pub(super) fn for_i_env_gen(
        &mut self,
        envelope: Envelope<'a>,
        call: &Call<'a>,
    ) -> Result<Vec<Value<'a>>> {
        let segments = self.segments(envelope, call)?;
        let seconds = self.ask(envelope.times, "sum", &[])?;
        let head = [
            envelope.offset.or(Value::Int(0)),
            envelope.levels.wrapped_at(0),
            Value::count(segments.len()),
            seconds,
        ];
        let segments = segments
            .into_iter()
            .map(|[level, time, shape, curve]| [time, shape, curve, level]);
        Ok([head].into_iter().chain(segments).flatten().collect())
    }

    pub(super) fn plain_envelope(
        &mut self,
        envelope: Envelope<'a>,
        call: &Call<'a>,
    ) -> Result<Vec<f64>> {
        self.for_env_gen(envelope, call)?
            .into_iter()
            .map(|it| call.number(it))
            .collect()
    }
}

fn shape_named(name: &str) -> Option<i32> {
    Some(match name {
        "step" => 0,
        "lin" | "linear" => 1,
        "exp" | "exponential" => 2,
        "sin" | "sine" => 3,
        "wel" | "welch" => 4,
        "sqr" | "squared" => 6,
        "cub" | "cubed" => 7,
        "hold" => 8,
        _ => return None,
    })
}

/// `list` is as `EnvGen` takes it.
pub(super) fn level_at(list: &[f64], time: f64) -> f64 {
    let (mut start, mut time) = (list[0], time.max(0.0));
    for &[end, seconds, shape, curve] in list[4..].as_chunks().0 {
        if time >= seconds {
            (start, time) = (end, time - seconds);
            continue;
        }
        let share = time / seconds;
        let line = |start: f64, end: f64, share: f64| start + (end - start) * share;
        return match shape as i32 {
            0 => end,
            2 => start * (end / start).powf(share),
            3 => line(start, end, 0.5 - 0.5 * (PI * share).cos()),
            4 if start < end => line(start, end, (FRAC_PI_2 * share).sin()),
            4 => line(end, start, (FRAC_PI_2 * share).cos()),
            CURVED if curve.abs() > 1e-4 => {
                line(start, end, (share * curve).exp_m1() / curve.exp_m1())
            }
            6 => line(start.sqrt(), end.sqrt(), share).powi(2),
            7 => line(start.cbrt(), end.cbrt(), share).powi(3),
            8 => start,
            _ => line(start, end, share),
        };
    }
    start
}
