//! SuperCollider's units that reverberate.

use super::Class::Reverb as family;
use crate::signal::Signal;

/// Left and right: the first and the last of its channels.
fn sides(x: &Signal) -> [Signal; 2] {
    [x.channel(0), x.channel(x.channels() - 1)]
}

ugens! {
    /// A small reverb on `in`. `mix` goes from dry at 0 to wet at 1. `room` lengthens it and `damp` dulls it,
    /// each from 0 to 1.
    FreeVerb (in: Ramped, mix: Setting = 0.33, room: Setting = 0.5, damp: Setting = 0.5) [ar] { costs 630 }
    "S.FreeVerb (S.Saw S.freq * S.Line 1 0 0.1 0) 0.4 0.8 0.5";

    /// The same as `S.FreeVerb`, for `in` on the left and `in2` on the right.
    FreeVerb2 (in: Ramped, in2: Ramped, mix: Setting = 0.33, room: Setting = 0.5, damp: Setting = 0.5)
    [ar] + Outputs(2) { costs 1250 }
    "S.FreeVerb2 (S.Saw S.freq * S.Line 1 0 0.1 0) 0 0.4 0.8 0.5";

    /// A stereo reverb on `in`, in a room of `roomsize` metres, up to `maxroomsize`. It falls by 60 dB in
    /// `revtime` seconds. `damping` dulls its tail and `inputbw` brightens its input, each from 0 to 1, and
    /// `spread` widens it. `drylevel`, `earlyreflevel` and `taillevel` are the levels of its parts.
    GVerb (
        in: Ramped, roomsize: Setting = 10, revtime: Setting = 3, damping: Setting = 0.5, inputbw: Setting = 0.5,
        spread: Setting = 15, drylevel: Setting = 1, earlyreflevel: Setting = 0.7, taillevel: Setting = 0.5,
        maxroomsize: Setting = 300
    ) [ar] + Outputs(2) { costs 1250 }
    "S.GVerb (S.Saw S.freq * S.Line 0.5 0 0.1 0) 20 2 0.5 0.5 15 1 0.5 0.4 300";

    /// Blurred echoes of `in`, which is mono or stereo, every `delayTime` seconds up to 1.45. `size`, from 0.5 to
    /// 3, and `diff` blur them, `damp` dulls them and `feedback` keeps them. They waver by `modDepth` at `modFreq` hertz.
    Greyhole (
        in: [Ramped], delayTime: Setting = 2, damp: Setting = 0, size: Setting = 1, diff: Setting = 0.707,
        feedback: Setting = 0.9, modDepth: Setting = 0.1, modFreq: Setting = 2
    ) [ar] + Outputs(2)
    { |call, x, seconds, damp, size, blur, kept, depth, hz| {
        let [left, right] = sides(x);
        call.of(&GreyholeRaw, &[&left, &right, damp, seconds, blur, kept, depth, hz, size])?
    } }
    "S.Greyhole [S.Saw S.freq * S.Line 1 0 0.1 0] 0.2 0.1 1 0.7 0.7 0.1 2";

    /// `S.Greyhole` on `in1` and `in2`, with `damping`, `delaytime`, `diffusion`, `feedback`, `moddepth`,
    /// `modfreq` and `size` in this order.
    GreyholeRaw (
        in1: Ramped, in2: Ramped, damping: Setting = 0, delaytime: Setting = 2, diffusion: Setting = 0.5,
        feedback: Setting = 0.9, moddepth: Setting = 0.1, modfreq: Setting = 2, size: Setting = 1
    ) [ar] + Outputs(2) { costs 4700 }
    "S.GreyholeRaw (S.Saw S.freq * S.Line 1 0 0.1 0) 0 0.1 0.2 0.7 0.7 0.1 2 1";

    /// A lush reverb on `in`, which is mono or stereo, that falls by 60 dB in about `t60` seconds. `size`, from 0.5
    /// to 3, and `earlyDiff` blur it, and `damp` dulls it. It wavers by `modDepth` at `modFreq` hertz. Each time round
    /// it keeps the shares `low`, `mid` and `high` of the bands that `lowcut` and `highcut` hertz divide.
    JPverb (
        in: [Ramped], t60: Setting = 1, damp: Setting = 0, size: Setting = 1, earlyDiff: Setting = 0.707,
        modDepth: Setting = 0.1, modFreq: Setting = 2, low: Setting = 1, mid: Setting = 1, high: Setting = 1,
        lowcut: Setting = 500, highcut: Setting = 2000
    ) [ar] + Outputs(2)
    { |call, x, seconds, damp, size, blur, depth, hz, low, mid, high, low_hz, high_hz| {
        let [left, right] = sides(x);
        call.of(&JPverbRaw, &[&left, &right, damp, blur, high_hz, high, low_hz, low, depth, hz, mid, size, seconds])?
    } }
    "S.JPverb [S.Saw S.freq * S.Line 1 0 0.1 0] 2 0.2 1 0.707 0.1 2 1 1 0.8 500 2000";

    /// `S.JPverb` on `in1` and `in2`, with `damp`, `earlydiff`, `highband`, `highx`, `lowband`, `lowx`, `mdepth`,
    /// `mfreq`, `midx`, `size` and `t60` in this order.
    JPverbRaw (
        in1: Ramped, in2: Ramped, damp: Setting = 0, earlydiff: Setting = 0.707, highband: Setting = 2000,
        highx: Setting = 1, lowband: Setting = 500, lowx: Setting = 1, mdepth: Setting = 0.1, mfreq: Setting = 2,
        midx: Setting = 1, size: Setting = 1, t60: Setting = 1
    ) [ar] + Outputs(2) { costs 8200 }
    "S.JPverbRaw (S.Saw S.freq * S.Line 1 0 0.1 0) 0 0.2 0.707 2000 0.8 500 1 0.1 2 1 1 2";
}
