//! The sections of the mixer, and the controls of its compressor, of ducking, of the looper and of a ring of speakers.

use tidal_action::{Action, Section};
use tidal_lang_core::eval::convert::Silence;
use tidal_lang_core::eval::io::Io;
use tidal_lang_core::eval::value::AnyPattern;
use tidal_pattern::ControlPattern;

use crate::row::Body::Haskell;

/// An orbit's number wraps, as that of the control `orbit` does.
const ORBITS: i64 = 12;

fn mix(section: Section, pattern: &AnyPattern) -> Io {
    let pattern: Option<ControlPattern> =
        pattern.exactly::<Silence>().is_none().then(|| pattern.of());
    Io::action(move |origin| Action::Mix(section, pattern.clone().map(|it| (it, origin.clone()))))
}

library! {
    /// Puts controls on the whole mix, tails included. `master silence` ends that.
    #[role(Statement)]
    "master" :: "ControlPattern -> IO ()",
    "master $ amp 0.8 # djf (slow 16 $ range 0.3 0.5 sine)",
    native!(|pattern: AnyPattern| mix(Section::Master, &pattern));

    /// Puts controls on the output of an orbit, tails included.
    #[role(Statement)]
    "onOrbit" :: "Int -> ControlPattern -> IO ()",
    "onOrbit 1 $ amp 0.5 # hpf 200",
    native!(|orbit: i64, pattern: AnyPattern| mix(Section::Orbit(orbit.rem_euclid(ORBITS) as u8), &pattern));

    /// Compresses a section above this many decibels, which are 0 at full scale.
    "compressor" :: "Pattern Double -> ControlPattern",
    r#"master $ compressor (-18)"#,
    Haskell(r#"pF "compressor""#);

    /// How many decibels must come in above that for one to come out. It is 4 if absent.
    "compressorRatio" :: "Pattern Double -> ControlPattern",
    r#"master $ compressor (-18) # compressorRatio 8"#,
    Haskell(r#"pF "compressorRatio""#);

    /// The seconds that the compressor takes to turn down. It is 0.01 if absent.
    "compressorAttack" :: "Pattern Double -> ControlPattern",
    r#"master $ compressor (-18) # compressorAttack 0.03"#,
    Haskell(r#"pF "compressorAttack""#);

    /// The seconds that it takes to turn up again. It is 0.15 if absent.
    "compressorRelease" :: "Pattern Double -> ControlPattern",
    r#"master $ compressor (-18) # compressorRelease 0.3"#,
    Haskell(r#"pF "compressorRelease""#);

    /// Decibels that are added after the compressor.
    "compressorGain" :: "Pattern Double -> ControlPattern",
    r#"master $ compressor (-18) # compressorGain 6"#,
    Haskell(r#"pF "compressorGain""#);

    /// Has each event dip this orbit, reverb and all.
    "duckorbit" :: "Pattern Int -> ControlPattern",
    r#"d1 $ s "bd*4" # duckorbit 1"#,
    Haskell(r#"pI "duckorbit""#);

    /// The share of its level that the orbit loses, from 0 to 1. It is 1 if absent.
    "duckdepth" :: "Pattern Double -> ControlPattern",
    r#"d1 $ s "bd*4" # duckorbit 1 # duckdepth 0.8"#,
    Haskell(r#"pF "duckdepth""#);

    /// The seconds after which the orbit is back. It is 0.2 if absent.
    "ducktime" :: "Pattern Double -> ControlPattern",
    r#"d1 $ s "bd*4" # duckorbit 1 # ducktime 0.3"#,
    Haskell(r#"pF "ducktime""#);

    /// The bank that `looper` records into. It is `loop` if absent.
    "lname" :: "Pattern String -> ControlPattern",
    r#"d1 $ s "looper" # lname "voice""#,
    Haskell(r#"pS "lname""#);

    /// The channel of the input, or the orbit, that `looper` records. It is 0 if absent.
    "linput" :: "Pattern Int -> ControlPattern",
    r#"d1 $ s "looper" # linput 1"#,
    Haskell(r#"pI "linput""#);

    /// With `out`, `looper` records an orbit, and with `in` the audio input.
    "recordSource" :: "Pattern String -> ControlPattern",
    r#"d2 $ s "looper" # recordSource "out""#,
    Haskell(r#"pS "recordSource""#);

    /// On a ring of speakers, 1 puts the two sides of a sound on neighbours, and 0 opposite each other.
    "splay" :: "Pattern Double -> ControlPattern",
    r#"d1 $ s "bd" # splay 0.5"#,
    Haskell(r#"pF "splay""#);
}
