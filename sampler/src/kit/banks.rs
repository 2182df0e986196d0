//! The table of the kit.
//!
//! A row gives a bank's first sound, after measurements of the stock bank's: the pitch, the length,
//! the level and the spectral centroid. A beat has no pitch, since each of its parts has one.

use super::Bank;
use super::instruments::*;
use super::pieces::*;
use super::recipe::{Generator, Recipe, sound};

pub(crate) const BANKS: &[Bank] = &[
    //   name       sounds  instrument     hertz  seconds  dB  centroid
    // Drum machines.
    bank("bd",          24, KICK,           50.0,  0.28,  -7.0,    88.0),
    bank("sn",          52, DEEP_SNARE,    135.0,  0.18,  -6.0,   209.0),
    bank("sd",           2, SNARE,         160.0,  0.23,  -6.0,   407.0),
    bank("cp",           2, CLAP,         1069.0,  0.45, -13.0,  2687.0),
    bank("hc",           6, HAT,          6717.0,  0.04, -13.0,  7322.0),
    bank("ho",           6, HAT,          8041.0,  0.25, -11.0,  8487.0),
    bank("lt",          16, TOM,            70.0,  0.36,  -6.0,   141.0),
    bank("mt",          16, TOM,            93.0,  0.22,  -7.0,   156.0),
    bank("ht",          16, TOM,           109.0,  0.24,  -9.0,   159.0),
    bank("rs",           1, RIM,           440.0,  0.04, -13.0,   681.0),
    bank("rm",           2, RIM,           223.0,  0.04, -11.0,   568.0),
    bank("cb",           1, COWBELL,       795.0,  0.48, -12.0,   840.0),
    bank("cc",           6, CRASH,        5072.0,  1.11, -11.0,  5777.0),
    bank("cr",           6, RIDE,         6500.0,  1.17, -11.0,  7515.0),
    bank("co",           4, HAT,          8043.0,  0.44, -15.0,  8144.0),
    bank("oc",           4, CRASH,        8042.0,  0.40, -15.0,  8166.0),
    bank("909",          1, HARD_KICK,      50.0,  0.28,  -7.0,   131.0),
    bank("bassdm",      24, SOFT_KICK,      50.0,  0.28,  -7.0,    88.0),
    bank("808",          6, COWBELL,       824.0,  0.90, -15.0,   878.0).then(&[
        sound(METAL_HAT, 9500.0, 0.15, -23.0), sound(WOOD, 2420.0, 0.25, -17.0),
        sound(CLAP, 1170.0, 0.7, -16.0), sound(SHAKER, 11000.0, 0.05, -18.0),
        sound(WOOD, 1700.0, 0.15, -20.0),
    ]),
    bank("808bd",       25, BOOM_KICK,      56.0,  0.15, -15.0,    97.0).then(&[
        sound(BOOM_KICK, 50.0, 3.0, -7.0), sound(BOOM_KICK, 51.0, 0.5, -10.0),
        sound(BOOM_KICK, 50.0, 1.0, -9.0), sound(BOOM_KICK, 50.0, 2.0, -8.0),
    ]),
    bank("808sd",       25, SNARE,         172.0,  0.17, -15.0,   260.0),
    bank("808oh",        5, METAL_HAT,    6814.0,  0.25, -14.0,  7976.0).then(&[
        sound(METAL_HAT, 7500.0, 1.2, -14.0), sound(METAL_HAT, 7500.0, 0.6, -14.0),
        sound(METAL_HAT, 7500.0, 0.9, -14.0), sound(METAL_HAT, 7500.0, 1.1, -14.0),
    ]),
    bank("808cy",       25, METAL_HAT,    6591.0,  1.50, -16.0,  7202.0),
    bank("808hc",        5, CONGA,         375.0,  0.50, -12.0,   382.0),
    bank("808mc",        5, CONGA,         259.0,  0.50, -15.0,   268.0),
    bank("808lc",        5, CONGA,         185.0,  0.50, -10.0,   189.0),
    bank("808ht",        5, PURE_TOM,      171.0,  0.60, -11.0,   185.0),
    bank("808mt",        5, PURE_TOM,      125.0,  0.70, -12.0,   138.0),
    bank("808lt",        5, PURE_TOM,       82.0,  1.00, -11.0,    91.0),
    bank("linnhats",     6, HAT,         10756.0,  0.13, -15.0,  9649.0),
    bank("realclaps",    4, TIGHT_CLAP,   1585.0,  0.27, -13.0,  2005.0),

    // Kicks.
    bank("clubkick",     5, CLUB_KICK,      60.0,  0.23,  -7.0,   316.0),
    bank("popkick",     10, CLUB_KICK,      58.0,  0.37, -10.0,   373.0),
    bank("hardkick",     6, GABBER_KICK,    60.0,  0.39,  -7.0,   156.0),
    bank("kicklinn",     1, ROOM_KICK,      67.0,  0.20,  -7.0,   121.0),
    bank("reverbkick",   1, ROOM_KICK,      61.0,  1.25,  -6.0,   123.0),
    bank("gabba",        4, GABBER_KICK,    36.0,  0.25,  -3.0,   118.0).then(&[
        sound(SOFT_KICK, 70.0, 0.26, -9.0), sound(NOISE_SNARE, 500.0, 0.14, -22.0),
        sound(GABBER_KICK, 78.0, 0.18, -16.0),
    ]),
    bank("gabbaloud",    4, GABBER_KICK,    31.0,  0.25,  -3.0,   135.0),
    bank("gabbalouder",  4, GABBER_KICK,    42.0,  0.25,  -3.0,   209.0),
    bank("stomp",       10, SUB_KICK,       30.0,  0.20,  -4.0,    33.0),
    bank("tok",          4, BOOM_KICK,      59.0,  0.22, -14.0,    67.0),

    // Whole kits, in the order of the stock banks.
    bank("hh",          13, TIGHT_HAT,    5000.0,  0.87, -26.0,  3968.0).then(&[
        sound(CRASH, 3800.0, 1.94, -24.0), sound(TOM, 240.0, 0.7, -22.0), sound(TOM, 180.0, 0.5, -22.0),
        sound(TOM, 120.0, 1.2, -22.0), sound(ROOM_KICK, 85.0, 0.46, -13.0),
        sound(ROOM_KICK, 70.0, 0.14, -16.0), sound(HAT, 5000.0, 1.83, -28.0),
        sound(CRASH, 5500.0, 1.54, -28.0), sound(RIDE, 5000.0, 1.78, -27.0), sound(RIDE, 4200.0, 2.0, -28.0),
        sound(CRISP_SNARE, 200.0, 0.3, -19.0), sound(SNARE, 180.0, 0.4, -18.0),
    ]),
    bank("drum",         6, SOFT_KICK,      66.0,  0.26,  -9.0,   164.0).then(&[
        sound(CRISP_SNARE, 240.0, 0.17, -11.0), sound(HAT, 8900.0, 0.12, -24.0),
        sound(CRASH, 9700.0, 0.13, -28.0), sound(RIDE, 4500.0, 0.72, -22.0), sound(KICK, 42.0, 0.16, -7.0),
    ]),
    bank("future",      17, SUB_KICK,       52.0,  0.33,  -4.0,    65.0).then(&[
        sound(BOOM_KICK, 54.0, 0.2, -5.0), sound(PURE_TOM, 116.0, 0.5, -8.0),
        sound(PURE_TOM, 150.0, 0.6, -8.0), sound(PURE_TOM, 185.0, 0.6, -7.0),
        sound(SUB_KICK, 46.0, 0.45, -4.0), BD2, sound(KICK, 42.0, 0.25, -9.0), BD,
        sound(ROOM_KICK, 130.0, 0.12, -10.0), sound(ROOM_KICK, 100.0, 0.14, -10.0),
        sound(SOFT_KICK, 70.0, 0.14, -10.0), HH, SH, sound(SHAKER, 5500.0, 0.2, -30.0),
        sound(SLAP, 250.0, 0.5, -26.0), CONGA_HIT,
    ]),
    bank("feel",         7, ROOM_KICK,      85.0,  0.19,  -8.0,   153.0).then(&[
        sound(HAT, 6500.0, 0.03, -16.0), sound(CRISP_SNARE, 420.0, 0.24, -11.0),
        sound(CRISP_SNARE, 300.0, 0.25, -10.0), sound(CLAP, 970.0, 0.6, -15.0),
        sound(HAT, 4500.0, 0.18, -18.0), SUB,
    ]),
    bank("odx",         15, HARD_KICK,      60.0,  0.21,  -6.0,   472.0).then(&[
        SD, SH, RS, RD, OH, MT, CR, LT, sound(CRASH, 4400.0, 0.95, -13.0), HT,
        sound(CRASH, 3200.0, 1.4, -13.0), HH, CP, sound(HAT, 5500.0, 0.25, -13.0),
    ]),
    bank("casio",        3, BEEP,         1568.0,  0.04, -15.0,  2207.0).then(&[
        sound(BEEP, 784.0, 0.06, -12.0), sound(TICK, 8000.0, 0.22, -14.0),
    ]),
    bank("house",        8, SOFT_KICK,      80.0,  0.29,  -6.0,   130.0).then(AFTER_KICK),
    bank("jazz",         8, ROOM_KICK,      91.0,  0.29,  -6.0,   130.0).then(AFTER_KICK),
    bank("gretsch",     24, TOM,           146.0,  1.78, -17.0,   258.0).then(&[
        sound(TOM, 99.0, 1.7, -17.0), sound(CRISP_SNARE, 263.0, 0.6, -15.0), GHOST,
        sound(HAT, 9500.0, 0.3, -24.0), sound(HAT, 9000.0, 0.3, -22.0), CB, sound(CRASH, 4200.0, 0.8, -24.0),
        sound(BREATH, 4000.0, 2.5, -24.0), sound(SNARE, 260.0, 0.4, -13.0), sound(HAT, 7500.0, 0.25, -32.0),
        sound(HAT, 8500.0, 0.5, -30.0), sound(TOM, 144.0, 1.5, -11.0), sound(ROOM_KICK, 48.0, 0.35, -11.0),
        sound(DEEP_SNARE, 62.0, 0.7, -12.0), sound(TOM, 104.0, 1.6, -11.0), OH,
        sound(HAT, 7000.0, 2.2, -20.0), sound(METAL_HAT, 4000.0, 2.5, -17.0),
        sound(RIDE, 7000.0, 2.5, -27.0), sound(SNARE, 197.0, 0.3, -12.0), GHOST, SD2,
        sound(SNARE, 263.0, 0.6, -13.0),
    ]),
    bank("peri",        15, ROOM_KICK,      60.0,  0.43,  -6.0,    98.0).then(&[
        sound(BACKWARD_KICK, 63.0, 0.43, -7.0), HH, sound(HAT, 4200.0, 0.12, -22.0), SH, SD2,
        sound(BACKWARD_SNARE, 360.0, 0.43, -12.0), sound(TIN, 1600.0, 0.43, -16.0), CB, CONGA_HIT, BLOCK,
        CAN, FX, RS, sound(CLANG, 440.0, 0.43, -12.0),
    ]),
    bank("dr",          42, HAT,         12702.0,  0.06, -21.0, 11111.0).then(DRUM_MACHINE),
    bank("dr_few",       8, SUB_KICK,       50.0,  0.52,  -4.0,    59.0).then(&[RS, BD3, BD, LT, MT, BD2, HT]),
    bank("dr2",          6, TIGHT_HAT,    7798.0,  0.39, -13.0,  8567.0).then(&[CP, CR, BD, OH, SD]),
    bank("dr55",         4, HAT,          7401.0,  0.10, -14.0,  8865.0).then(&[BD2, RS, SD]),
    bank("drumtraks",   13, SHAKER,       5500.0,  0.10, -13.0,  5739.0).then(&[
        CP, CB, CR, HH, OH, BD, RD, RS, SD, sound(METAL_HAT, 9000.0, 0.3, -17.0), HT, LT,
    ]),
    bank("sequential",   8, TIGHT_CLAP,   1576.0,  0.12, -13.0,  1709.0).then(&[CR, HH, BD, OH, SD, HT, LT]),
    bank("ab",          12, HAT,          4779.0,  0.14, -32.0,  3196.0).then(AFTER_HAT_SHORT),
    bank("hardcore",    12, HAT,          7000.0,  0.13, -25.0,  7530.0).then(AFTER_HAT_SHORT),
    bank("hh27",        13, TIGHT_HAT,    6648.0,  0.96, -26.0,  6228.0).then(AFTER_HAT),
    bank("tech",        13, HAT,          6736.0,  0.05, -37.0,  8593.0).then(AFTER_HAT),
    bank("jungle",      13, HAT,          4000.0,  0.25, -24.0,  3983.0).then(AFTER_HAT),
    bank("db",          13, HAT,          6000.0,  0.10, -27.0,  6876.0).then(AFTER_HAT),
    bank("electro1",    13, TIGHT_HAT,    8000.0,  0.33, -26.0,  8767.0).then(AFTER_HAT),
    bank("auto",        11, DEEP_SNARE,    168.0,  0.30, -21.0,   628.0).then(&[
        RD, SD2, sound(BACKWARD_CRASH, 5000.0, 0.9, -20.0), BD, BD2, SD,
        sound(CRISP_SNARE, 190.0, 0.5, -14.0), SH, sound(SHAKER, 6000.0, 0.16, -24.0),
        sound(SHAKER, 9000.0, 0.1, -24.0),
    ]),
    bank("ifdrums",      3, CLUB_KICK,      55.0,  0.27,  -6.0,   179.0).then(&[HH, SD2]),
    bank("voodoo",       5, ROOM_KICK,      66.0,  0.15,  -9.0,    89.0).then(&[HH, RS, SD, MT]),
    bank("world",        3, ROOM_KICK,      50.0,  0.28,  -7.0,    88.0).then(&[
        sound(GABBER_KICK, 40.0, 0.25, -4.0), SD,
    ]),
    bank("haw",          6, HAT,          6000.0,  0.33, -26.0,  5837.0).then(&[BD, BLOCK, SD2, RS, CONGA_HIT]),
    bank("incoming",     8, NOISE_SNARE,   150.0,  0.46,  -9.0,  5678.0).then(&[
        sound(PURE_TOM, 300.0, 0.8, -10.0), CR, HH, BD, sound(PURE_TOM, 210.0, 0.8, -10.0),
        sound(PURE_TOM, 140.0, 0.9, -10.0), sound(PURE_TOM, 95.0, 1.0, -10.0),
    ]),
    bank("less",         4, SUB_BASS,       72.0,  1.26,  -6.0,    75.0).then(&[HH, BD, SD]),
    bank("techno",       7, SUB_KICK,       80.0,  0.24, -15.0,    84.0).then(&[
        BD, sound(GABBER_KICK, 78.0, 0.18, -16.0), GHOST, CAN, sound(MACHINE, 1100.0, 0.8, -22.0), OH,
    ]),
    bank("ul",          10, CLANG,        2108.0,  0.90, -21.0,  4954.0).then(&[
        FX, HH, BD, BD3, sound(MACHINE, 2000.0, 0.6, -15.0), sound(NOISE_SNARE, 200.0, 0.25, -13.0), SD,
        sound(CRISP_SNARE, 200.0, 0.7, -13.0), sound(BACKWARD_SNARE, 200.0, 0.5, -14.0),
    ]),
    bank("perc",         6, ROOM_KICK,      44.0,  0.39,  -8.0,   114.0).then(&[
        sound(SUB_KICK, 32.0, 0.25, -12.0), sound(ZAP, 150.0, 0.16, -16.0), RS, HT, LT,
    ]),
    bank("psr",         30, CRISP_SNARE,   352.0,  0.58, -14.0,  2210.0).then(DRUM_MACHINE),
    bank("sf",          18, DEEP_SNARE,    131.0,  0.42,  -9.0,   305.0).then(DRUM_MACHINE),
    bank("d",            4, TICK,        10000.0,  0.03, -16.0, 10113.0).then(DRUM_MACHINE),

    // Hand drums and things that are hit.
    bank("tabla",       26, BAYAN,          74.0,  0.90, -14.0,   294.0).then(HAND_DRUMS),
    bank("tabla2",      46, TABLA,         706.0,  1.20, -15.0,  1368.0).then(HAND_DRUMS),
    bank("tablex",       3, TABLA,         564.0,  1.43, -18.0,   719.0).then(&[
        sound(BAYAN, 90.0, 1.2, -14.0), sound(SLAP, 400.0, 0.4, -17.0),
    ]),
    bank("east",         9, WOOD,         2318.0,  0.35, -16.0,  2377.0).then(&[
        sound(SLAP, 970.0, 0.38, -13.0), sound(CONGA, 965.0, 0.57, -12.0), sound(CONGA, 365.0, 0.7, -12.0),
        sound(SLAP, 365.0, 0.7, -14.0), sound(SLAP, 340.0, 0.5, -15.0), sound(TOM, 79.0, 1.36, -8.0),
        sound(WOOD, 2600.0, 0.32, -13.0), sound(TOM, 100.0, 1.1, -9.0),
    ]),
    bank("can",         14, TIN,           479.0,  0.15, -21.0,  2824.0),
    bank("bottle",      13, GLASS,        5069.0,  0.23, -14.0,  5070.0),
    bank("glasstap",     3, GLASS,        5242.0,  0.14, -34.0,  5360.0),
    bank("coins",        1, GLASS,       12000.0,  0.16, -15.0, 14273.0),
    bank("metal",       10, CLANG,        1651.0,  0.43, -17.0,  2175.0).steps(MINOR),
    bank("tink",         5, CHIME,        5919.0,  1.09, -33.0,  5904.0).steps(&[0, -3, -5, -8, -10]),
    bank("hand",        17, TIGHT_CLAP,   1754.0,  0.14, -19.0,  2434.0),
    bank("clak",         2, WOOD,         1673.0,  0.17, -27.0,  5000.0),
    bank("click",        4, SLAP,          110.0,  0.11, -14.0,   317.0),
    bank("chin",         4, TICK,        12505.0, 0.006, -30.0, 12503.0),
    bank("lighter",     33, TICK,        13047.0,  0.08, -19.0, 13032.0),
    bank("bin",          2, WOOD,         1462.0,  0.82, -13.0,  1613.0),
    bank("outdoor",      6, TIN,           700.0,  0.67, -14.0,  3197.0),
    bank("industrial",  32, MACHINE,       900.0,  0.96, -11.0,  1258.0).then(SCRAPYARD),
    bank("em2",          6, CHIME,         827.0,  3.28, -10.0,   836.0).steps(RIFF),

    // Basses.
    bank("bass",         4, ROUND_BASS,     49.0,  0.33, -10.0,    83.0).then(&[
        sound(HOLLOW_BASS, 49.0, 0.24, -10.0), sound(ACID_BASS, 49.0, 0.26, -10.0),
        sound(BRIGHT_BASS, 49.0, 0.32, -10.0),
    ]),
    bank("bass0",        3, GABBER_KICK,    33.5,  0.25,  -3.0,   118.0),
    bank("bass1",       30, SUB_BASS,       65.0,  2.04,  -6.0,    53.0).then(&[
        sound(REESE, 65.41, 2.1, -7.0), sound(ROUND_BASS, 65.41, 2.0, -7.0),
        sound(WOW_BASS, 65.41, 2.0, -7.0), sound(HOLLOW_BASS, 65.41, 1.9, -8.0),
        sound(PLUCK_BASS, 32.7, 2.0, -6.0), sound(MOOG, 32.7, 1.1, -7.0),
    ]),
    bank("bass2",        5, GABBER_KICK,    41.0,  0.50,  -3.0,    80.0),
    bank("bass3",       11, PLUCK_BASS,     55.0,  1.71,  -8.0,    89.0).steps(&[0, 4, 2, 4, 7, -1, -7, 5]),
    bank("bassfoo",      3, GABBER_KICK,    28.5,  0.25,  -3.0,   116.0),
    bank("jungbass",    20, SUB_BASS,       40.0,  1.40,  -4.0,    40.0).steps(&[0, 5, 3, 12, 7, -2, 2, -4]),
    bank("jvbass",      13, PLUCK_BASS,     46.0,  0.45,  -7.0,    84.0)
        .steps(&[0, 2, 4, 7, 9, 12, 14, 16, 19, 21, 24, 26, 28]),
    bank("moog",         7, MOOG,           33.0,  5.33,  -6.0,    72.0).steps(&[0, 12, 24, -5, 7, 19, 31]),
    bank("pluck",       17, FINGER_BASS,   118.0,  1.65, -11.0,   120.0)
        .steps(&[0, -1, 11, -11, 13, 2, 5, -8, 16, -18, -6, -17, 7, -2, -15, -3, 9]),
    bank("wobble",       1, WOW_BASS,       53.0,  0.38,  -6.0,    53.0),
    bank("off",          1, HOLLOW_BASS,    69.0,  0.22,  -6.0,   188.0),
    bank("koy",          2, REESE,          58.0,  3.92, -15.0,    75.0).steps(RIFF),
    bank("rave2",        4, BRIGHT_BASS,   104.0,  0.19, -18.0,   846.0).steps(RIFF),

    // Keys, strings, horns, stabs and pads.
    bank("arpy",        11, PLUCK,         261.0,  0.12, -14.0,   600.0).steps(PENTATONIC),
    bank("notes",       15, MELLOW,        277.0,  0.15, -12.0,   277.0).steps(BLACK_KEYS),
    bank("newnotes",    15, REEDY,         277.0,  0.15, -12.0,   277.0).steps(BLACK_KEYS),
    bank("simplesine",   6, SINE,          344.0,  0.20,  -3.0,   346.0).steps(&[0, -24, -36, -28, -12, -19]),
    bank("latibro",      8, CHOIR,         554.0,  0.38, -18.0,   967.0).steps(PENTATONIC),
    bank("juno",        12, SAW,            33.0,  0.33, -13.0,   165.0).then(&[
        sound(SAW, 130.8, 0.34, -12.0), sound(SAW, 523.3, 0.32, -13.0), sound(CHORUS, 32.7, 0.32, -9.0),
        sound(CHORUS, 130.8, 0.31, -11.0), sound(CHORUS, 523.3, 0.38, -11.0),
        sound(FADING_CHORUS, 32.7, 1.5, -9.0), sound(FADING_CHORUS, 130.8, 1.5, -11.0),
        sound(FADING_CHORUS, 523.3, 1.5, -11.0), sound(PAD, 130.8, 3.4, -13.0),
        sound(STAB, 65.41, 3.4, -12.0), sound(PAD, 261.6, 4.0, -15.0),
    ]),
    bank("gtr",          3, GUITAR,        131.0,  4.00, -10.0,   259.0).then(&[
        sound(CRUNCH_GUITAR, 130.8, 4.0, -8.0), sound(FUZZ_GUITAR, 130.8, 4.0, -6.0),
    ]),
    bank("sitar",        8, SITAR,         294.0,  7.87, -16.0,   826.0).steps(&[0, -12, -5, -7]),
    bank("sax",         22, REED,          220.0,  4.45, -19.0,   686.0)
        .steps(&[0, 12, 2, 1, 13, 3, 15, 4, 16, 5, 7, -5, 6, -6, 8, -4, 9, -3, 10, -2, 11, -1]),
    bank("trump",       11, BRASS,         494.0,  0.28, -17.0,  4227.0).steps(RIFF),
    bank("mute",        28, REED,          117.0,  0.32, -12.0,   396.0)
        .steps(&[0, 11, 13, 25, 3, 15, 17, 5, 6, 8, 7, 10, 22, 9]),
    bank("stab",        23, STAB,           43.0,  0.82, -12.0,   157.0)
        .steps(&[0, 8, 10, 12, 15, 17, 20, 22]),
    bank("hoover",       6, HOOVER,         79.0,  0.35, -10.0,   597.0).steps(RIFF),
    bank("pad",          3, PAD,           330.0, 12.00, -17.0,   947.0).then(&[
        sound(CHOIR, 293.7, 5.0, -16.0), sound(KEYS, 329.6, 3.2, -11.0),
    ]),
    // There are no measurements of the stock bank, nor of `pebbles`.
    bank("padlong",      1, SLOW_PAD,      110.0, 26.00, -16.0,   600.0),
    bank("blip",         2, BEEP,          261.0,  0.18, -18.0,   516.0).steps(&[0, 10]),
    bank("v",            6, PLUCK,         261.0,  0.13, -18.0,   516.0).then(&[
        sound(BEEP, 466.2, 0.18, -18.0), BLOCK, CONGA_HIT, SD, SD2,
    ]),
    bank("sid",         12, SQUARE,         52.0,  0.49, -19.0,   233.0).then(&[
        sound(HOLLOW_BASS, 55.0, 0.11, -13.0), BD, sound(BEEP, 261.6, 0.18, -18.0),
        sound(BEEP, 466.2, 0.18, -18.0), sound(SQUARE, 311.1, 0.11, -25.0),
        sound(SQUARE, 1661.0, 0.11, -28.0), HH, OH, sound(BLEEPS, 300.0, 0.5, -16.0),
        sound(NOISE_SNARE, 200.0, 0.2, -15.0), MT,
    ]),
    bank("f",            1, SAW,           319.0,  0.57,  -7.0,   813.0),
    bank("dork2",        4, TRIANGLE,      581.0,  5.40, -30.0,   580.0).steps(RIFF),
    bank("dorkbot",      2, BLEEPS,        649.0,  3.04, -15.0,   768.0),
    bank("flick",       17, SQUARE,        131.0,  0.96,  -7.0,   515.0).steps(RIFF),

    // Breaks and phrases.
    bank("amencutup",   32, KICK_SLICE,      0.0,  0.27, -12.0,   436.0).then(SLICES),
    bank("breaks125",    2, FUNK,            0.0,  1.87, -12.0,  1791.0).then(&[sound(SHUFFLE, 0.0, 1.94, -10.0)]),
    bank("breaks152",    1, JUNGLE,          0.0,  4.70, -10.0,  1340.0),
    bank("breaks157",    1, SHUFFLE,         0.0,  1.82, -11.0,  2759.0),
    bank("breaks165",    1, ROLLER,          0.0,  1.42, -15.0,  4882.0),
    bank("foo",         27, ROLLER,          0.0,  1.58, -10.0,  2976.0).then(&[
        sound(FUNK, 0.0, 1.9, -10.0), sound(SHUFFLE, 0.0, 1.7, -10.0), sound(JUNGLE, 0.0, 1.5, -10.0),
    ]),
    bank("alex",         2, FUNK,            0.0,  3.20, -10.0,   497.0),
    bank("dist",        16, STOMP,           0.0,  2.40, -16.0,   551.0),
    bank("mash2",        4, STOMP,           0.0,  2.00, -10.0,   310.0),
    bank("bev",          2, SONG,            0.0, 16.06, -15.0,   599.0),
    bank("ade",         10, CHOIR,         131.0,  9.93,  -7.0,   253.0).then(&[
        sound(ARPEGGIO, 0.0, 7.0, -12.0), sound(TUNE, 0.0, 7.0, -12.0), sound(SONG, 0.0, 3.5, -12.0),
        sound(BASS_LINE, 0.0, 3.5, -9.0), sound(PAD, 196.0, 4.0, -14.0),
    ]),
    bank("arp",          2, FADING_CHORUS,    69.0,  4.28,  -7.0,    75.0).then(&[
        sound(ARPEGGIO, 0.0, 5.4, -11.0),
    ]),
    bank("toys",        13, TUNE,            0.0,  2.43, -10.0,  1256.0).then(&[
        sound(ARPEGGIO, 0.0, 2.0, -11.0), sound(TALK, 330.0, 1.2, -12.0),
    ]),
    bank("fm",          17, SHOUT,         220.0,  4.46, -10.0,  1190.0).then(&[
        sound(STAB, 110.0, 0.8, -12.0), sound(TALK, 130.0, 1.0, -12.0), sound(SONG, 0.0, 2.0, -11.0),
        sound(FUNK, 0.0, 1.9, -11.0), sound(JUNGLE, 0.0, 1.6, -11.0), sound(SHUFFLE, 0.0, 1.8, -11.0),
    ]),

    // Voices and animals.
    bank("numbers",      9, DIGITS,        202.0,  1.20, -11.0,  1018.0),
    bank("num",         21, DIGITS,        185.0,  0.66, -11.0,   902.0),
    bank("alphabet",    26, LETTERS,       167.0,  0.48, -10.0,   638.0),
    bank("speakspell",  12, ROBOT,         125.0,  0.16, -10.0,  1516.0),
    bank("kurt",         7, SYLLABLES,     170.0,  0.15, -10.0,  1454.0),
    bank("speech",       7, CHATTER,         0.0,  0.27, -17.0,  2787.0),
    bank("speechless",  10, SYLLABLES,     250.0,  0.52, -24.0,   493.0),
    bank("diphone",     38, TALK,          110.0,  1.10, -18.0,  1014.0),
    bank("diphone2",    12, TALK,          115.0,  0.74, -21.0,   573.0),
    bank("blue",         2, TALK,          216.0,  0.94, -19.0,   444.0),
    bank("h",            7, SYLLABLES,     270.0,  0.32, -10.0,  1353.0),
    bank("rave",         8, SHOUT,         260.0,  1.98, -10.0,  1459.0),
    bank("ravemono",     2, SHOUT,         190.0,  3.50, -10.0,  1194.0),
    bank("erk",          1, SHOUT,         150.0,  2.12, -10.0,  1630.0),
    bank("xmas",         1, TALK,          150.0,  1.54, -10.0,   969.0),
    bank("fest",         1, TALK,          108.0,  0.75, -25.0,   389.0),
    bank("hmm",          1, HUM,           214.0,  0.71, -13.0,   320.0),
    bank("yeah",        31, TICK,         2030.0,  0.01, -23.0,  2435.0).then(&[
        sound(SYLLABLES, 200.0, 0.12, -17.0), sound(SYLLABLES, 160.0, 0.2, -15.0),
    ]),
    bank("miniyeah",     4, TICK,         2300.0,  0.01, -23.0,  2435.0).then(&[
        sound(SYLLABLES, 240.0, 0.1, -17.0),
    ]),
    bank("mouth",       15, TICK,         8226.0, 0.006, -28.0,  7317.0).then(&[
        sound(SLAP, 500.0, 0.15, -17.0), sound(SYLLABLES, 130.0, 0.2, -15.0),
        sound(BUBBLE, 500.0, 0.08, -15.0), sound(SHAKER, 5000.0, 0.15, -22.0),
    ]),
    bank("baa",          7, BLEAT,         320.0,  4.20, -13.0,  1728.0),
    bank("baa2",         7, BLEAT,         270.0,  4.20, -13.0,  1728.0),
    bank("crow",         4, CAW,           390.0,  0.52, -13.0,  1945.0),
    bank("birds",       10, BIRD,         2948.0,  2.00, -15.0,  3542.0),
    bank("birds3",      19, BIRD,         2046.0,  0.02, -28.0,  2137.0),
    bank("insect",       3, CRICKET,     10057.0,  0.13, -20.0, 10184.0),
    bank("monsterb",     6, GROWL,         700.0,  0.44,  -6.0,  1966.0),
    bank("sugar",        2, GROWL,         900.0,  2.52, -13.0,  2667.0),

    // Games and glitches.
    bank("glitch",       8, SUB_KICK,       62.0,  0.06,  -8.0,    81.0).then(GLITCHES),
    bank("glitch2",      8, BOOM_KICK,      69.0,  0.06,  -8.0,    81.0).then(GLITCHES),
    bank("bleep",       13, BEEP,          591.0,  0.13, -17.0,   985.0).then(ARCADE),
    bank("invaders",    18, ZAP,           600.0,  0.16, -10.0,  1443.0).then(ARCADE),
    bank("space",       18, LASERS,        700.0,  0.16, -10.0,  1443.0).then(ARCADE),
    bank("subroc3d",    11, BLEEPS,       1300.0,  0.99, -16.0,  1721.0).then(ARCADE),
    bank("tacscan",     22, GROWL,          40.0,  5.72,  -5.0,   120.0).then(ARCADE),
    bank("cosmicg",     15, GROWL,         220.0,  1.86,  -4.0,  1116.0).then(ARCADE),
    bank("armora",       7, BEEP,          305.0, 0.006, -36.0,   748.0).then(ARCADE),
    bank("circus",       3, RISER,         372.0,  0.28, -13.0,   821.0).then(ARCADE),
    bank("sundance",     6, PLUCK,         104.0,  1.34, -23.0,   274.0).then(ARCADE),
    bank("hit",          6, ZAP,           445.0,  0.27, -13.0,  1014.0).then(ARCADE),
    bank("feelfx",       8, CHIME,        1979.0,  3.76, -17.0,  1984.0).then(ARCADE),
    bank("bend",         4, CRICKET,     11000.0,  0.30, -21.0, 10710.0),
    bank("if",           5, GROWL,          90.0,  0.55, -10.0,   461.0),
    bank("gab",         10, GABBER_KICK,    45.0,  1.00,  -8.0,   293.0),
    bank("ulgab",        5, GROWL,         200.0,  0.90, -15.0,  1337.0),
    bank("led",          1, GROWL,         130.0,  8.17, -14.0,   793.0),
    bank("made",         7, GROWL,          38.0,  0.50,  -9.0,   192.0),
    bank("mash",         2, GROWL,          34.0,  0.50,  -9.0,   185.0),
    bank("control",      2, GROWL,         280.0,  0.23, -15.0,  1729.0),
    bank("speedupdown",  9, RISER,         200.0,  0.19, -27.0,   300.0),
    bank("uxay",         3, BUBBLE,        130.0,  0.23, -13.0,   100.0),
    bank("bubble",       8, BUBBLE,        700.0,  0.09, -18.0,   700.0),
    bank("proc",         2, BLEEPS,       1800.0,  1.19, -10.0,  4193.0),
    bank("procshort",    8, BLEEPS,       1575.0,  0.73, -15.0,  3505.0),
    bank("msg",          9, BEEP,         3662.0,  0.02, -36.0,  4520.0).steps(RIFF),
    bank("short",        5, ZAP,          1000.0,  0.08, -19.0,  1706.0),
    bank("e",            8, TICK,          600.0,  0.01, -22.0,   631.0),
    bank("ades2",        9, TICK,         5520.0,  0.04, -38.0,  5415.0),
    bank("ades3",        7, HOLLOW_BASS,   122.0,  0.17, -14.0,   415.0).steps(RIFF),
    bank("ades4",        6, CRICKET,      2921.0,  0.03, -12.0,  2892.0),

    // Noises.
    bank("noise",        1, NOISE,        3000.0,  0.03, -39.0,  1855.0),
    bank("noise2",       8, TICK,          260.0,  0.18, -13.0,   261.0),
    bank("mp3",          4, MACHINE,     11000.0,  0.57, -11.0, 11105.0),
    bank("made2",        1, NOISE,       17000.0,  4.00, -11.0, 10733.0),
    bank("print",       11, MACHINE,      3500.0,  0.60, -15.0,  3747.0),
    bank("wind",        10, WIND,          547.0,  0.86, -16.0,   549.0),
    bank("breath",       1, BREATH,       1100.0,  0.50, -33.0,  1079.0),
    bank("fire",         1, FIRE,          250.0,  9.40, -13.0,   476.0),
    bank("sheffield",    1, FIRE,          200.0, 19.14, -13.0,   307.0),
    bank("pebbles",      1, PEBBLES,      3200.0, 20.00, -20.0,  3800.0),
    bank("battles",      2, BLAST,         200.0,  2.39,  -7.0,   234.0),
    bank("seawolf",      3, BLAST,         450.0,  3.49, -11.0,   659.0),

    // Names that pieces often use, though they are not stock.
    extra("kick",         8, CLUB_KICK,      54.0,  0.30,  -7.0,   140.0),
    extra("snare",        8, CRISP_SNARE,   190.0,  0.22, -10.0,  1800.0),
    extra("clap",         4, CLAP,         1250.0,  0.32, -13.0,  2400.0),
    extra("hat",          6, HAT,          8200.0,  0.08, -17.0,  8500.0),
    extra("hihat",        6, HAT,          7200.0,  0.11, -17.0,  7500.0),
    extra("ch",           6, METAL_HAT,    8800.0,  0.12, -18.0,  9000.0),
    extra("oh",           4, HAT,          7400.0,  0.55, -15.0,  7800.0),
    extra("hi",           4, CONGA,         330.0,  0.40, -11.0,   350.0),
    extra("lo",           4, CONGA,         165.0,  0.60,  -9.0,   175.0),
    extra("rim",          4, RIM,           620.0,  0.06, -13.0,  1100.0),
    extra("tom",          8, TOM,           125.0,  0.45,  -8.0,   180.0),
    extra("crash",        4, CRASH,        4800.0,  1.80, -14.0,  5200.0),
    extra("rash",         4, CRASH,        5600.0,  1.20, -14.0,  6000.0),
    extra("ride",         4, RIDE,         5200.0,  1.80, -17.0,  5600.0),
    extra("cymbal",       4, CRASH,        6400.0,  1.50, -15.0,  6800.0),
    extra("shaker",       4, SHAKER,       7500.0,  0.11, -20.0,  7500.0),
    extra("cowbell",      2, COWBELL,       845.0,  0.40, -13.0,   950.0),
    extra("conga",        6, CONGA,         220.0,  0.50, -11.0,   240.0),
    extra("bongo",        4, SLAP,          420.0,  0.40, -13.0,   650.0),
    extra("clave",        2, WOOD,         2500.0,  0.30, -15.0,  2550.0),
    extra("break",        8, FUNK,            0.0,  2.00, -11.0,  1500.0),
    extra("amen",         4, JUNGLE,          0.0,  1.75, -11.0,  1900.0),
    extra("cpu",          8, KICK,           58.0,  0.20,  -7.0,   110.0).then(&[SD, HH, CP, RS, OH, FX, BLOCK]),
    extra("cpu2",         8, SUB_KICK,       56.0,  0.25,  -7.0,    85.0).then(&[SD2, HH, CB, CP, LT, CAN, SH]),
    extra("dbass",        8, REESE,         65.41,  1.00,  -8.0,   130.0).steps(RIFF),
    extra("sub",          8, SUB_BASS,       32.7,  1.00,  -6.0,    40.0).steps(RIFF),
    extra("sine",        12, SINE,          261.6,  1.00, -12.0,   262.0).steps(CHROMATIC),
    extra("saw",         12, SAW,           261.6,  1.00, -15.0,   700.0).steps(CHROMATIC),
    extra("square",      12, SQUARE,        261.6,  1.00, -15.0,   500.0).steps(CHROMATIC),
    extra("triangle",    12, TRIANGLE,      261.6,  1.00, -12.0,   280.0).steps(CHROMATIC),
    extra("piano",       12, PIANO,         261.6,  2.50, -13.0,   450.0).steps(CHROMATIC),
    extra("rhodes",      12, KEYS,          261.6,  2.00, -13.0,   300.0).steps(CHROMATIC),
    extra("harpsichord", 12, HARPSICHORD,   261.6,  1.50, -15.0,  1000.0).steps(CHROMATIC),
    extra("bell",        12, CHIME,         523.3,  2.50, -15.0,   560.0).steps(CHROMATIC),
];

const fn bank(
    name: &'static str, sounds: usize,
    generator: &'static dyn Generator, hz: f32, seconds: f32, db: f32, centroid: f32,
) -> Bank {
    let first = Recipe { centroid: Some(centroid), ..sound(generator, hz, seconds, db) };
    Bank { name, sounds, is_stock: true, first, rest: &[], steps: &[0] }
}

/// A bank that SuperDirt does not have.
const fn extra(
    name: &'static str, sounds: usize,
    generator: &'static dyn Generator, hz: f32, seconds: f32, db: f32, centroid: f32,
) -> Bank {
    Bank { is_stock: false, ..bank(name, sounds, generator, hz, seconds, db, centroid) }
}

impl Bank {
    /// The sounds that follow the first.
    const fn then(self, rest: &'static [Recipe]) -> Self {
        Self { rest, ..self }
    }

    const fn steps(self, steps: &'static [i8]) -> Self {
        Self { steps, ..self }
    }
}
