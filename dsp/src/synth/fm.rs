//! `superfm`: six sine operators, any of which can bend the phase of any other.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

use std::array::from_fn;
use std::f32::consts::TAU;

use wide::f32x8;

use super::control::{Control, Derived};
use super::player::Moment;
use super::{Note, Patch};
use crate::unit::{Contour, STEP, fallen, sines, wrap, zigzag};

pub(super) const CONTROLS: &[&str] = &[
    "voice",
    "feedback",
    "lfofreq",
    "lfodepth",
    "amp#",
    "ratio#",
    "detune#",
    "mod##",
    "eglevel#%",
    "egrate#%",
];

const OPERATORS: usize = 6;

/// Hertz by which the operators are apart unless told otherwise, so that they drift a little.
const DETUNES: [f32; OPERATORS] = [0.0, 0.06, -0.04, 0.02, -0.08, 0.04];

/// `voice` 1 to 5 are three pairs. For each: the carrier's ratio, the modulator's, and the radians.
const PRESETS: [[(f32, f32, f32); 3]; 5] = [
    [(1.0, 1.0, 1.8), (1.0, 14.0, 0.5), (2.0, 1.0, 0.8)], // electric piano
    [(1.0, 3.5, 2.5), (2.0, 5.19, 1.6), (0.5, 1.41, 1.0)], // bell
    [(0.5, 0.5, 3.5), (0.5, 1.5, 1.5), (1.0, 0.5, 2.0)],  // bass
    [(1.0, 1.0, 4.5), (1.003, 1.003, 3.5), (2.0, 1.0, 2.0)], // brass
    [(1.0, 2.0, 2.5), (3.0, 2.0, 1.5), (1.0, 4.0, 1.2)],  // reed
];

struct Operator {
    ratio: f32,
    detune_hz: f32,
    amp: f32,
    contour: Contour,
    /// Radians by which each operator at full level bends this one.
    bent_by: [f32; OPERATORS],
}

/// The controls of one operator.
struct Controls {
    ratio: Control,
    detune: Control,
    amp: Control,
    /// The rate and the level of each.
    stages: [(Control, Control); 4],
    bent_by: [Control; OPERATORS],
}

impl Controls {
    fn new(note: &mut Note, i: usize) -> Self {
        let mut own = |name: &str, j: Option<usize>, default| {
            let digits = [Some(i), j]
                .into_iter()
                .flatten()
                .map(|it| char::from(b'1' + it as u8));
            note.control(&String::from_iter(name.chars().chain(digits)), default)
        };
        Self {
            ratio: own("ratio", None, 1.0),
            detune: own("detune", None, DETUNES[i]),
            amp: own("amp", None, 1.0),
            stages: from_fn(|stage| {
                let pace = own("egrate", Some(stage), [10.0, 0.3, 0.1, 0.1][stage]);
                (pace, own("eglevel", Some(stage), 1.0))
            }),
            bent_by: from_fn(|j| own("mod", Some(j), 0.0)),
        }
    }
}

impl Operator {
    fn from_controls(own: &Controls, i: usize, feedback: f32, now: &Moment) -> Self {
        let mut points = [(0.0, 0.0); 5];
        for (stage, (pace, level)) in own.stages.into_iter().enumerate() {
            let time = (0.1 / pace.at(now).max(1e-6)).max(0.001);
            points[stage + 1] = (points[stage].0 + time, level.at(now));
        }
        let mut bent_by = own.bent_by.map(|radians| radians.at(now));
        bent_by[i] *= feedback;
        Self {
            ratio: own.ratio.at(now),
            detune_hz: own.detune.at(now),
            amp: own.amp.at(now),
            contour: Contour::new(&points, 0.0),
            bent_by,
        }
    }

    /// Even operators are carriers, each bent by the next. `amp` and `feedback` still apply.
    fn from_preset(pairs: &[(f32, f32, f32); 3], i: usize, feedback: f32, amp: f32) -> Self {
        let (carrier, modulator, radians) = pairs[i / 2];
        let mut bent_by = [0.0; OPERATORS];
        let (ratio, amp, left) = if i.is_multiple_of(2) {
            bent_by[i + 1] = radians;
            (carrier, 2.0 * amp, 0.4)
        } else {
            bent_by[i] = feedback;
            (modulator, 0.0, 0.2)
        };
        Self {
            ratio,
            detune_hz: 8.0 * DETUNES[i],
            amp,
            contour: Contour::new(&[(0.0, 0.0), (0.01, 1.0), (1.0, left)], 3.0),
            bent_by,
        }
    }
}

/// One value for each operator, side by side.
fn lanes(value: impl Fn(usize) -> f32) -> f32x8 {
    from_fn(|i| if i < OPERATORS { value(i) } else { 0.0 }).into()
}

pub(super) fn patch(note: &mut Note) -> Patch {
    let (voice, feedback) = (note.control("voice", 0.0), note.control("feedback", 0.0));
    let controls: [Controls; OPERATORS] = from_fn(|i| Controls::new(note, i));
    let mut operators = Derived::new(move |now| -> [Operator; OPERATORS] {
        let (voice, feedback) = (voice.at(now).round().clamp(0.0, 5.0), feedback.at(now));
        from_fn(|i| match voice as usize {
            0 => Operator::from_controls(&controls[i], i, feedback, now),
            voice => {
                Operator::from_preset(&PRESETS[voice - 1], i, feedback, controls[i].amp.at(now))
            }
        })
    });
    let (lfo_hz, lfo_depth) = (note.control("lfofreq", 1.0), note.control("lfodepth", 0.0));
    let (rate, gain, mut lfo) = (note.rate, fallen(15.0), 0.25);
    let [mut phases, mut levels, mut latest, mut earlier] = [f32x8::ZERO; 4];
    Patch::mono(
        Contour::flat(0.01, 0.01, 3.0),
        #[inline(always)]
        move |now, out| {
            let operators = operators.at(now);
            let amps = lanes(|i| operators[i].amp) * gain;
            lfo = wrap(lfo + lfo_hz.at(now) * STEP as f32 / rate);
            let pitch = now.pitch * (1.0 + lfo_depth.at(now) * (2.0 * zigzag(lfo) - 1.0));
            let tuning = operators
                .each_ref()
                .map(|op| (op.ratio * pitch + op.detune_hz / rate).clamp(-0.5, 0.5));
            let room = tuning.map(|frequency| 0.5 - frequency.abs());
            let targets =
                lanes(|i| operators[i].contour.at(now.progress) * (25.0 * room[i]).min(1.0));
            // Sidebands reach as far as the index times the modulator, so the index stops where they would alias.
            let bends: [f32x8; OPERATORS] = from_fn(|by| {
                lanes(|i| {
                    let most = (room[i] / tuning[by].abs().max(1e-6) - 1.0).max(0.0);
                    operators[i].bent_by[by].clamp(-most, most) / TAU
                })
            });
            let (frequencies, slopes) = (lanes(|i| tuning[i]), (targets - levels) / STEP as f32);
            out.fill_with(|| {
                // The mean of two frames keeps a loop of operators from ringing at half the sample rate.
                let outputs = ((latest + earlier) * 0.5).to_array();
                let bent = bends
                    .iter()
                    .zip(outputs)
                    .fold(phases, |sum, (&bend, x)| sum + bend * x);
                (earlier, latest) = (latest, sines(bent) * levels);
                phases += frequencies;
                levels += slopes;
                (latest * amps).reduce_add()
            });
            phases = phases.to_array().map(wrap).into();
        },
    )
}
