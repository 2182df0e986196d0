//! The General MIDI percussion that stands for the stock drum banks in a MIDI file.

/// Channel 10, counted from 0.
pub(super) const CHANNEL: u8 = 9;

/// The note for a bank. Names mean what they do in Dirt-Samples, where `cc` is a crash and `cr` a ride.
pub(super) fn key_of(bank: &str) -> Option<u8> {
    Some(match bank {
        "bd" | "kick" | "808bd" | "909" | "clubkick" | "hardkick" | "kicklinn" | "popkick"
        | "reverbkick" | "soskick" | "superkick" | "super808" => 36,
        "rs" | "rim" | "rm" => 37,
        "sn" | "sd" | "snare" | "808sd" | "sossnare" | "supersnare" => 38,
        "cp" | "clap" | "realclaps" | "superclap" => 39,
        "hh" | "hc" | "ch" | "hat" | "hihat" | "hh27" | "linnhats" | "soshats" | "superhat" => 42,
        "lt" | "808lt" => 45,
        "ho" | "oh" | "808oh" => 46,
        "mt" | "tom" | "808mt" | "sostoms" => 47,
        "cc" | "crash" | "cymbal" | "808cy" => 49,
        "ht" | "808ht" => 50,
        "cr" | "ride" => 51,
        "cb" | "cowbell" => 56,
        "bongo" => 60,
        "808hc" => 62,
        "conga" | "808mc" => 63,
        "808lc" => 64,
        "shaker" => 70,
        "clave" => 75,
        _ => return None,
    })
}
