//! SuperCollider's units for buffers and grains.

use super::Class::Buffer as family;
use crate::error::GraphError;
use crate::kind::Fact;
use crate::math::Function;
use crate::signal::Signal;
use crate::ugen::Call;

/// The frames of `buffer`, and how many of them make a second. For one of the note's own, both are known as
/// the note starts.
fn frames_and_rate(call: &Call, buffer: &Signal) -> Result<[Signal; 2], GraphError> {
    let ask = |ugen| call.of(ugen, &[buffer]);
    Ok(match buffer.buffer_size() {
        Some([frames, _]) => [frames.map(Function::Floor), Signal::fact(Fact::SampleRate)],
        None => [ask(&BufSamples)? / ask(&BufChannels)?, ask(&BufSampleRate)?],
    })
}

ugens! {
    /// Writes `values` to `buf` from the place `offset` as the note starts, and gives `buf`.
    SetBuf (buf: Setting, values: [Setting], offset: Setting = 0) [ir] + Acts { costs 0 }
    "S.PlayBuf 1 (S.SetBuf (S.LocalBuf 4 1) [0, 0.5, 0.2, -0.5] 0) (S.freq / 12000) 1 0 1 0";

    /// How many frames a buffer has.
    BufFrames (bufnum: Setting) [kr ir] { |call, buffer| frames_and_rate(call, buffer)?[0].clone() }
    "S.Saw (S.BufFrames (S.LocalBuf 220 2))";

    /// How many seconds a buffer lasts.
    BufDur (bufnum: Setting) [kr ir]
    { |call, buffer| frames_and_rate(call, buffer).map(|[frames, rate]| frames / rate)? }
    "S.Saw S.freq * S.Line 1 0 (S.BufDur (S.LocalBuf 12000 1)) 0";

    /// The rate at which a buffer plays at its own pitch.
    BufRateScale (bufnum: Setting) [kr ir]
    { |call, buffer| &frames_and_rate(call, buffer)?[1] / Signal::fact(Fact::SampleRate) }
    "S.Saw (S.freq * S.BufRateScale (S.LocalBuf 64 1))";

    /// How many values a buffer has, in all its channels.
    BufSamples (bufnum: Setting) [kr ir] { costs 100 }
    "S.Saw (S.BufSamples (S.LocalBuf 220 2))";

    /// How many channels a buffer has.
    BufChannels (bufnum: Setting) [kr ir] { costs 100 }
    "S.Saw (S.freq * S.BufChannels (S.LocalBuf 64 2))";

    /// How many frames of a buffer make a second.
    BufSampleRate (bufnum: Setting) [kr ir] { costs 100 }
    "S.Saw (S.BufSampleRate (S.LocalBuf 64 1) / 200)";

    /// Plays a buffer at `rate` frames for each frame. It begins at the frame `startPos`, as it does again at
    /// each trigger. It goes round if `loop` is 1, and otherwise a `doneAction` of 2 ends the note at its end.
    PlayBuf (
        numChannels: Channels, bufnum: Setting = 0, rate: Held = 1, trigger: Held = 1, startPos: Setting = 0,
        loop: Setting = 0, doneAction: Setting = 0
    ) [ar kr] + Acts { costs 1200 }
    "S.PlayBuf 1 (S.SetBuf (S.LocalBuf 4 1) [0, 0.5, 0.2, -0.5] 0) (S.freq / 12000) 1 0 1 0";

    /// Reads a buffer at the frame `phase`, which goes round if `loop` is 1. An `interpolation` of 1 steps
    /// between frames, 2 draws lines and 4 curves.
    BufRd (numChannels: Channels, bufnum: Setting = 0, phase: Held = 0, loop: Setting = 1, interpolation: Setting = 2)
    [ar kr] + Acts { costs 950 }
    "S.BufRd 1 (S.SetBuf (S.LocalBuf 4 1) [0, 0.5, 0.2, -0.5] 0) (S.Sweep 0 (4 * S.freq)) 1 4";

    /// Writes `inputArray` to a buffer at the frame `phase`, which goes round if `loop` is 1. It gives 0.
    BufWr (inputArray: [Held], bufnum: Setting = 0, phase: Held = 0, loop: Setting = 1) [ar kr] + Acts
    { costs 500 }
    "let b = S.LocalBuf 9600 1 in S.BufWr [S.Saw S.freq] b (S.Sweep 0 48000) 1 + S.BufRd 1 b (S.Sweep 0 24000) 1 2";

    /// Writes `recLevel` × `inputArray` + `preLevel` × what was there to a buffer, from the frame `offset` and
    /// again at each trigger. It goes backwards if `run` is negative, and waits if that is 0. It gives 0.
    RecordBuf (
        inputArray: [Held], bufnum: Setting = 0, offset: Setting = 0, recLevel: Ramped = 1, preLevel: Ramped = 0,
        run: Setting = 1, loop: Setting = 1, trigger: Setting = 1, doneAction: Setting = 0
    ) [ar kr] + Acts { costs 500 }
    "let b = S.LocalBuf 9600 1 in S.RecordBuf [S.Saw S.freq] b 0 1 0 1 0 1 0 + S.PlayBuf 1 b 0.5 1 0 1 0";

    /// The value of a buffer at the place `in`. Past either end it is the value there.
    Index (bufnum: Setting, in: Held = 0) [ar kr] + Acts { costs 200 }
    "S.Saw (S.Index (S.SetBuf (S.LocalBuf 3 1) [220, 330, 440] 0) (S.Line 0 3 S.sustain 0))";

    /// The same as `S.Index`, with straight lines between the values.
    IndexL (bufnum: Setting, in: Held = 0) [ar kr] + Acts { costs 300 }
    "S.Saw (S.IndexL (S.SetBuf (S.LocalBuf 3 1) [220, 330, 440] 0) (S.Line 0 2 S.sustain 0))";

    /// The same as `S.Index`, but `in` goes round.
    WrapIndex (bufnum: Setting, in: Held = 0) [ar kr] + Acts { costs 400 }
    "S.Saw (S.WrapIndex (S.SetBuf (S.LocalBuf 3 1) [220, 330, 440] 0) (S.Sweep 0 12))";

    /// The degree `in` of the scale in a buffer, which repeats `octave` higher.
    DegreeToKey (bufnum: Setting, in: Held = 0, octave: Held = 12) [ar kr] + Acts { costs 400 }
    "S.Saw (220 * 2 ** (S.DegreeToKey (S.SetBuf (S.LocalBuf 3 1) [0, 3, 7] 0) (S.Sweep 0 8) 12 / 12))";

    /// Looks `in`, from −1 to 1, up in a wavetable. For each line from a to b, that has 2a − b and b − a.
    Shaper (bufnum: Setting, in: Ramped = 0) [ar kr] + Acts { costs 300 }
    "S.Shaper (S.SetBuf (S.LocalBuf 4 1) [1.5, -1, -1.5, 1] 0) (S.SinOsc S.freq 0)";

    /// Goes round a wavetable, such as `S.Shaper` reads, at `freq` hertz and ahead by `phase` radians.
    Osc (bufnum: Setting, freq: Held = 440, phase: Ramped = 0) [ar kr] + Acts { costs 500 }
    "S.Osc (S.SetBuf (S.LocalBuf 4 1) [1.5, -1, -1.5, 1] 0) S.freq 0";

    /// The same as `S.Osc`. A `bufpos` between the numbers of two buffers mixes them.
    VOsc (bufpos: Ramped, freq: Held = 440, phase: Ramped = 0) [ar kr] + Acts { costs 900 }
    "S.VOsc (S.SetBuf (S.LocalBuf 4 1) [1.5, -1, -1.5, 1] 0) S.freq 0";

    /// The sum of two of `S.Osc` that are `beats` hertz apart.
    COsc (bufnum: Setting, freq: Held = 440, beats: Held = 0.5) [ar kr] {
        |call, buffer, hz, beats| {
            let one = |side: f64| call.of(&Osc, &[buffer, &(beats * side + hz), &0.0.into()]);
            one(0.5)? + one(-0.5)?
        }
    }
    "S.COsc (S.SetBuf (S.LocalBuf 4 1) [1.5, -1, -1.5, 1] 0) S.freq 2";

    /// Writes `in` round and round `buffer`, and gives the frame that it is at.
    DelTapWr (buffer: Setting, in: Ramped) [ar kr] + Acts { costs 200 }
    "let b = S.LocalBuf 9600 1 in S.DelTapRd b (S.DelTapWr b (S.Saw S.freq)) 0.1 1";

    /// What `S.DelTapWr`, which gives `phase`, wrote `delTime` seconds ago. `interp` is as for `S.BufRd`.
    DelTapRd (buffer: Setting, phase: Held, delTime: Ramped, interp: Setting = 1) [ar kr] + Acts { costs 700 }
    "let b = S.LocalBuf 9600 1 in S.DelTapRd b (S.DelTapWr b (S.Saw S.freq)) (S.Line 0 0.1 1 0) 4";

    /// Delays `in` by a whole number of frames, in the first frames of `buf`: the most that are a power of two.
    BufDelayN (buf: Setting = 0, in: Ramped = 0, delaytime: Ramped = 0.2) [ar kr] + Acts
    { costs 800 }
    "S.BufDelayN (S.LocalBuf 4096 1) (S.Saw S.freq) 0.03";

    /// The same as `S.BufDelayN`, with straight lines between frames.
    BufDelayL (buf: Setting = 0, in: Ramped = 0, delaytime: Ramped = 0.2) [ar kr] + Acts
    { costs 800 }
    "S.BufDelayL (S.LocalBuf 4096 1) (S.Saw S.freq) 0.03";

    /// The same as `S.BufDelayN`, with cubic curves between frames.
    BufDelayC (buf: Setting = 0, in: Ramped = 0, delaytime: Ramped = 0.2) [ar kr] + Acts
    { costs 800 }
    "S.BufDelayC (S.LocalBuf 4096 1) (S.Saw S.freq) 0.03";

    /// The same as `S.BufDelayN`, with echoes that fall by 60 dB in `decaytime` seconds.
    BufCombN (buf: Setting = 0, in: Ramped = 0, delaytime: Ramped = 0.2, decaytime: Setting = 1) [ar] + Acts
    { costs 800 }
    "S.BufCombN (S.LocalBuf 4096 1) (S.Saw S.freq) 0.03 0.2";

    /// The same as `S.BufCombN`, with straight lines between frames.
    BufCombL (buf: Setting = 0, in: Ramped = 0, delaytime: Ramped = 0.2, decaytime: Setting = 1) [ar] + Acts
    { costs 800 }
    "S.BufCombL (S.LocalBuf 4096 1) (S.Saw S.freq) 0.03 0.2";

    /// The same as `S.BufCombN`, with cubic curves between frames.
    BufCombC (buf: Setting = 0, in: Ramped = 0, delaytime: Ramped = 0.2, decaytime: Setting = 1) [ar] + Acts
    { costs 1000 }
    "S.BufCombC (S.LocalBuf 4096 1) (S.Saw S.freq) 0.03 0.2";

    /// The same as `S.BufCombN`, but passes all frequencies alike.
    BufAllpassN (buf: Setting = 0, in: Ramped = 0, delaytime: Ramped = 0.2, decaytime: Setting = 1) [ar] + Acts
    { costs 800 }
    "S.BufAllpassN (S.LocalBuf 4096 1) (S.Saw S.freq) 0.03 0.2";

    /// The same as `S.BufAllpassN`, with straight lines between frames.
    BufAllpassL (buf: Setting = 0, in: Ramped = 0, delaytime: Ramped = 0.2, decaytime: Setting = 1) [ar] + Acts
    { costs 800 }
    "S.BufAllpassL (S.LocalBuf 4096 1) (S.Saw S.freq) 0.03 0.2";

    /// The same as `S.BufAllpassN`, with cubic curves between frames.
    BufAllpassC (buf: Setting = 0, in: Ramped = 0, delaytime: Ramped = 0.2, decaytime: Setting = 1) [ar] + Acts
    { costs 1000 }
    "S.BufAllpassC (S.LocalBuf 4096 1) (S.Saw S.freq) 0.03 0.2";

    /// Starts a grain of `in` that lasts `dur` seconds at each trigger, and places it at `pan`. Its envelope is
    /// the buffer `envbufnum`, or a Hann window for −1. Fewer than `maxGrains`, and than 512, sound at once.
    GrainIn (
        numChannels: Channels = 1, trigger: Held = 0, dur: Held = 1, in: Ramped, pan: Held = 0,
        envbufnum: Held = -1, maxGrains: Setting = 512
    ) [ar] + Acts { costs 1500 }
    "S.GrainIn 2 (S.Impulse 20 0) 0.04 (S.Saw S.freq) S.WhiteNoise (-1) 16";

    /// The same as `S.GrainIn` for grains of a sine at `freq` hertz.
    GrainSin (
        numChannels: Channels = 1, trigger: Held = 0, dur: Held = 1, freq: Held = 440, pan: Held = 0,
        envbufnum: Held = -1, maxGrains: Setting = 512
    ) [ar] + Acts { costs 2000 }
    "S.GrainSin 2 (S.Impulse 20 0) 0.04 (S.freq * (2 + S.WhiteNoise)) 0 (-1) 16";

    /// The same as `S.GrainSin`, with a sine at `modfreq` that bends the frequency by `index` × `modfreq`.
    GrainFM (
        numChannels: Channels = 1, trigger: Held = 0, dur: Held = 1, carfreq: Held = 440, modfreq: Held = 200,
        index: Held = 1, pan: Held = 0, envbufnum: Held = -1, maxGrains: Setting = 512
    ) [ar] + Acts { costs 2000 }
    "S.GrainFM 2 (S.Impulse 20 0) 0.04 S.freq (1.4 * S.freq) 3 0 (-1) 16";

    /// The same as `S.GrainIn` for grains of the mono buffer `sndbuf`, from the share `pos` of its length.
    /// `interp` is as for `S.BufRd`.
    GrainBuf (
        numChannels: Channels = 1, trigger: Held = 0, dur: Held = 1, sndbuf: Held, rate: Held = 1, pos: Held = 0,
        interp: Held = 2, pan: Held = 0, envbufnum: Held = -1, maxGrains: Setting = 512
    ) [ar] + Acts { costs 3000 }
    "S.GrainBuf 2 (S.Impulse 20 0) 0.04 (S.SetBuf (S.LocalBuf 4 1) [0, 0.5, 0.2, -0.5] 0) 0.03 0 2 0 (-1) 16";

    /// The same as `S.GrainBuf`, but the middle of a grain is `centerPos` seconds into the buffer, and its
    /// height is `amp`. Fewer than 64 sound at once.
    TGrains (
        numChannels: Channels, trigger: Held = 0, bufnum: Held = 0, rate: Held = 1, centerPos: Held = 0,
        dur: Held = 0.1, pan: Held = 0, amp: Held = 0.1, interp: Held = 4
    ) [ar] + Acts { costs 3000 }
    "S.TGrains 2 (S.Impulse 20 0) (S.SetBuf (S.LocalBuf 4 1) [0, 0.5, 0.2, -0.5] 0) 0.03 0 0.04 0 1 4";
}
