//! SuperCollider's units that model circuits and bodies.

use super::Class::Ladder as family;

ugens! {
    /// A Moog low-pass on `in` at `freq` hertz. It rings by itself at a `gain` of 4, and is silenced
    /// while `reset` is above 0.
    MoogFF (in: Ramped, freq: Setting = 100, gain: Setting = 2, reset: Setting = 0) [ar kr] { costs 660 }
    "S.MoogFF (S.Saw S.freq) (S.XLine 4000 400 S.sustain 0) 3 0";

    /// A Moog low-pass on `in` at `ffreq` hertz that saturates. `res` goes from 0 to 1.
    MoogLadder (in: Ramped, ffreq: Held = 440, res: Setting = 0) [ar kr] { costs 3100 }
    "S.MoogLadder (S.Saw S.freq) 1200 0.5";

    /// A Moog filter on `in` at `freq` hertz that clips. `q` goes from 0 to 1. A `mode` of 0 makes it a
    /// low-pass, 1 a high-pass and 2 a band-pass.
    BMoog (in: Ramped, freq: Setting = 440, q: Setting = 0.2, mode: Setting = 0) [ar] { costs 880 }
    "S.BMoog (S.Saw S.freq) 1200 0.5 0";

    /// The three-pole low-pass of a TB-303, on `in` at `ffreq` hertz. `res` and `dist` go from 0 to 1.
    RLPFD (in: Ramped, ffreq: Held = 440, res: Setting = 0, dist: Setting = 0) [ar kr] { costs 1600 }
    "S.RLPFD (S.Saw S.freq) (S.XLine 4000 400 S.sustain 0) 0.6 0.5";

    /// A three-pole low-pass on `in` at `freq` hertz. It rings by itself at a `res` of 1, and `dist` overdrives it.
    LPF18 (in: Ramped, freq: Setting = 100, res: Setting = 1, dist: Setting = 0.4) [ar] { costs 1950 }
    "S.LPF18 (S.Saw S.freq) 1200 0.7 0.4";

    /// A filter at `freq` hertz that distorts and hisses by `noiselevel`, on `in` times `inputgain`. It rings
    /// by itself from a `res` of 1. A `type` of 0 makes it a low-pass, and 1 a high-pass.
    DFM1 (
        in: Ramped, freq: Setting = 1000, res: Setting = 0.1, inputgain: Setting = 1, type: Setting = 0,
        noiselevel: Setting = 0.0003
    ) [ar] + Random { costs 580 }
    "S.DFM1 (S.Saw S.freq) 900 0.7 0.5 0 0.0003";

    /// A state-variable filter on `signal` at `cutoff` hertz. `res` goes from 0 to 1, as do the levels of its
    /// `lowpass`, `bandpass`, `highpass`, `notch` and `peak`.
    SVF (
        signal: Ramped, cutoff: Setting = 2200, res: Setting = 0.1, lowpass: Setting = 1, bandpass: Setting = 0,
        highpass: Setting = 0, notch: Setting = 0, peak: Setting = 0
    ) [ar kr] { costs 460 }
    "S.SVF (S.Saw S.freq) 1200 0.6 0.5 0.5 0 0 0";

    /// Where a `mass` on a `spring` is, which sticks and slips by `friction` on a belt that `in` moves. `damp`
    /// holds back the belt, which weighs `beltmass`.
    Friction (
        in: Ramped, friction: Setting = 0.5, spring: Setting = 0.414, damp: Setting = 0.313, mass: Setting = 0.1,
        beltmass: Setting = 1
    ) [ar kr] { costs 190 }
    "4 * S.Friction (S.SinOsc S.freq 0 / 2) 0.0003 0.2 0.6 3 1";

    /// The force on a mass that `in` pushes and a `spring` pulls back. It loses the share `damp` of its speed
    /// with each frame.
    Spring (in: Ramped = 0, spring: Setting = 1, damp: Setting = 0) [ar kr] { costs 250 }
    "S.Spring (S.LFPulse 2 0 0.5) 100 0.0005 / 2";

    /// The place x of a mass that `input` pushes, which swings at `freq` hertz and is turned back at ±1. A further
    /// force is `alpha` (x to the `xexponent`, plus `beta`) times its speed to the `yexponent`. `ratex` and `ratey`
    /// scale how the place and the speed change. They are `initx` and `inity` while `reset` is on.
    WeaklyNonlinear (
        input: Ramped, reset: Setting = 0, ratex: Setting = 1, ratey: Setting = 1, freq: Setting = 440,
        initx: Setting = 0, inity: Setting = 0, alpha: Setting = 0, xexponent: Setting = 0, beta: Setting = 0,
        yexponent: Setting = 0
    ) [ar] { costs 2000 }
    "S.WeaklyNonlinear (S.Impulse 0 0 / 100) 0 1 1 S.freq 0 0 (-0.05) 2 0 1";

    /// The height of a ball that falls by `g` and bounces on a floor at the height `in`. A bounce loses the share
    /// `damp` of its speed, and `friction` brings it to rest.
    Ball (in: Ramped = 0, g: Setting = 1, damp: Setting = 0, friction: Setting = 0.01) [ar kr] + Random { costs 170 }
    "S.Ball (S.SinOsc S.freq 0 / 4) 10 0.5 0.001";
}
