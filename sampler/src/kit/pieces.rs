//! The pieces that banks share: single drums, whole kits, breaks and the steps of pitched banks.

use super::beat::Beat;
use super::instruments::*;
use super::recipe::{Recipe, sound};

pub(super) const BD: Recipe = sound(KICK, 52.0, 0.28, -7.0);
pub(super) const BD2: Recipe = sound(ROOM_KICK, 66.0, 0.25, -9.0);
pub(super) const BD3: Recipe = sound(CLUB_KICK, 48.0, 0.35, -6.0);
pub(super) const SUB: Recipe = sound(SUB_KICK, 48.0, 1.2, -6.0);
pub(super) const SD: Recipe = sound(SNARE, 185.0, 0.2, -9.0);
pub(super) const SD2: Recipe = sound(CRISP_SNARE, 220.0, 0.22, -12.0);
pub(super) const GHOST: Recipe = sound(CRISP_SNARE, 260.0, 0.13, -23.0);
pub(super) const RS: Recipe = sound(RIM, 800.0, 0.06, -13.0);
pub(super) const CP: Recipe = sound(CLAP, 1200.0, 0.3, -14.0);
pub(super) const HH: Recipe = sound(HAT, 7500.0, 0.09, -20.0);
pub(super) const OH: Recipe = sound(HAT, 7000.0, 0.5, -18.0);
pub(super) const CR: Recipe = sound(CRASH, 4800.0, 1.4, -17.0);
pub(super) const RD: Recipe = sound(RIDE, 5500.0, 1.4, -20.0);
pub(super) const LT: Recipe = sound(TOM, 90.0, 0.5, -9.0);
pub(super) const MT: Recipe = sound(TOM, 130.0, 0.4, -10.0);
pub(super) const HT: Recipe = sound(TOM, 180.0, 0.35, -10.0);
pub(super) const CB: Recipe = sound(COWBELL, 800.0, 0.45, -13.0);
pub(super) const SH: Recipe = sound(SHAKER, 7500.0, 0.12, -22.0);
pub(super) const CONGA_HIT: Recipe = sound(CONGA, 260.0, 0.5, -13.0);
pub(super) const BLOCK: Recipe = sound(WOOD, 1700.0, 0.25, -16.0);
pub(super) const CAN: Recipe = sound(TIN, 420.0, 0.35, -16.0);
pub(super) const FX: Recipe = sound(ZAP, 500.0, 0.3, -16.0);

/// What follows the closed hat in the stock banks that are laid out alike.
pub(super) const AFTER_HAT: &[Recipe] = &[CR, HT, MT, FX, BD, BD2, OH, CONGA_HIT, BLOCK, RD, SD, SD2];
/// The same, where the bank has one hit fewer.
pub(super) const AFTER_HAT_SHORT: &[Recipe] = &[CR, HT, FX, BD3, BD2, OH, CAN, BLOCK, RD, SD, SD2];
/// What follows the kick in `jazz`, `house` and their like.
pub(super) const AFTER_KICK: &[Recipe] = &[CB, FX, HH, OH, LT, CONGA_HIT, SD2];
pub(super) const DRUM_MACHINE: &[Recipe] = &[BD, SD, HH, CP, OH, RS, LT, BD2, SD2, HT, CB, SH, CR];
pub(super) const SCRAPYARD: &[Recipe] = &[
    CAN, sound(MACHINE, 900.0, 0.4, -14.0), BD3, sound(CLANG, 370.0, 0.5, -14.0),
    sound(BLAST, 700.0, 0.6, -12.0), SD2, sound(TICK, 3000.0, 0.06, -17.0),
];
pub(super) const ARCADE: &[Recipe] = &[
    sound(BLAST, 600.0, 0.7, -12.0), sound(BLEEPS, 700.0, 0.4, -15.0), sound(ZAP, 900.0, 0.25, -14.0),
    sound(SQUARE, 110.0, 0.15, -13.0), sound(LASERS, 600.0, 0.7, -15.0), sound(RISER, 400.0, 0.4, -15.0),
];
pub(super) const GLITCHES: &[Recipe] = &[
    sound(SINE, 78.0, 0.2, -16.0), sound(MACHINE, 8000.0, 0.3, -23.0), sound(TICK, 4000.0, 0.03, -15.0),
    sound(CRICKET, 2800.0, 0.1, -26.0), sound(BLEEPS, 1500.0, 0.28, -22.0), sound(ZAP, 2000.0, 0.05, -16.0),
    sound(NOISE_SNARE, 200.0, 0.18, -16.0),
];
pub(super) const HAND_DRUMS: &[Recipe] = &[
    sound(BAYAN, 74.0, 2.4, -11.0), sound(BAYAN, 82.0, 2.8, -10.0), sound(SLAP, 170.0, 0.2, -22.0),
    sound(SLAP, 900.0, 0.3, -24.0), sound(SLAP, 127.0, 0.5, -15.0), sound(TABLA, 311.0, 2.4, -14.0),
    sound(TABLA, 466.0, 2.0, -14.0), sound(TABLA, 349.0, 1.1, -14.0), sound(SLAP, 350.0, 0.25, -18.0),
    sound(SLAP, 430.0, 0.4, -19.0), sound(TABLA, 349.0, 0.2, -20.0), sound(TABLA, 349.0, 2.4, -16.0),
];

// The parts of the breaks.
const BOOM: Recipe = sound(ROOM_KICK, 62.0, 0.24, -11.0);
const THUD: Recipe = sound(ROOM_KICK, 75.0, 0.18, -16.0);
const CRACK: Recipe = sound(CRISP_SNARE, 215.0, 0.2, -13.0);
const RATTLE: Recipe = sound(CRISP_SNARE, 290.0, 0.28, -13.0);
const CHICK: Recipe = sound(HAT, 7000.0, 0.1, -24.0);
const WASH: Recipe = sound(RIDE, 7500.0, 0.45, -22.0);
const PING: Recipe = sound(RIDE, 4200.0, 0.6, -24.0);

pub(super) const FUNK: &Beat = &Beat(&[
    (BOOM,  "x.x...x...x.o..."),
    (CRACK, "....x..o.o..x..o"),
    (CHICK, "x.x.x.xox.x.x.x."),
    (WASH,  "o...o...o...o.x."),
]);
pub(super) const SHUFFLE: &Beat = &Beat(&[
    (BOOM,  "x..o..x.x..x..o."),
    (CRACK, "....x.....o.x..."),
    (CHICK, "xoxoxoxoxoxoxoxo"),
    (PING,  "o...o...o...o..."),
]);
pub(super) const ROLLER: &Beat = &Beat(&[
    (THUD,  "x.x.......x...o."),
    (CRACK, "....x..o.o..x..o"),
    (WASH,  "x.x.x.x.x.x.x.x."),
]);
pub(super) const JUNGLE: &Beat = &Beat(&[
    (BOOM,   "x.x.......xx...."),
    (RATTLE, "....x..o.o..x..o"),
    (PING,   "x.x.x.x.x.x.x.x."),
]);
pub(super) const STOMP: &Beat = &Beat(&[
    (sound(GABBER_KICK, 47.0, 0.3, -9.0), "x...x...x...x..."),
    (sound(MACHINE, 2500.0, 0.2, -20.0),  "..x...x...xo..x."),
]);
pub(super) const BASS_LINE: &Beat = &Beat(&[
    (sound(PLUCK_BASS, 65.41, 0.4, -10.0), "0..0..3.0.5..4.2"),
]);
pub(super) const ARPEGGIO: &Beat = &Beat(&[
    (sound(PLUCK, 130.8, 0.22, -14.0), "0357035835795753"),
]);
pub(super) const TUNE: &Beat = &Beat(&[
    (sound(KEYS, 523.3, 0.5, -14.0), "0.2.3.5.4.3.1.2."),
]);
pub(super) const SONG: &Beat = &Beat(&[
    (BOOM,                            "x.....x...x....."),
    (CRACK,                           "....o.......o..."),
    (sound(REESE, 51.91, 0.9, -13.0), "0.....0...2....."),
    (sound(HORN, 415.3, 0.6, -16.0),  "3...2.0.....1..."),
]);

// Slices of a break, each with the ride that plays over it.
pub(super) const KICK_SLICE: &Beat = &Beat(&[
    (sound(ROOM_KICK, 105.0, 0.25, -12.0), "x"),
    (PING,                                 "x"),
]);
pub(super) const SNARE_SLICE: &Beat = &Beat(&[
    (RATTLE, "x"),
    (PING,   "x"),
]);
pub(super) const SLICES: &[Recipe] = &[
    sound(KICK_SLICE, 0.0, 0.28, -13.0), sound(SNARE_SLICE, 0.0, 0.29, -14.0),
    sound(RIDE, 4000.0, 0.14, -25.0), sound(SNARE_SLICE, 0.0, 0.13, -20.0), sound(RIDE, 4400.0, 0.12, -25.0),
    sound(SNARE_SLICE, 0.0, 0.14, -21.0), sound(KICK_SLICE, 0.0, 0.16, -16.0),
    sound(KICK_SLICE, 0.0, 0.1, -13.0), sound(SNARE_SLICE, 0.0, 0.29, -13.0),
    sound(RIDE, 3400.0, 0.27, -24.0),
];

// Steps, in semitones.
pub(super) const PENTATONIC: &[i8] = &[0, 2, 5, 7, 9, 12, 14, 17, 19, 21, 24];
pub(super) const MINOR: &[i8] = &[0, 2, 3, 5, 7, 8, 10, 12, 14, 15, 17, 19, 20, 22, 24];
pub(super) const CHROMATIC: &[i8] = &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11];
/// The black keys, in the order of files that are numbered without leading zeros.
pub(super) const BLACK_KEYS: &[i8] = &[0, 2, 24, 26, 29, 31, 33, 5, 7, 9, 12, 14, 17, 19, 21];
/// Stays near the first note, as a bass must.
pub(super) const RIFF: &[i8] = &[0, 5, 3, 7, -2, 12, 10];
