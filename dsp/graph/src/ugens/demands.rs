//! SuperCollider's units that give values on demand, and those that ask them.

use super::Class::Demand as family;

const INF: f64 = f64::INFINITY;

ugens! {
    /// Asks the stream `demandUGens` for a value at each trigger of `trig`, and holds that. A trigger of
    /// `reset` starts the stream again.
    Demand (trig: Held, reset: Held, demandUGens: Demand) [ar kr] + Random { costs 200 }
    "S.Saw (S.Demand (S.Impulse 8 0) 0 (S.Dseq [220, 330, 440] 8))";

    /// Holds each value of the stream `level` for the next seconds of `dur`. `reset` is a trigger or a stream
    /// of seconds. A `doneAction` of 2 ends the note when either runs out.
    Duty (dur: Demand = 1, reset: Demand = 0, level: Demand = 1, doneAction: Setting = 0) [ar kr] + Random
    { costs 250 }
    "S.Saw (S.Duty (S.Dseq [0.1, 0.05] 8) 0 (S.Dseq [220, 330, 440] 8) 0)";

    /// The same as `S.Duty`, but each value is an impulse. With a `gapFirst` of 1, it waits before the first.
    TDuty (dur: Demand = 1, reset: Demand = 0, level: Demand = 1, doneAction: Setting = 0, gapFirst: Setting = 0)
    [ar kr] + Random { costs 250 }
    "S.TDuty (1 / S.freq) 0 (S.Dseq [1, -1, 0.5] 1000) 0 0";

    /// An envelope whose stages come from streams, in the shapes of `S.EnvGen`. It stands still while `gate`
    /// is 0, and ends after its stage if that is below 1. A trigger of `reset` starts the streams again.
    DemandEnvGen (
        level: Demand, dur: Demand, shape: Demand = 1, curve: Demand = 0, gate: Held = 1, reset: Held = 1,
        levelScale: Setting = 1, levelBias: Setting = 0, timeScale: Setting = 1, doneAction: Setting = 0
    ) [ar kr] + Random { costs 400 }
    "S.DemandEnvGen (S.Dseq [0.5, -0.5, 0.1] 1000) (1 / (3 * S.freq)) 1 0 1 1 1 0 1 0";

    /// A stream that goes through `list` so many times. A stream in the list gives all its values in its turn.
    Dseq (list: [Demand], repeats: Demand = 1) [demand] { costs 0 }
    "S.Saw (S.Duty 0.1 0 (S.Dseq [220, S.Dseq [330, 440] 2] 4) 0)";

    /// A stream of `repeats` items, going round `list`.
    Dser (list: [Demand], repeats: Demand = 1) [demand] { costs 0 }
    "S.Saw (S.Duty 0.1 0 (S.Dser [220, 330, 440] 5) 0)";

    /// A stream of `repeats` random items of `list`.
    Drand (list: [Demand], repeats: Demand = 1) [demand] + Random { costs 0 }
    "S.Saw (S.Duty 0.05 0 (S.Drand [220, 330, 440] 20) 0)";

    /// The same as `S.Drand`, but never the same item twice in a row.
    Dxrand (list: [Demand], repeats: Demand = 1) [demand] + Random { costs 0 }
    "S.Saw (S.Duty 0.05 0 (S.Dxrand [220, 330, 440] 20) 0)";

    /// The same as `S.Dseq`, after `list` has been shuffled once.
    Dshuf (list: [Demand], repeats: Demand = 1) [demand] + Random { costs 0 }
    "S.Saw (S.Duty 0.05 0 (S.Dshuf [220, 330, 440, 550] 5) 0)";

    /// A stream of `length` numbers from `start`, each `step` more than the last.
    Dseries (start: Demand = 1, step: Demand = 1, length: Demand = INF) [demand] { costs 0 }
    "S.Saw (S.Duty 0.1 0 (S.Dseries 220 55 8) 0)";

    /// A stream of `length` numbers from `start`, each `grow` times the last.
    Dgeom (start: Demand = 1, grow: Demand = 2, length: Demand = INF) [demand] { costs 0 }
    "S.Saw (S.Duty 0.1 0 (S.Dgeom 220 1.2 8) 0)";

    /// A stream of `length` random numbers from `lo` to `hi`.
    Dwhite (lo: Demand = 0, hi: Demand = 1, length: Demand = INF) [demand] + Random { costs 0 }
    "S.Saw (S.Duty 0.05 0 (S.Dwhite 200 800 20) 0)";

    /// The same as `S.Dwhite` for whole numbers.
    Diwhite (lo: Demand = 0, hi: Demand = 1, length: Demand = INF) [demand] + Random { costs 0 }
    "S.Saw (S.Duty 0.05 0 (110 * S.Diwhite 1 6 20) 0)";

    /// A stream of `length` numbers that wander from `lo` to `hi`, by up to `step` at a time.
    Dbrown (lo: Demand = 0, hi: Demand = 1, step: Demand = 0.01, length: Demand = INF) [demand] + Random
    { costs 0 }
    "S.Saw (S.Duty 0.02 0 (S.Dbrown 200 800 40 50) 0)";

    /// The same as `S.Dbrown` for whole numbers.
    Dibrown (lo: Demand = 0, hi: Demand = 1, step: Demand = 0.01, length: Demand = INF) [demand] + Random
    { costs 0 }
    "S.Saw (S.Duty 0.05 0 (110 * S.Dibrown 1 8 1 20) 0)";

    /// A stream of all the values of the item of `list` at each place that `index` gives.
    Dswitch (list: [Demand], index: Demand) [demand] { costs 0 }
    "S.Saw (S.Duty 0.1 0 (S.Dswitch [S.Dseq [220, 330] 1, S.Dser [440] 1] (S.Dseq [0, 1] 4)) 0)";

    /// The same as `S.Dswitch`, but takes one value for each place.
    Dswitch1 (list: [Demand], index: Demand) [demand] { costs 0 }
    "S.Saw (S.Duty 0.1 0 (S.Dswitch1 [S.Dseries 220 55 8, 110] (S.Dseq [0, 1] 4)) 0)";

    /// A stream that gives each value of `in` as often as `n` says.
    Ddup (n: Demand, in: Demand) [demand] { costs 0 }
    "S.Saw (S.Duty 0.05 0 (S.Ddup (S.Dseq [1, 3] 4) (S.Dseries 220 55 8)) 0)";

    /// The older name of `S.Ddup`.
    Dstutter (n: Demand, in: Demand) [demand] { |call, count, x| call.of(&Ddup, &[count, x])? }
    "S.Saw (S.Duty 0.05 0 (S.Dstutter 2 (S.Dseries 220 55 8)) 0)";

    /// A stream of the frames of a buffer at the places that `phase` gives. They go round if `loop` is 1.
    Dbufrd (bufnum: Demand = 0, phase: Demand = 0, loop: Demand = 1) [demand] { costs 0 }
    "S.Saw (S.Duty 0.1 0 (S.Dbufrd (S.SetBuf (S.LocalBuf 3 1) [220, 330, 440] 0) (S.Dseries 0 2 8) 1) 0)";

    /// Passes on the stream `input`, and writes it to a buffer at the places that `phase` gives.
    Dbufwr (input: Demand = 0, bufnum: Demand = 0, phase: Demand = 0, loop: Demand = 1) [demand] { costs 0 }
    "S.Saw (S.Duty 0.1 0 (S.Dbufwr (S.Dwhite 200 800 8) (S.LocalBuf 8 1) (S.Dseries 0 1 8) 1) 0)";
}
