//! `superpiano`: a key's tone, played like a sample through a damper, a muffler and a widener.
//!
//! The laws by which velocity and length shape it are those of Paul Kellett's mda Piano, which
//! SuperDirt plays.
//!
//! The closure that `patch` makes runs in the audio callback, so it must not allocate, free, lock or
//! wait.

mod tones;

use super::control::Derived;
use super::{Note, Patch};
use crate::unit::{Contour, Line, STEP, StepFilter, semitones};
use tones::Tone;

pub(super) const CONTROLS: &[&str] = &["velocity", "detune", "muffle", "stereo"];

/// Seconds by which the sound that widens the sides is late.
const WIDENER_SECONDS: f32 = 127.0 / 48e3;

/// How a note is played, which busses can change.
struct Touch {
    /// Frames of the tone for each frame.
    speed: f32,
    level: f32,
    /// The share of its input that the muffler passes at once.
    through: f32,
    /// How much of the late sound, and of the direct one, goes to the right and not the left.
    widening: f32,
    lean: f32,
}

pub(super) fn patch(note: &mut Note) -> Patch {
    // It keeps the pitch that it starts at, and the tone of its own event.
    let key = (note.key() + 12.0 * note.speed.max(1e-4).log2()).clamp(0.0, 140.0);
    let [velocity, detune, muffle, stereo] = [
        ("velocity", 1.0),
        ("detune", 0.1),
        ("muffle", 1.0),
        ("stereo", 0.2),
    ]
    .map(|(name, default)| note.control(name, default));
    let blow = |velocity: f32| (100.0 * velocity.clamp(0.0, 2.0)).floor();
    // A harder blow takes the tone of a lower key, which is brighter when it is played faster.
    let hardness = (9.6 * velocity.given().clamp(0.0, 2.0) - 6.0).trunc()
        + (0.096 * (blow(velocity.given()) - 40.0)).max(0.0).trunc();
    let (tone, rate) = (Tone::of(key.round() - hardness), note.rate);
    let mut touch = Derived::new(move |now| {
        let (blow, stereo) = (blow(velocity.at(now)), stereo.at(now).clamp(-1.0, 1.0));
        let stretch = 4.34e-4 * (detune.at(now) - 0.5) * (key - 60.0).max(0.0).powi(2);
        let openness = 50.0 + 102.4 * muffle.at(now).powi(2) + 3.2 * (blow - 64.0);
        let widening = 2.0 * stereo * stereo;
        Touch {
            speed: semitones(key + stretch.clamp(-12.0, 12.0) - tone.key) * tones::RATE / rate,
            level: 0.62 * (0.0078 * blow).powf(2.6) * (1.5 - 0.395 * widening),
            through: (openness.clamp(55.0 + 0.25 * key, 210.0).powi(2) / rate).min(1.0),
            widening,
            lean: (0.04 * stereo).clamp(-0.03, 0.03) * (key.clamp(12.0, 108.0) - 60.0),
        }
    });

    let held = 0.1 * note.seconds;
    let held = (2.0 * held).max(0.25 + 1.5 * held);
    let loss = (0.033 * key.clamp(44.0, 108.0) - 0.6 - held).exp() / rate;
    let kept = (-loss * STEP as f32).exp();

    let late = ((WIDENER_SECONDS * rate) as usize).max(1);
    let mut widener = Line::reaching((late + STEP) as f32);
    let (mut head, mut muffler) = (tone.play(), StepFilter::<2>::default());
    let (mut ringing, mut level) = (1.0, None);
    Patch::stereo(
        Contour::flat(0.002, 0.002, 3.0),
        #[inline(always)]
        move |now, [left, right]| {
            let &Touch {
                speed,
                through,
                widening,
                lean,
                level: struck,
            } = touch.at(now);
            if now.has_moved || level.is_none() {
                muffler.tune(|[last, muffled, ..], x| {
                    (*last, *muffled) = (x, (x + *last) * through + *muffled * (1.0 - through));
                    *muffled
                });
            }
            let (mut sound, mut echo) = ([0.0; STEP], [0.0; STEP]);
            head.read(speed * now.retuning, &mut sound);
            let before = level.unwrap_or(struck);
            ringing *= kept;
            let slope = (*level.insert(struck * ringing) - before) / STEP as f32;
            for (i, x) in sound.iter_mut().enumerate() {
                *x *= before + slope * i as i32 as f32;
            }
            muffler.filter(&mut sound);
            widener.write_all(&sound);
            widener.read_all(late + STEP, &mut echo);
            for i in 0..STEP {
                let side = lean * sound[i] - widening * echo[i];
                (left[i], right[i]) = (sound[i] - side, sound[i] + side);
            }
        },
    )
}
