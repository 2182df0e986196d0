//! Giving a stream a pattern, and taking it away.

use tidal_action::{Action, StreamId};
use tidal_lang_core::eval::Thunk;
use tidal_lang_core::eval::convert::Silence;
use tidal_lang_core::eval::io::Io;
use tidal_lang_core::eval::value::AnyPattern;
use tidal_pattern::{ControlPattern, Key, Operator, Pattern, Structure};

/// The pattern with `orbit` on each event that has none.
pub fn on_orbit(pattern: &ControlPattern, orbit: i64) -> ControlPattern {
    pattern.combine(
        Operator::KeepLeft,
        Structure::Left,
        &Pattern::pure(orbit).control(Key::ORBIT),
    )
}

/// There are twelve orbits, and the first twelve streams get one each.
pub(super) fn on_own_orbit(stream: &StreamId, pattern: &ControlPattern) -> ControlPattern {
    match stream.as_str().parse::<i64>() {
        Ok(number @ 1..=12) => on_orbit(pattern, number - 1),
        _ => pattern.clone(),
    }
}

fn stop(stream: StreamId) -> Io {
    Io::action(move |_| Action::Stop(stream.clone()))
}

fn play(stream: StreamId, pattern: &AnyPattern, own_orbit: bool) -> Io {
    if pattern.exactly::<Silence>().is_some() {
        return stop(stream);
    }
    let pattern = match own_orbit {
        true => on_own_orbit(&stream, &pattern.of()),
        false => pattern.of(),
    };
    Io::action(move |origin| Action::play(stream.clone(), pattern.clone(), None, origin.clone()))
}

macro_rules! numbered {
    ($number:literal) => {
        native!(|pattern: AnyPattern| play(StreamId::new(stringify!($number)), &pattern, true))
    };
}

macro_rules! stopped {
    ($number:literal) => {
        native!(|_pattern: Thunk| stop(StreamId::new(stringify!($number))))
    };
}

library! {
    /// Plays a pattern on stream 1 and orbit 0, in place of what that stream was playing.
    #[role(Statement)]
    "d1" :: "ControlPattern -> IO ()", r#"d1 $ s "bd sn""#, numbered!(1);
    /// Plays a pattern on stream 2 and orbit 1.
    #[role(Statement)]
    "d2" :: "ControlPattern -> IO ()", r#"d2 $ s "bd sn""#, numbered!(2);
    /// Plays a pattern on stream 3 and orbit 2.
    #[role(Statement)]
    "d3" :: "ControlPattern -> IO ()", r#"d3 $ s "bd sn""#, numbered!(3);
    /// Plays a pattern on stream 4 and orbit 3.
    #[role(Statement)]
    "d4" :: "ControlPattern -> IO ()", r#"d4 $ s "bd sn""#, numbered!(4);
    /// Plays a pattern on stream 5 and orbit 4.
    #[role(Statement)]
    "d5" :: "ControlPattern -> IO ()", r#"d5 $ s "bd sn""#, numbered!(5);
    /// Plays a pattern on stream 6 and orbit 5.
    #[role(Statement)]
    "d6" :: "ControlPattern -> IO ()", r#"d6 $ s "bd sn""#, numbered!(6);
    /// Plays a pattern on stream 7 and orbit 6.
    #[role(Statement)]
    "d7" :: "ControlPattern -> IO ()", r#"d7 $ s "bd sn""#, numbered!(7);
    /// Plays a pattern on stream 8 and orbit 7.
    #[role(Statement)]
    "d8" :: "ControlPattern -> IO ()", r#"d8 $ s "bd sn""#, numbered!(8);
    /// Plays a pattern on stream 9 and orbit 8.
    #[role(Statement)]
    "d9" :: "ControlPattern -> IO ()", r#"d9 $ s "bd sn""#, numbered!(9);
    /// Plays a pattern on stream 10 and orbit 9.
    #[role(Statement)]
    "d10" :: "ControlPattern -> IO ()", r#"d10 $ s "bd sn""#, numbered!(10);
    /// Plays a pattern on stream 11 and orbit 10.
    #[role(Statement)]
    "d11" :: "ControlPattern -> IO ()", r#"d11 $ s "bd sn""#, numbered!(11);
    /// Plays a pattern on stream 12 and orbit 11.
    #[role(Statement)]
    "d12" :: "ControlPattern -> IO ()", r#"d12 $ s "bd sn""#, numbered!(12);
    /// Plays a pattern on stream 13.
    #[role(Statement)]
    "d13" :: "ControlPattern -> IO ()", r#"d13 $ s "bd sn""#, numbered!(13);
    /// Plays a pattern on stream 14.
    #[role(Statement)]
    "d14" :: "ControlPattern -> IO ()", r#"d14 $ s "bd sn""#, numbered!(14);
    /// Plays a pattern on stream 15.
    #[role(Statement)]
    "d15" :: "ControlPattern -> IO ()", r#"d15 $ s "bd sn""#, numbered!(15);
    /// Plays a pattern on stream 16.
    #[role(Statement)]
    "d16" :: "ControlPattern -> IO ()", r#"d16 $ s "bd sn""#, numbered!(16);

    /// Plays a pattern on the stream with this name or number.
    #[role(Statement, NamesStream)]
    "p" :: "ID -> ControlPattern -> IO ()",
    r#"p "drums" $ s "bd sn""#,
    native!(|stream: StreamId, pattern: AnyPattern| play(stream, &pattern, false));

    /// Stops stream 1, and leaves the pattern unplayed.
    #[role(Statement)]
    "_d1" | "d1_" :: "ControlPattern -> IO ()", r#"_d1 $ s "bd sn""#, stopped!(1);
    /// Stops stream 2, and leaves the pattern unplayed.
    #[role(Statement)]
    "_d2" | "d2_" :: "ControlPattern -> IO ()", r#"_d2 $ s "bd sn""#, stopped!(2);
    /// Stops stream 3, and leaves the pattern unplayed.
    #[role(Statement)]
    "_d3" | "d3_" :: "ControlPattern -> IO ()", r#"_d3 $ s "bd sn""#, stopped!(3);
    /// Stops stream 4, and leaves the pattern unplayed.
    #[role(Statement)]
    "_d4" | "d4_" :: "ControlPattern -> IO ()", r#"_d4 $ s "bd sn""#, stopped!(4);
    /// Stops stream 5, and leaves the pattern unplayed.
    #[role(Statement)]
    "_d5" | "d5_" :: "ControlPattern -> IO ()", r#"_d5 $ s "bd sn""#, stopped!(5);
    /// Stops stream 6, and leaves the pattern unplayed.
    #[role(Statement)]
    "_d6" | "d6_" :: "ControlPattern -> IO ()", r#"_d6 $ s "bd sn""#, stopped!(6);
    /// Stops stream 7, and leaves the pattern unplayed.
    #[role(Statement)]
    "_d7" | "d7_" :: "ControlPattern -> IO ()", r#"_d7 $ s "bd sn""#, stopped!(7);
    /// Stops stream 8, and leaves the pattern unplayed.
    #[role(Statement)]
    "_d8" | "d8_" :: "ControlPattern -> IO ()", r#"_d8 $ s "bd sn""#, stopped!(8);
    /// Stops stream 9, and leaves the pattern unplayed.
    #[role(Statement)]
    "_d9" | "d9_" :: "ControlPattern -> IO ()", r#"_d9 $ s "bd sn""#, stopped!(9);
    /// Stops stream 10, and leaves the pattern unplayed.
    #[role(Statement)]
    "_d10" | "d10_" :: "ControlPattern -> IO ()", r#"_d10 $ s "bd sn""#, stopped!(10);
    /// Stops stream 11, and leaves the pattern unplayed.
    #[role(Statement)]
    "_d11" | "d11_" :: "ControlPattern -> IO ()", r#"_d11 $ s "bd sn""#, stopped!(11);
    /// Stops stream 12, and leaves the pattern unplayed.
    #[role(Statement)]
    "_d12" | "d12_" :: "ControlPattern -> IO ()", r#"_d12 $ s "bd sn""#, stopped!(12);
    /// Stops stream 13, and leaves the pattern unplayed.
    #[role(Statement)]
    "_d13" | "d13_" :: "ControlPattern -> IO ()", r#"_d13 $ s "bd sn""#, stopped!(13);
    /// Stops stream 14, and leaves the pattern unplayed.
    #[role(Statement)]
    "_d14" | "d14_" :: "ControlPattern -> IO ()", r#"_d14 $ s "bd sn""#, stopped!(14);
    /// Stops stream 15, and leaves the pattern unplayed.
    #[role(Statement)]
    "_d15" | "d15_" :: "ControlPattern -> IO ()", r#"_d15 $ s "bd sn""#, stopped!(15);
    /// Stops stream 16, and leaves the pattern unplayed.
    #[role(Statement)]
    "_d16" | "d16_" :: "ControlPattern -> IO ()", r#"_d16 $ s "bd sn""#, stopped!(16);

    /// Stops the stream with this name or number, and leaves the pattern unplayed.
    #[role(Statement, NamesStream)]
    "_p" | "p_" :: "ID -> ControlPattern -> IO ()",
    r#"_p "drums" $ s "bd sn""#,
    native!(|stream: StreamId, _pattern: Thunk| stop(stream));
}
