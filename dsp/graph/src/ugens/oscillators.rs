//! SuperCollider's units that oscillate.

use super::Class::Oscillator as family;
use super::filters::sum_of_partials;
use crate::math::Operator;

ugens! {
    /// A sine at `freq` hertz, ahead by `phase` radians. A `phase` beyond ±8π mostly counts as 0.
    SinOsc (freq: Held = 440, phase: Ramped = 0) [ar kr] { costs 25 }
    "S.SinOsc S.freq (3 * S.SinOsc (2 * S.freq) 0)";

    /// A sine at `freq` hertz that starts at `iphase` radians. Its level shifts if `freq` moves.
    FSinOsc (freq: Setting = 440, iphase: Setting = 0) [ar kr] { costs 80 }
    "S.FSinOsc 440 0";

    /// A sine at `freq` hertz whose phase is moved by `feedback` times its own value. At 1 it is near a saw.
    SinOscFB (freq: Setting = 440, feedback: Ramped = 0) [ar kr] { costs 620 }
    "S.SinOscFB S.freq (S.Line 1.4 0 S.sustain 0)";

    /// A sine at `carfreq` hertz, whose phase another at `modfreq` moves by up to `pmindex` radians. That
    /// one is ahead by `modphase`.
    PMOsc (carfreq: Held, modfreq: Held, pmindex: Ramped = 0, modphase: Ramped = 0) [ar kr]
    { |call, carrier, modulator, index, phase|
        call.of(&SinOsc, &[carrier, &(call.of(&SinOsc, &[modulator, phase])? * index)])? }
    "S.PMOsc S.freq (2 * S.freq) (S.Line 5 0 S.sustain 0) 0";

    /// Six sines that move each other's phases, each on its own output. `matrices` has the frequency, the
    /// phase and the level of each, and then for each the radians by which each of the six moves it.
    FM7 (matrices: [Setting]) [ar] + Outputs(6) { costs 1700 }
    "head (S.FM7 ([S.freq, 0, 0.5, 2 * S.freq, 0, 0.2] ++ replicate 13 0 ++ [9]))";

    /// A sum of sines that do not change. `specificationsArrayRef` has the frequency, the level and the
    /// phase of each. Each frequency is multiplied by `freqscale`, and then `freqoffset` is added.
    Klang (specificationsArrayRef: [Setting], freqscale: Setting = 1, freqoffset: Setting = 0) [ar] + Partials { costs 20 }
    "S.Klang [1, 0.5, 0, 2.76, 0.3, 0, 5.4, 0.2, 0] 220 0";

    /// The same as `S.Klang`, with inputs that may move.
    DynKlang (specificationsArrayRef: [Ramped], freqscale: Ramped = 1, freqoffset: Ramped = 0) [ar kr]
    { |call, partials, scale, offset|
        sum_of_partials(partials, 0.0, |hz, phase| call.of(&SinOsc, &[&(hz * scale + offset), phase]))? }
    "S.DynKlang [1, 0.5, 0, S.Line 2 3 S.sustain 0, 0.3, 0] S.freq 0";

    /// A falling saw at `freq` hertz that does not alias. It goes about from 0.5 to −0.5.
    Saw (freq: Setting = 440) [ar kr] { costs 70 }
    "S.Saw S.freq";

    /// A pulse at `freq` hertz that does not alias. `width` is the share of a period for which it is low.
    Pulse (freq: Setting = 440, width: Setting = 0.5) [ar kr] { costs 110 }
    "S.Pulse S.freq (S.Line 0.5 0.05 S.sustain 0)";

    /// The first `numharm` harmonics of `freq` hertz at one level, with peaks of 1. It does not alias.
    Blip (freq: Setting = 440, numharm: Setting = 200) [ar kr] { costs 50 }
    "S.Blip S.freq (S.Line 20 1 S.sustain 0)";

    /// Single frames of 1, `freq` times a second, from `phase` turns on. At 0 hertz there is just one.
    Impulse (freq: Held = 440, phase: Ramped = 0) [ar kr] + Unipolar { costs 20 }
    "S.Ringz (S.Impulse 8 0) S.freq 0.1";

    /// A saw that rises from −1 to 1, `freq` times a second, and aliases. It starts at `iphase`, of 2 in a period.
    LFSaw (freq: Held = 440, iphase: Setting = 0) [ar kr] { costs 20 }
    "S.LFSaw S.freq 0";

    /// A triangle at `freq` hertz that rises from 0. It starts at `iphase`, of 4 in a period.
    LFTri (freq: Held = 440, iphase: Setting = 0) [ar kr] { costs 20 }
    "S.LFTri S.freq 0";

    /// Nearly a cosine at `freq` hertz, made of parabolas. It starts at `iphase`, of 4 in a period.
    LFPar (freq: Held = 440, iphase: Setting = 0) [ar kr] { costs 20 }
    "S.LFPar S.freq 0";

    /// Nearly a sine at `freq` hertz, made of cubic curves. It starts at `iphase`, of 2 in a period.
    LFCub (freq: Held = 440, iphase: Setting = 0) [ar kr] { costs 20 }
    "S.LFCub S.freq 0";

    /// 1 for the share `width` of each period, and then 0, `freq` times a second. It starts at `iphase` turns.
    LFPulse (freq: Held = 440, iphase: Setting = 0, width: Setting = 0.5) [ar kr] + Unipolar { costs 25 }
    "S.Saw S.freq * S.LFPulse 8 0 0.3";

    /// Rises from −1 to 1 in the share `width` of each period and falls in the rest, `freq` times a second.
    /// It starts at `iphase` turns.
    VarSaw (freq: Held = 440, iphase: Setting = 0, width: Setting = 0.5) [ar kr] { costs 25 }
    "S.VarSaw S.freq 0 (S.Line 0 0.5 S.sustain 0)";

    /// A bell curve up to 1 that takes `duration` seconds, and is later by `iphase` halves of that. `width`
    /// is its deviation in such halves. If `loop` is 0 it comes once, and a `doneAction` of 2 ends the note.
    LFGauss (duration: Held = 1, width: Held = 0.1, iphase: Setting = 0, loop: Setting = 1, doneAction: Setting = 0)
    [ar kr] { costs 330 }
    "S.Saw S.freq * S.LFGauss 0.25 0.3 0 1 0";

    /// A rising saw at `sawFreq` hertz that starts again `syncFreq` times a second. It aliases.
    SyncSaw (syncFreq: Held = 440, sawFreq: Held = 440) [ar kr] { costs 80 }
    "S.SyncSaw S.freq (S.freq * S.Line 6 1 S.sustain 0)";

    /// The harmonics of `fundfreq` hertz that are around `formfreq`, in a band about `bwfreq` wide.
    Formant (fundfreq: Setting = 440, formfreq: Setting = 1760, bwfreq: Setting = 880) [ar] { costs 350 }
    "S.Formant S.freq (S.XLine 600 2400 S.sustain 0) 400 / 2";

    /// At each `trig`, `nCycles` humps of a squared sine at `freq` hertz, each `decay` times the one before.
    VOSIM (trig: Held = 0.1, freq: Held = 400, nCycles: Held = 1, decay: Held = 0.9) [ar] { costs 190 }
    "S.VOSIM (S.Impulse S.freq 0) 1200 3 0.8";

    /// `freq`, swung by the share `depth` of itself `rate` times a second, from `iphase` turns on. That waits
    /// `delay` seconds and grows in `onset`, and again at each `trig`. Each swing differs at random by the
    /// shares `rateVariation` and `depthVariation`.
    Vibrato (
        freq: Held = 440, rate: Setting = 6, depth: Setting = 0.02, delay: Setting = 0, onset: Setting = 0,
        rateVariation: Setting = 0.04, depthVariation: Setting = 0.1, iphase: Setting = 0, trig: Setting = 0
    ) [ar kr] + Random { costs 170 }
    "S.SinOsc (S.Vibrato S.freq 6 0.02 0.1 0.2 0.04 0.1 0 0) 0";

    /// A rising saw at `freq` hertz that aliases little. It starts at `iphase`, from −1 to 1.
    SawDPW (freq: Held = 440, iphase: Setting = 0) [ar kr] { costs 210 }
    "S.SawDPW S.freq 0";

    /// A pulse at `freq` hertz that aliases little. `width` is the share of a period for which it is high.
    PulseDPW (freq: Held = 440, width: Setting = 0.5) [ar kr]
    { |call, hz, width| {
        let ahead = (width * 2.0 + 1.0).combine(Operator::Modulo, 2.0) - 1.0;
        call.of(&SawDPW, &[hz, &0.0.into()])? - call.of(&SawDPW, &[hz, &ahead])?
    } }
    "S.PulseDPW S.freq 0.3";

    /// A rising saw at `freq` hertz that aliases even less than `S.SawDPW` from 400 hertz up.
    DPW4Saw (freq: Setting = 440) [ar] { costs 180 }
    "S.DPW4Saw S.freq";

    /// A falling saw at `freq` hertz that aliases little. It keeps the share `leak` of itself with each frame.
    BlitB3Saw (freq: Setting = 440, leak: Setting = 0.99) [ar] { costs 180 }
    "S.BlitB3Saw S.freq 0.99";

    /// A square at `freq` hertz that aliases little. It keeps the share `leak` of itself with each frame.
    BlitB3Square (freq: Setting = 440, leak: Setting = 0.99) [ar] { costs 180 }
    "S.BlitB3Square S.freq 0.99";

    /// The sum of `S.BlitB3Square`, which keeps the share `leak2` of itself: a triangle that is louder when low.
    BlitB3Tri (freq: Setting = 440, leak: Setting = 0.99, leak2: Setting = 0.99) [ar] { costs 180 }
    "S.BlitB3Tri S.freq 0.99 0.99 / 8";
}
