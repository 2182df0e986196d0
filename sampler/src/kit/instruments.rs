//! Settings of the generators, by name.

use super::chirp::Chirp;
use super::clap::Clap;
use super::cymbal::Cymbal;
use super::drum::Drum;
use super::hiss::Hiss;
use super::recipe::Variation::{Hit, Note};
use super::recipe::Reversed;
use super::snare::Snare;
use super::speech::Speech;
use super::struck::Struck;
use super::tone::Tone;
use super::wire::Wire;

pub(super) const KICK: &Drum = &Drum { bend: 6.0, settle: 0.011, ring: 0.22, modes: 0.0, click: 0.8, drive: 1.8 };
pub(super) const SOFT_KICK: &Drum = &Drum { bend: 4.5, settle: 0.028, ring: 0.22, modes: 0.0, click: 0.35, drive: 1.1 };
pub(super) const ROOM_KICK: &Drum = &Drum { bend: 2.5, settle: 0.012, ring: 0.22, modes: 0.35, click: 1.2, drive: 1.0 };
pub(super) const CLUB_KICK: &Drum = &Drum { bend: 8.0, settle: 0.016, ring: 0.35, modes: 0.0, click: 1.0, drive: 2.5 };
pub(super) const GABBER_KICK: &Drum = &Drum { bend: 9.0, settle: 0.03, ring: 0.5, modes: 0.05, click: 0.5, drive: 9.0 };
pub(super) const BOOM_KICK: &Drum = &Drum { bend: 2.2, settle: 0.006, ring: 0.17, modes: 0.0, click: 0.15, drive: 0.6 };
pub(super) const SUB_KICK: &Drum = &Drum { bend: 3.0, settle: 0.014, ring: 0.22, modes: 0.0, click: 0.1, drive: 2.0 };
pub(super) const HARD_KICK: &Drum = &Drum { bend: 7.0, settle: 0.008, ring: 0.18, modes: 0.1, click: 2.0, drive: 2.6 };
pub(super) const TOM: &Drum = &Drum { bend: 1.45, settle: 0.016, ring: 0.22, modes: 0.9, click: 1.0, drive: 1.0 };
pub(super) const PURE_TOM: &Drum = &Drum { bend: 1.2, settle: 0.02, ring: 0.09, modes: 0.03, click: 0.15, drive: 0.5 };
pub(super) const BAYAN: &Drum = &Drum { bend: 0.85, settle: 0.12, ring: 0.16, modes: 0.4, click: 0.7, drive: 0.7 };

pub(super) const DEEP_SNARE: &Snare = &Snare { wires: 0.33, top: 5000.0 };
pub(super) const SNARE: &Snare = &Snare { wires: 0.35, top: 8000.0 };
pub(super) const CRISP_SNARE: &Snare = &Snare { wires: 2.2, top: 6500.0 };
pub(super) const NOISE_SNARE: &Snare = &Snare { wires: 4.0, top: 11000.0 };
pub(super) const RIM: &Snare = &Snare { wires: 0.3, top: 4000.0 };
pub(super) const CLAP: &Clap = &Clap { spread: 0.0095 };
pub(super) const TIGHT_CLAP: &Clap = &Clap { spread: 0.004 };

pub(super) const TIGHT_HAT: &Cymbal = &Cymbal { ring: 0.045, metal: 0.45 };
pub(super) const HAT: &Cymbal = &Cymbal { ring: 0.22, metal: 0.5 };
pub(super) const METAL_HAT: &Cymbal = &Cymbal { ring: 0.14, metal: 0.85 };
pub(super) const CRASH: &Cymbal = &Cymbal { ring: 0.3, metal: 0.45 };
pub(super) const RIDE: &Cymbal = &Cymbal { ring: 0.3, metal: 0.8 };
pub(super) const BACKWARD_KICK: &Reversed = &Reversed(KICK);
pub(super) const BACKWARD_SNARE: &Reversed = &Reversed(CRISP_SNARE);
pub(super) const BACKWARD_CRASH: &Reversed = &Reversed(CRASH);

pub(super) const TABLA: &Struck = &Struck {
    ring: 0.16, knock: 1.5, kind: Note,
    modes: &[(1.0, 1.0), (1.98, 0.6), (2.97, 0.7), (3.96, 0.3), (5.0, 0.15)]
};
pub(super) const CONGA: &Struck = &Struck {
    ring: 0.1, knock: 0.25, kind: Hit,
    modes: &[(1.0, 1.0), (1.52, 0.1), (2.3, 0.05)]
};
pub(super) const SLAP: &Struck = &Struck {
    ring: 0.07, knock: 3.0, kind: Hit,
    modes: &[(1.0, 1.0), (1.59, 0.8), (2.14, 0.7), (2.65, 0.5), (3.5, 0.4)]
};
pub(super) const WOOD: &Struck = &Struck {
    ring: 0.04, knock: 0.8, kind: Hit,
    modes: &[(1.0, 1.0), (1.47, 0.2), (2.57, 0.15)]
};
pub(super) const COWBELL: &Struck = &Struck {
    ring: 0.1, knock: 0.5, kind: Hit,
    modes: &[(0.66, 0.5), (1.0, 1.0), (1.98, 0.2), (3.0, 0.25), (3.3, 0.08), (5.0, 0.08)]
};
pub(super) const TIN: &Struck = &Struck {
    ring: 0.22, knock: 3.0, kind: Hit,
    modes: &[(1.0, 1.0), (1.71, 0.7), (2.8, 0.8), (3.93, 0.7), (5.3, 0.8), (7.1, 0.7), (8.9, 0.7), (12.4, 0.5)]
};
pub(super) const GLASS: &Struck = &Struck {
    ring: 0.25, knock: 0.6, kind: Hit,
    modes: &[(0.72, 0.25), (1.0, 1.0), (1.013, 0.4), (1.63, 0.2), (2.32, 0.1)]
};
pub(super) const CLANG: &Struck = &Struck {
    ring: 0.2, knock: 1.0, kind: Note,
    modes: &[(0.59, 0.3), (1.0, 1.0), (1.41, 0.5), (1.83, 0.4), (2.24, 0.4), (3.07, 0.3)]
};
pub(super) const CHIME: &Struck = &Struck {
    ring: 0.17, knock: 0.1, kind: Note,
    modes: &[(1.0, 1.0), (2.76, 0.1), (5.4, 0.03)]
};
pub(super) const KEYS: &Struck = &Struck {
    ring: 0.3, knock: 0.05, kind: Note,
    modes: &[(1.0, 1.0), (2.0, 0.35), (3.0, 0.12), (4.0, 0.1), (7.0, 0.06), (14.0, 0.03)]
};

pub(super) const FINGER_BASS: &Wire = &Wire { chord: &[0], slope: 2.6, ring: 0.17, damping: 0.5, drive: 0.0 };
pub(super) const GUITAR: &Wire = &Wire { chord: &[0, 7, 12, 16], slope: 1.5, ring: 0.4, damping: 0.2, drive: 0.0 };
pub(super) const CRUNCH_GUITAR: &Wire = &Wire { chord: &[0, 7, 12], slope: 1.4, ring: 0.4, damping: 0.15, drive: 4.0 };
pub(super) const FUZZ_GUITAR: &Wire = &Wire { chord: &[0, 7, 12], slope: 1.1, ring: 0.4, damping: 0.1, drive: 40.0 };
pub(super) const SITAR: &Wire = &Wire { chord: &[0, 7, 12], slope: 0.7, ring: 0.4, damping: 0.04, drive: 0.0 };
pub(super) const PIANO: &Wire = &Wire { chord: &[0], slope: 1.4, ring: 0.3, damping: 0.3, drive: 0.0 };
pub(super) const HARPSICHORD: &Wire = &Wire { chord: &[0], slope: 0.8, ring: 0.25, damping: 0.1, drive: 0.0 };

pub(super) const SAW: &Tone = &Tone {
    chord: &[0.0], hollow: 0.0, open: 160.0, closed: 160.0, sweep: 0.3, q: 0.7, rise: 0.0, hold: 0.8, slide: 0.0, vibrato: 0.0
};
pub(super) const SQUARE: &Tone = &Tone { hollow: 1.0, ..*SAW };
pub(super) const TRIANGLE: &Tone = &Tone { open: 1.8, closed: 1.8, ..*SQUARE };
pub(super) const PLUCK: &Tone = &Tone { open: 18.0, closed: 3.0, sweep: 0.6, q: 0.8, hold: 0.45, ..*SAW };
pub(super) const BEEP: &Tone = &Tone { open: 9.0, closed: 4.0, hold: 0.2, ..*SQUARE };
pub(super) const SUB_BASS: &Tone = &Tone { hollow: 0.6, open: 2.0, closed: 1.1, hold: 0.25, slide: 3.0, ..*SAW };
pub(super) const ROUND_BASS: &Tone = &Tone { open: 7.0, closed: 2.5, q: 0.9, ..*SAW };
pub(super) const PLUCK_BASS: &Tone = &Tone {
    hollow: 0.3, open: 18.0, closed: 2.2, sweep: 0.18, q: 1.3, hold: 0.05, ..*SAW
};
pub(super) const HOLLOW_BASS: &Tone = &Tone { hollow: 0.8, open: 14.0, closed: 4.0, q: 2.5, ..*SAW };
pub(super) const ACID_BASS: &Tone = &Tone { open: 24.0, closed: 5.0, q: 5.0, ..*SAW };
pub(super) const BRIGHT_BASS: &Tone = &Tone { open: 56.0, closed: 14.0, q: 7.0, ..*SAW };
pub(super) const WOW_BASS: &Tone = &Tone { open: 1.0, closed: 5.0, sweep: 0.5, q: 2.5, rise: 0.1, ..*SAW };
pub(super) const REESE: &Tone = &Tone { chord: &[-0.14, 0.14], open: 9.0, closed: 4.0, hold: 0.5, ..*SAW };
pub(super) const MOOG: &Tone = &Tone {
    chord: &[0.0, 12.03], open: 16.0, closed: 5.0, sweep: 0.15, q: 1.8, hold: 0.9, ..*SAW
};
pub(super) const CHORUS: &Tone = &Tone { chord: &[-0.1, 0.0, 0.1], open: 24.0, closed: 12.0, ..*SAW };
pub(super) const FADING_CHORUS: &Tone = &Tone { closed: 5.0, hold: 0.1, ..*CHORUS };
pub(super) const HOOVER: &Tone = &Tone { chord: &[-0.3, 0.0, 0.3, 11.8, 12.2], slide: -5.0, vibrato: 0.2, ..*SAW };
pub(super) const STAB: &Tone = &Tone {
    chord: &[0.0, 12.0, 15.05, 18.95, 24.0], open: 60.0, closed: 6.0, q: 1.5, hold: 0.15, ..*SAW
};
pub(super) const PAD: &Tone = &Tone {
    chord: &[0.0, 7.05, 11.93, 15.04], open: 2.0, closed: 7.0, rise: 0.15, hold: 0.45, vibrato: 0.05, ..*SAW
};
pub(super) const CHOIR: &Tone = &Tone {
    chord: &[-0.06, 0.06, 7.0, 16.0], hollow: 0.7, closed: 3.0, q: 2.0, hold: 0.75, vibrato: 0.12, ..*PAD
};
pub(super) const SLOW_PAD: &Tone = &Tone {
    chord: &[0.0, 0.04, 7.02, 14.0, 18.97], open: 1.5, closed: 14.0, sweep: 0.4, q: 2.5, rise: 0.1, hold: 0.75, ..*PAD
};
pub(super) const REED: &Tone = &Tone {
    hollow: 0.3, open: 2.5, closed: 6.0, sweep: 0.02, q: 2.0, rise: 0.012, slide: -0.5, vibrato: 0.1, ..*SAW
};
pub(super) const HORN: &Tone = &Tone {
    open: 1.2, closed: 3.0, sweep: 0.1, q: 1.2, rise: 0.1, hold: 0.5, slide: -0.3, ..*SAW
};
pub(super) const BRASS: &Tone = &Tone { chord: &[0.0, 0.08, 12.0], open: 3.0, closed: 16.0, q: 2.0, rise: 0.05, ..*HORN };

pub(super) const SINE: &Chirp = &Chirp { rate: 0.0, sweep: 0.0, stray: 0.0, rasp: 0.0, hold: 0.85 };
pub(super) const MELLOW: &Chirp = &Chirp { rasp: 0.02, hold: 0.6, ..*SINE };
pub(super) const REEDY: &Chirp = &Chirp { rasp: 0.09, hold: 0.5, ..*SINE };
pub(super) const ZAP: &Chirp = &Chirp { sweep: -3.0, rasp: 0.25, hold: 0.4, ..*SINE };
pub(super) const RISER: &Chirp = &Chirp { sweep: 2.5, rasp: 0.2, ..*SINE };
pub(super) const LASERS: &Chirp = &Chirp { rate: 9.0, sweep: -2.0, rasp: 0.3, hold: 0.7, ..*SINE };
pub(super) const BLEEPS: &Chirp = &Chirp { rate: 14.0, stray: 1.0, rasp: 0.3, ..*SINE };
pub(super) const GROWL: &Chirp = &Chirp { rate: 11.0, sweep: -0.6, stray: 0.3, rasp: 1.2, ..*SINE };
pub(super) const BUBBLE: &Chirp = &Chirp { sweep: 1.6, stray: 0.3, hold: 0.05, ..*SINE };
pub(super) const BIRD: &Chirp = &Chirp { rate: 6.0, sweep: -0.7, stray: 0.35, rasp: 0.01, hold: 0.15 };
pub(super) const CRICKET: &Chirp = &Chirp { rate: 70.0, sweep: 0.1, stray: 0.06, hold: 0.3, ..*SINE };

pub(super) const NOISE: &Hiss = &Hiss { sweep: 0.0, q: 0.7, rise: 0.0, hold: 0.8, throb: 0.0, crackle: 0.0 };
pub(super) const TICK: &Hiss = &Hiss { q: 3.0, hold: 0.0, ..*NOISE };
pub(super) const SHAKER: &Hiss = &Hiss { q: 2.0, rise: 0.25, hold: 0.1, ..*NOISE };
pub(super) const BLAST: &Hiss = &Hiss { sweep: -3.0, q: 1.0, hold: 0.0, crackle: 20.0, ..*NOISE };
pub(super) const WIND: &Hiss = &Hiss { sweep: 0.3, q: 14.0, rise: 0.2, hold: 0.2, ..*NOISE };
pub(super) const BREATH: &Hiss = &Hiss { sweep: -0.5, q: 1.5, rise: 0.3, hold: 0.5, ..*NOISE };
pub(super) const MACHINE: &Hiss = &Hiss { sweep: -0.6, q: 4.0, hold: 0.3, throb: 27.0, crackle: 30.0, ..*NOISE };
pub(super) const FIRE: &Hiss = &Hiss { rise: 0.01, hold: 0.95, crackle: 25.0, ..*NOISE };
pub(super) const PEBBLES: &Hiss = &Hiss { sweep: 0.6, q: 3.0, throb: 1.3, crackle: 140.0, ..*FIRE };

pub(super) const DIGITS: &Speech = &Speech {
    fall: 4.0, tremble: 0.1, strain: 1.5,
    words: "zIrou,wUn,tuu,Trii,foor,faIv,sI ks,sevUn,eI t,naIn,ten,IlevUn,twelv,TUr tin,for tin,fIf tin,sI ks tin,sevUntin,eI tin,naIntin,twenti"
};
pub(super) const LETTERS: &Speech = &Speech {
    words: "eI,bii,sii,dii,ii,ef,jii,eI tS,aI,jeI,keI,el,em,en,ou,pii,kyuu,aar,es,tii,yuu,vii,dUblyu,e ks,waI,zed", ..*DIGITS
};
pub(super) const SYLLABLES: &Speech = &Speech { strain: 5.0, words: "Ae,ye,da,ko,mi,tu,ba,SI,no,wA,pe,lu", ..*DIGITS };
pub(super) const TALK: &Speech = &Speech { words: "helou Ter,wU tIz I t,kUm Ulon,sei sUmTIn,nou mor,al raI t", ..*DIGITS };
pub(super) const SHOUT: &Speech = &Speech {
    fall: 6.0, tremble: 0.3, strain: 6.0,
    words: "aar yu redii,kUm on evri badii,heI,ouu,gIv I t U p,wUn tu Trii,lets gou,yeAa"
};
pub(super) const ROBOT: &Speech = &Speech { fall: 0.0, tremble: 0.0, strain: 6.0, ..*LETTERS };
pub(super) const HUM: &Speech = &Speech { words: "hmmmm", ..*DIGITS };
pub(super) const BLEAT: &Speech = &Speech { fall: 2.0, tremble: 1.2, strain: 3.0, words: "bAAAAAA  bAAAAAAA,mAAAAAA,beeeeAAA" };
pub(super) const CAW: &Speech = &Speech { fall: 5.0, tremble: 0.6, strain: 8.0, words: "kAa,kAa kAa,grAa" };
pub(super) const CHATTER: &Speech = &Speech { strain: 8.0, words: "tSIS,sAt,kis,SeI,tAk,jes,fAS", ..*DIGITS };
