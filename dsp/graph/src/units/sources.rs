//! Noises, the plucked string, and samples.

use super::note::SAMPLE_RATE;
use crate::kind::Input;
use crate::math::Operator;

const SPEED: Input = Input::within(-1000.0, 1000.0);

units! {
    /// White noise, from -1 to 1.
    NOISE "noise" () { Noise costs 50 }
    "S.noise * S.perc 0.001 0.1";

    /// Pink noise, which has the same power in every octave.
    PINK "pink" () { Pink costs 200 }
    "S.pink";

    /// Brown noise, which falls by 6 dB with every octave.
    BROWN "brown" () { Brown costs 200 }
    "S.brown";

    /// Single frames of 1 at random times, `density` a second on average.
    DUST "dust" (density: Input::ANY)
    { = (density / SAMPLE_RATE.on(&[]) * 2.0 - 1.0).combine(Operator::Above, NOISE.on(&[])) }
    "S.resonate (4 * S.freq) 0.05 (S.dust 40)";

    /// A `channel` of the audio input, counted from 0. It is silent without `--input`.
    INPUT "input" (channel: Input::FIXED) { = channel.audio_input() }
    "S.saw S.freq * (0.5 + S.input 0)";

    /// A plucked string of `freq` hertz that falls by 60 dB in `time` seconds. More `damping`, from 0
    /// to 1, takes its overtones away sooner.
    PLUCK "pluck" (
        freq: Input::within(10.0, 20_000.0).fixed(),
        time: Input::within(0.001, 1000.0).fixed(),
        damping: Input::SHARE.fixed()
    ) { Pluck costs 300 }
    "S.pluck S.freq 2 0.5";

    /// Plays sample `n` of a bank once, in stereo. At a negative `speed` it plays from its end.
    SAMPLE "sample" (n: Input::FIXED, speed: SPEED) { Sample costs 450 }
    r#"S.sample "bd" 0 (1 + 2 * S.perc 0 0.05)"#;

    /// Plays sample `n` of a bank round and round at `speed`, in stereo.
    LOOP "loop" (n: Input::FIXED, speed: SPEED) { Loop costs 450 }
    r#"S.loop "arpy" 0 (S.freq / 131)"#;

    /// Reads sample `n` of a bank at `position`, from 0 at its start to 1 at its end, in stereo.
    SCAN "scan" (n: Input::FIXED, position: Input::SHARE) { Scan costs 450 }
    r#"S.scan "breaks165" 0 (S.range 0 0.05 (S.sine 3))"#;

    /// A band-limited wave of `freq` hertz, of which sample `n` of a bank is one period.
    WAVETABLE "wavetable" (n: Input::FIXED, freq: Input::PITCH) { Wavetable costs 350 }
    r#"S.wavetable "bd" 0 (S.freq / 8)"#;
}
