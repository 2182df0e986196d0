//! The table of the kit. Pitches, lengths and levels follow measurements of the stock banks.

use super::beat::Beat;
use super::clap::Clap;
use super::cymbal::Cymbal;
use super::drum::Drum;
use super::snare::Snare;
use super::tone::Tone;
use super::{Bank, Generator, Recipe};

const KICK: &Drum = &Drum { bend: 6.0, settle: 0.011, modes: 0.0, click: 0.8, drive: 1.8 };
const SOFT_KICK: &Drum = &Drum { bend: 4.5, settle: 0.028, modes: 0.0, click: 0.35, drive: 1.1 };
const ROOM_KICK: &Drum = &Drum { bend: 2.5, settle: 0.012, modes: 0.35, click: 1.2, drive: 1.0 };
const TOM: &Drum = &Drum { bend: 1.45, settle: 0.016, modes: 0.9, click: 1.0, drive: 1.0 };

const DEEP_SNARE: &Snare = &Snare { wires: 0.33, top: 5000.0 };
const SNARE: &Snare = &Snare { wires: 0.35, top: 8000.0 };
const CRISP_SNARE: &Snare = &Snare { wires: 2.2, top: 6500.0 };
const RIM: &Snare = &Snare { wires: 0.3, top: 4000.0 };
const CLAP: &Clap = &Clap { spread: 0.0095 };

const TIGHT_HAT: &Cymbal = &Cymbal { ring: 0.045, metal: 0.45 };
const HAT: &Cymbal = &Cymbal { ring: 0.22, metal: 0.5 };
const CRASH: &Cymbal = &Cymbal { ring: 0.3, metal: 0.45 };
const RIDE: &Cymbal = &Cymbal { ring: 0.3, metal: 0.8 };

const PLUCK: &Tone = &Tone { open: 12.0, closed: 1.5, q: 0.8, even: 1.0, hold: 0.1 };
const ROUND_BASS: &Tone = &Tone { open: 7.0, closed: 2.5, q: 0.9, even: 1.0, hold: 0.8 };
const HOLLOW_BASS: &Tone = &Tone { open: 14.0, closed: 4.0, q: 2.5, even: 0.2, hold: 0.8 };
const ACID_BASS: &Tone = &Tone { open: 24.0, closed: 5.0, q: 5.0, even: 1.0, hold: 0.8 };
const BRIGHT_BASS: &Tone = &Tone { open: 56.0, closed: 14.0, q: 7.0, even: 1.0, hold: 0.8 };

// The drums of the breaks.
const BOOM: &Recipe = &sound(ROOM_KICK, 62.0, 0.24, -11.0);
const THUD: &Recipe = &sound(ROOM_KICK, 75.0, 0.18, -16.0);
const CRACK: &Recipe = &sound(CRISP_SNARE, 215.0, 0.2, -13.0);
const TICK: &Recipe = &sound(HAT, 7000.0, 0.1, -24.0);
const WASH: &Recipe = &sound(RIDE, 7500.0, 0.45, -22.0);

pub(crate) const BANKS: &[Bank] = &[
    //    name   sounds        generator    hertz  seconds  dB
    bank("bd",   24, &[sound(KICK,          50.0, 0.28,  -7.0)]),
    bank("sn",   52, &[sound(DEEP_SNARE,   135.0, 0.18,  -7.0)]),
    bank("sd",    2, &[sound(SNARE,        160.0, 0.23,  -6.5)]),
    bank("rs",    1, &[sound(RIM,          440.0, 0.05, -13.0)]),
    bank("cp",    2, &[sound(CLAP,        1070.0, 0.45, -13.0)]),
    bank("hc",    6, &[sound(HAT,         6700.0, 0.045, -15.0)]),
    bank("ho",    6, &[sound(HAT,         8000.0, 0.25, -11.0)]),
    bank("cr",    6, &[sound(CRASH,       6500.0, 1.17, -11.0)]),
    bank("lt",   16, &[sound(TOM,           70.0, 0.36,  -6.5)]),
    bank("mt",   16, &[sound(TOM,           93.0, 0.22,  -7.0)]),
    bank("ht",   16, &[sound(TOM,          109.0, 0.24,  -9.0)]),
    // A low G, ever brighter.
    bank("bass", 4, &[
        sound(ROUND_BASS,    49.0, 0.33, -10.0),
        sound(HOLLOW_BASS,   49.0, 0.24, -10.0),
        sound(ACID_BASS,     49.0, 0.26, -10.0),
        sound(BRIGHT_BASS,   49.0, 0.32, -10.0),
    ]),
    // A small, quiet drum kit, as the stock bank is: only `hh:0` and `hh:7` are hi-hats.
    bank("hh", 13, &[
        sound(TIGHT_HAT,   5000.0, 0.87, -26.0),
        sound(CRASH,       3800.0, 1.94, -24.0),
        sound(TOM,          240.0, 0.70, -22.0),
        sound(TOM,          180.0, 0.50, -22.0),
        sound(TOM,          120.0, 1.20, -22.0),
        sound(ROOM_KICK,     85.0, 0.46, -13.0),
        sound(ROOM_KICK,     70.0, 0.14, -16.0),
        sound(HAT,         5000.0, 1.83, -28.0),
        sound(CRASH,       5500.0, 1.54, -28.0),
        sound(RIDE,        5000.0, 1.78, -27.0),
        sound(RIDE,        4200.0, 2.00, -28.0),
        sound(CRISP_SNARE,  200.0, 0.30, -19.0),
        sound(SNARE,        180.0, 0.40, -18.0),
    ]),
    bank("drum", 6, &[
        sound(SOFT_KICK,     66.0, 0.26,  -9.0),
        sound(CRISP_SNARE,  240.0, 0.17, -11.0),
        sound(HAT,         8900.0, 0.12, -24.0),
        sound(CRASH,       9700.0, 0.13, -28.0),
        sound(RIDE,        4500.0, 0.72, -22.0),
        sound(KICK,          42.0, 0.16,  -7.0),
    ]),
    // Two octaves of C, D, F, G and A, from middle C.
    bank("arpy", 11, &[
        arpy(261.63), arpy(293.66), arpy(349.23), arpy(392.00), arpy(440.00),
        arpy(523.25), arpy(587.33), arpy(698.46), arpy(783.99), arpy(880.00),
        arpy(1046.50),
    ]),
    bank("breaks125", 2, &[
        beat(1.87, -12.0, &Beat { parts: &[
            (BOOM,  "x.x...x...x.o..."),
            (CRACK, "....x..o.o..x..o"),
            (TICK,  "x.x.x.xox.x.x.x."),
            (WASH,  "..............x."),
        ] }),
        beat(1.94, -10.0, &Beat { parts: &[
            (BOOM,  "x..o..x.x..x..o."),
            (CRACK, "....x.....o.x..."),
            (TICK,  "xoxoxoxoxoxoxoxo"),
        ] }),
    ]),
    bank("breaks165", 1, &[
        beat(1.42, -15.0, &Beat { parts: &[
            (THUD,  "x.x.......x...o."),
            (CRACK, "....x..o.o..x..o"),
            (WASH,  "x.x.x.x.x.x.x.x."),
        ] }),
    ]),
];

const fn bank(name: &'static str, sounds: usize, recipes: &'static [Recipe]) -> Bank {
    Bank { name, sounds, recipes }
}

const fn sound(generator: &'static dyn Generator, hz: f32, seconds: f32, db: f32) -> Recipe {
    Recipe { hz, seconds, db, generator }
}

const fn arpy(hz: f32) -> Recipe {
    sound(PLUCK, hz, 0.13, -14.0)
}

/// A beat has no pitch of its own: each of its drums has one.
const fn beat(seconds: f32, db: f32, beat: &'static Beat) -> Recipe {
    sound(beat, 0.0, seconds, db)
}
