//! SuperCollider's units for noise and chance.

use super::Class::Noise as family;
use super::envelopes::initial;
use super::pans::sum;
use crate::error::GraphError;
use crate::math::{Function, Operator};
use crate::signal::Signal;
use crate::ugen::Call;

/// The most numbers that `NRand` takes the mean of.
const MAX_DRAWS: f64 = 64.0;

/// The number that is a `share` of the way from `low` to `high`, as those are when the note starts.
fn between(call: &Call, [low, high]: [&Signal; 2], share: Signal) -> Result<Signal, GraphError> {
    let (low, high) = (initial(call, low)?, initial(call, high)?);
    Ok((high - &low) * share + low)
}

fn towards_zero(x: &Signal) -> Signal {
    x.map(Function::Abs).map(Function::Floor) * x.map(Function::Signum)
}

ugens! {
    /// Noise from −1 to 1, with the same power at all frequencies.
    WhiteNoise () [ar kr] + Random { costs 20 }
    "S.WhiteNoise";

    /// Noise that falls by 3 dB in an octave.
    PinkNoise () [ar kr] + Random { costs 80 }
    "S.PinkNoise";

    /// Noise that falls by 6 dB in an octave.
    BrownNoise () [ar kr] + Random { costs 160 }
    "S.BrownNoise";

    /// The noise of a word in which one bit after another is flipped at random.
    GrayNoise () [ar kr] + Random { costs 70 }
    "S.GrayNoise";

    /// −1 or 1 at random.
    ClipNoise () [ar kr] + Random { costs 80 }
    "S.ClipNoise";

    /// About `density` impulses in a second, at random times and of random heights from 0 to 1.
    Dust (density: Held = 0) [ar kr] + Random + Unipolar { costs 100 }
    "S.Dust 800";

    /// The same as `S.Dust`, with heights from −1 to 1.
    Dust2 (density: Held = 0) [ar kr] + Random { costs 100 }
    "S.Dust2 800";

    /// Chaotic noise, which crackles more as `chaosParam` goes from 1 to 2.
    Crackle (chaosParam: Held = 1.5) [ar kr] + Random { costs 140 }
    "S.Crackle 1.9";

    /// Steps to a random value from −1 to 1, `freq` times in a second. A new `freq` counts from the next step.
    LFNoise0 (freq: Held = 500) [ar kr] + Random { costs 130 }
    "S.LFNoise0 (4 * S.freq)";

    /// The same as `S.LFNoise0`, with straight lines between the values.
    LFNoise1 (freq: Held = 500) [ar kr] + Random { costs 130 }
    "S.LFNoise1 (4 * S.freq)";

    /// The same as `S.LFNoise0`, with parabolas between the values. It can overshoot.
    LFNoise2 (freq: Held = 500) [ar kr] + Random { costs 130 }
    "S.LFNoise2 (4 * S.freq)";

    /// The same as `S.LFNoise0`, but each value is −1 or 1.
    LFClipNoise (freq: Held = 500) [ar kr] + Random { costs 130 }
    "S.LFClipNoise (4 * S.freq)";

    /// The same as `S.LFNoise0`, but follows `freq` at once.
    LFDNoise0 (freq: Held = 500) [ar kr] + Random { costs 130 }
    "S.LFDNoise0 (4 * S.freq)";

    /// The same as `S.LFNoise1`, but follows `freq` at once.
    LFDNoise1 (freq: Held = 500) [ar kr] + Random { costs 130 }
    "S.LFDNoise1 (4 * S.freq)";

    /// The same as `S.LFDNoise0`, with cubic curves between the values.
    LFDNoise3 (freq: Held = 500) [ar kr] + Random { costs 190 }
    "S.LFDNoise3 (4 * S.freq)";

    /// The same as `S.LFClipNoise`, but follows `freq` at once.
    LFDClipNoise (freq: Held = 500) [ar kr] + Random { costs 130 }
    "S.LFDClipNoise (4 * S.freq)";

    /// A number from `lo` to `hi` for each note.
    Rand (lo: Setting = 0, hi: Setting = 1) [ir] + Random
    { |call, low, high| between(call, [low, high], call.patch.random())? }
    "S.Saw (S.Rand 200 400)";

    /// The same as `S.Rand`, with each ratio as likely. `lo` and `hi` must have one sign, and not be 0.
    ExpRand (lo: Setting = 0.01, hi: Setting = 1) [ir] + Random {
        |call, low, high| {
            let low = initial(call, low)?;
            (initial(call, high)? / &low).combine(Operator::Power, call.patch.random()) * low
        }
    }
    "S.Saw (S.ExpRand 100 1600)";

    /// A whole number from `lo` to `hi` for each note.
    IRand (lo: Setting = 0, hi: Setting = 127) [ir] + Random {
        |call, low, high| {
            let bounds = [&towards_zero(low), &(towards_zero(high) + 1.0)];
            between(call, bounds, call.patch.random())?.map(Function::Floor)
        }
    }
    "S.Saw (110 * S.IRand 1 4)";

    /// The same as `S.Rand`, but likelier near `lo`, or near `hi` if `minmax` is 1.
    LinRand (lo: Setting = 0, hi: Setting = 1, minmax: Setting = 0) [ir] + Random {
        |call, low, high, side| {
            let is_high = initial(call, side)?.map(Function::Floor).clamp(0.0, 1.0);
            let least = call.patch.random().combine(Operator::Min, call.patch.random());
            between(call, [low, high], (is_high - least).map(Function::Abs))?
        }
    }
    "S.Saw (S.LinRand 200 800 0)";

    /// The mean of `n` numbers from `lo` to `hi` for each note. `n` counts as at least 1 and at most 64.
    NRand (lo: Setting = 0, hi: Setting = 1, n: Setting = 0) [ir] + Random {
        |call, low, high, count| {
            let count = initial(call, count)?.map(Function::Floor).clamp(1.0, MAX_DRAWS);
            let draws = (0..count.constant().unwrap_or(MAX_DRAWS) as usize)
                .map(|draw| call.patch.random() * count.combine(Operator::Above, draw as f64));
            between(call, [low, high], sum(draws) / &count)?
        }
    }
    "S.Saw (S.NRand 200 800 3)";

    /// A number from `lo` to `hi`, and another whenever `trig` rises above 0.
    TRand (lo: Held = 0, hi: Held = 1, trig: Held = 0) [ar kr] + Random { costs 100 }
    "S.Saw (S.TRand 200 800 (S.Dust 20))";

    /// The same as `S.TRand`, with each ratio as likely.
    TExpRand (lo: Held = 0.01, hi: Held = 1, trig: Held = 0) [ar kr] + Random { costs 100 }
    "S.Saw (S.TExpRand 100 1600 (S.Dust 20))";

    /// The same as `S.TRand` for whole numbers.
    TIRand (lo: Held = 0, hi: Held = 127, trig: Held = 0) [ar kr] + Random { costs 100 }
    "S.Saw (110 * S.TIRand 1 6 (S.Dust 20))";

    /// A place in `array`, which has the chance of each, and another whenever `in` rises above 0. The chances
    /// must add up to 1, unless `normalize` is 1.
    TWindex (in: Held, array: [Setting], normalize: Setting = 0) [ar kr] + Random { costs 100 }
    "S.Saw (S.freq * (1 + S.TWindex (S.Dust 20) [4, 2, 1] 1))";

    /// Lets each trigger of `in` through with the chance `prob`.
    CoinGate (prob: Held, in: Held) [ar kr] + Random { costs 100 }
    "S.CoinGate 0.5 (S.Dust 1600)";

    /// Xenakis's dynamic stochastic synthesis: straight lines between `knum` of `initCPs` points, whose levels
    /// and times wander by up to `ampscale` and `durscale`. `ampdist` and `durdist` choose how: 0 evenly, 1
    /// Cauchy, 2 logistic, 3 hyperbolic cosine, 4 arcsine, 5 exponential, or 6 by `adparam` and `ddparam`
    /// alone, which otherwise shape the choice. A `knum` of 0 is all the points.
    Gendy1 (
        ampdist: Setting = 1, durdist: Setting = 1, adparam: Setting = 1, ddparam: Setting = 1,
        minfreq: Setting = 440, maxfreq: Setting = 660, ampscale: Setting = 0.5, durscale: Setting = 0.5,
        initCPs: Setting = 12, knum: Setting = 0
    ) [ar kr] + Random { costs 1000 }
    "S.Gendy1 1 1 1 1 S.freq (1.5 * S.freq) 0.5 0.5 12 0";

    /// The same as `S.Gendy1`, but it is the steps that wander. Those of the levels are drawn from the last
    /// level × `a` + `c`.
    Gendy2 (
        ampdist: Setting = 1, durdist: Setting = 1, adparam: Setting = 1, ddparam: Setting = 1,
        minfreq: Setting = 440, maxfreq: Setting = 660, ampscale: Setting = 0.5, durscale: Setting = 0.5,
        initCPs: Setting = 12, knum: Setting = 0, a: Setting = 1.17, c: Setting = 0.31
    ) [ar kr] + Random { costs 1200 }
    "S.Gendy2 1 1 1 1 S.freq (1.5 * S.freq) 0.5 0.5 12 0 1.17 0.31";

    /// The same as `S.Gendy1`, but all the points together always take one period of `freq`.
    Gendy3 (
        ampdist: Setting = 1, durdist: Setting = 1, adparam: Setting = 1, ddparam: Setting = 1,
        freq: Setting = 440, ampscale: Setting = 0.5, durscale: Setting = 0.5, initCPs: Setting = 12,
        knum: Setting = 0
    ) [ar kr] + Random { costs 900 }
    "0.25 * S.Gendy3 1 1 1 1 S.freq 0.5 0.5 12 0";

    /// Steps `freq` times in a second from x to `chaosParam`·x·(1 − x), starting at `init`.
    Logistic (chaosParam: Held = 3, freq: Held = 1000, init: Setting = 0.5) [ar kr] { costs 120 }
    "S.Logistic 3.8 (4 * S.freq) 0.5 - 0.6";

    /// Steps `freq` times in a second from x to `a` − `b`·√|x|, starting at `xi`.
    CuspN (freq: Setting = 22050, a: Setting = 1, b: Setting = 1.9, xi: Setting = 0) [ar] { costs 400 }
    "0.3 * S.CuspN (8 * S.freq) 1 1.9 0";

    /// The same as `S.CuspN`, with straight lines between the values.
    CuspL (freq: Setting = 22050, a: Setting = 1, b: Setting = 1.9, xi: Setting = 0) [ar] { costs 400 }
    "0.3 * S.CuspL (8 * S.freq) 1 1.9 0";

    /// Steps `freq` times in a second from x to `a`·x² + `b`·x + `c`, starting at `xi`.
    QuadN (
        freq: Setting = 22050, a: Setting = 1, b: Setting = -1, c: Setting = -0.75, xi: Setting = 0
    ) [ar] { costs 400 }
    "0.3 * S.QuadN (8 * S.freq) 1 (-1) (-0.75) 0";

    /// The same as `S.QuadN`, with straight lines between the values.
    QuadL (
        freq: Setting = 22050, a: Setting = 1, b: Setting = -1, c: Setting = -0.75, xi: Setting = 0
    ) [ar] { costs 400 }
    "0.3 * S.QuadL (8 * S.freq) 1 (-1) (-0.75) 0";

    /// The same as `S.QuadN`, with cubic curves between the values.
    QuadC (
        freq: Setting = 22050, a: Setting = 1, b: Setting = -1, c: Setting = -0.75, xi: Setting = 0
    ) [ar] { costs 400 }
    "0.3 * S.QuadC (8 * S.freq) 1 (-1) (-0.75) 0";

    /// Steps `freq` times in a second from x to (`a`·x + `c`) modulo `m`, starting at `xi`. That is scaled to
    /// go from −1 to 1.
    LinCongN (
        freq: Setting = 22050, a: Setting = 1.1, c: Setting = 0.13, m: Setting = 1, xi: Setting = 0
    ) [ar] { costs 600 }
    "0.3 * S.LinCongN (8 * S.freq) 1.1 0.13 1 0";

    /// The same as `S.LinCongN`, with straight lines between the values.
    LinCongL (
        freq: Setting = 22050, a: Setting = 1.1, c: Setting = 0.13, m: Setting = 1, xi: Setting = 0
    ) [ar] { costs 600 }
    "0.3 * S.LinCongL (8 * S.freq) 1.1 0.13 1 0";

    /// The same as `S.LinCongN`, with cubic curves between the values.
    LinCongC (
        freq: Setting = 22050, a: Setting = 1.1, c: Setting = 0.13, m: Setting = 1, xi: Setting = 0
    ) [ar] { costs 600 }
    "0.3 * S.LinCongC (8 * S.freq) 1.1 0.13 1 0";

    /// Steps `freq` times in a second from x to 1 − `a`·x² + `b` × the x before, starting at `x0` and `x1`.
    HenonN (
        freq: Setting = 22050, a: Setting = 1.4, b: Setting = 0.3, x0: Setting = 0, x1: Setting = 0
    ) [ar] { costs 400 }
    "0.3 * S.HenonN (8 * S.freq) 1.4 0.3 0 0";

    /// The same as `S.HenonN`, with straight lines between the values.
    HenonL (
        freq: Setting = 22050, a: Setting = 1.4, b: Setting = 0.3, x0: Setting = 0, x1: Setting = 0
    ) [ar] { costs 400 }
    "0.3 * S.HenonL (8 * S.freq) 1.4 0.3 0 0";

    /// The same as `S.HenonN`, with cubic curves between the values.
    HenonC (
        freq: Setting = 22050, a: Setting = 1.4, b: Setting = 0.3, x0: Setting = 0, x1: Setting = 0
    ) [ar] { costs 400 }
    "0.3 * S.HenonC (8 * S.freq) 1.4 0.3 0 0";

    /// Steps `freq` times in a second from x to sin(`im`·y + `fb`·x) and from y to `a`·y + `c`, starting at
    /// `xi` and `yi`.
    FBSineN (
        freq: Setting = 22050, im: Setting = 1, fb: Setting = 0.1, a: Setting = 1.1, c: Setting = 0.5,
        xi: Setting = 0.1, yi: Setting = 0.1
    ) [ar] { costs 900 }
    "0.3 * S.FBSineN (8 * S.freq) 1 0.1 1.1 0.5 0.1 0.1";

    /// The same as `S.FBSineN`, with straight lines between the values.
    FBSineL (
        freq: Setting = 22050, im: Setting = 1, fb: Setting = 0.1, a: Setting = 1.1, c: Setting = 0.5,
        xi: Setting = 0.1, yi: Setting = 0.1
    ) [ar] { costs 900 }
    "0.3 * S.FBSineL (8 * S.freq) 1 0.1 1.1 0.5 0.1 0.1";

    /// The same as `S.FBSineN`, with cubic curves between the values.
    FBSineC (
        freq: Setting = 22050, im: Setting = 1, fb: Setting = 0.1, a: Setting = 1.1, c: Setting = 0.5,
        xi: Setting = 0.1, yi: Setting = 0.1
    ) [ar] { costs 900 }
    "0.3 * S.FBSineC (8 * S.freq) 1 0.1 1.1 0.5 0.1 0.1";

    /// Steps `freq` times in a second from x to sin(`b`·y) + `c`·sin(`b`·x) and from y to sin(`a`·x) +
    /// `d`·sin(`a`·y), starting at `xi` and `yi`.
    LatoocarfianN (
        freq: Setting = 22050, a: Setting = 1, b: Setting = 3, c: Setting = 0.5, d: Setting = 0.5,
        xi: Setting = 0.5, yi: Setting = 0.5
    ) [ar] { costs 1500 }
    "0.3 * S.LatoocarfianN (8 * S.freq) 1 3 0.5 0.5 0.5 0.5";

    /// The same as `S.LatoocarfianN`, with straight lines between the values.
    LatoocarfianL (
        freq: Setting = 22050, a: Setting = 1, b: Setting = 3, c: Setting = 0.5, d: Setting = 0.5,
        xi: Setting = 0.5, yi: Setting = 0.5
    ) [ar] { costs 1500 }
    "0.3 * S.LatoocarfianL (8 * S.freq) 1 3 0.5 0.5 0.5 0.5";

    /// The same as `S.LatoocarfianN`, with cubic curves between the values.
    LatoocarfianC (
        freq: Setting = 22050, a: Setting = 1, b: Setting = 3, c: Setting = 0.5, d: Setting = 0.5,
        xi: Setting = 0.5, yi: Setting = 0.5
    ) [ar] { costs 1500 }
    "0.3 * S.LatoocarfianC (8 * S.freq) 1 3 0.5 0.5 0.5 0.5";

    /// Steps `freq` times in a second from the angle y to y + `k`·sin x and then from the angle x to x + y,
    /// starting at `xi` and `yi`.
    StandardN (freq: Setting = 22050, k: Setting = 1, xi: Setting = 0.5, yi: Setting = 0) [ar] { costs 1000 }
    "0.3 * S.StandardN (8 * S.freq) 1 0.5 0";

    /// The same as `S.StandardN`, with straight lines between the values.
    StandardL (freq: Setting = 22050, k: Setting = 1, xi: Setting = 0.5, yi: Setting = 0) [ar] { costs 1000 }
    "0.3 * S.StandardL (8 * S.freq) 1 0.5 0";

    /// Steps `freq` times in a second from x to 1 − y + |x| and from y to x, starting at `xi` and `yi`.
    GbmanN (freq: Setting = 22050, xi: Setting = 1.2, yi: Setting = 2.1) [ar] { costs 400 }
    "0.3 * S.GbmanN (8 * S.freq) 1.2 2.1";

    /// The same as `S.GbmanN`, with straight lines between the values.
    GbmanL (freq: Setting = 22050, xi: Setting = 1.2, yi: Setting = 2.1) [ar] { costs 400 }
    "0.3 * S.GbmanL (8 * S.freq) 1.2 2.1";

    /// Follows Lorenz's system with the constants `s`, `r` and `b` from (`xi`, `yi`, `zi`), in `freq` steps of
    /// `h` in a second.
    LorenzL (
        freq: Setting = 22050, s: Setting = 10, r: Setting = 28, b: Setting = 2.667, h: Setting = 0.05,
        xi: Setting = 0.1, yi: Setting = 0, zi: Setting = 0
    ) [ar] { costs 1000 }
    "0.3 * S.LorenzL (8 * S.freq) 10 28 2.667 0.05 0.1 0 0";
}
