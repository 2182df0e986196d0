//! What a performer does to streams and to the clock.

use tidal_pattern::{ControlPattern, Key, Operator, Pattern, Structure};

use crate::eval::convert::Silence;
use crate::eval::io::Io;
use crate::eval::value::AnyPattern;
use crate::{Action, StreamId};

/// The pattern with `orbit` on each event that has none.
pub(crate) fn on_orbit(pattern: &ControlPattern, orbit: i64) -> ControlPattern {
    pattern.combine(
        Operator::KeepLeft,
        Structure::Left,
        &Pattern::pure(orbit).control(Key::ORBIT),
    )
}

fn play(stream: StreamId, pattern: &AnyPattern, orbit: Option<i64>) -> Io {
    if pattern.exactly::<Silence>().is_some() {
        return Io::action(move |_| Action::Stop(stream.clone()));
    }
    let pattern = orbit.map_or_else(|| pattern.of(), |orbit| on_orbit(&pattern.of(), orbit));
    Io::action(move |origin| Action::Play {
        stream: stream.clone(),
        pattern: pattern.clone(),
        origin: origin.clone(),
    })
}

/// There are twelve orbits, and the first twelve streams get one each.
fn play_numbered(number: i64, pattern: &AnyPattern) -> Io {
    play(
        StreamId::new(&number.to_string()),
        pattern,
        (number <= 12).then_some(number - 1),
    )
}

macro_rules! numbered {
    ($number:literal) => {
        native!(|pattern: AnyPattern| play_numbered($number, &pattern))
    };
}

library! {
    /// Plays a pattern on stream 1 and orbit 0, in place of what that stream was playing.
    "d1" :: "ControlPattern -> IO ()", r#"d1 $ s "bd sn""#, numbered!(1);
    /// Plays a pattern on stream 2 and orbit 1.
    "d2" :: "ControlPattern -> IO ()", r#"d2 $ s "bd sn""#, numbered!(2);
    /// Plays a pattern on stream 3 and orbit 2.
    "d3" :: "ControlPattern -> IO ()", r#"d3 $ s "bd sn""#, numbered!(3);
    /// Plays a pattern on stream 4 and orbit 3.
    "d4" :: "ControlPattern -> IO ()", r#"d4 $ s "bd sn""#, numbered!(4);
    /// Plays a pattern on stream 5 and orbit 4.
    "d5" :: "ControlPattern -> IO ()", r#"d5 $ s "bd sn""#, numbered!(5);
    /// Plays a pattern on stream 6 and orbit 5.
    "d6" :: "ControlPattern -> IO ()", r#"d6 $ s "bd sn""#, numbered!(6);
    /// Plays a pattern on stream 7 and orbit 6.
    "d7" :: "ControlPattern -> IO ()", r#"d7 $ s "bd sn""#, numbered!(7);
    /// Plays a pattern on stream 8 and orbit 7.
    "d8" :: "ControlPattern -> IO ()", r#"d8 $ s "bd sn""#, numbered!(8);
    /// Plays a pattern on stream 9 and orbit 8.
    "d9" :: "ControlPattern -> IO ()", r#"d9 $ s "bd sn""#, numbered!(9);
    /// Plays a pattern on stream 10 and orbit 9.
    "d10" :: "ControlPattern -> IO ()", r#"d10 $ s "bd sn""#, numbered!(10);
    /// Plays a pattern on stream 11 and orbit 10.
    "d11" :: "ControlPattern -> IO ()", r#"d11 $ s "bd sn""#, numbered!(11);
    /// Plays a pattern on stream 12 and orbit 11.
    "d12" :: "ControlPattern -> IO ()", r#"d12 $ s "bd sn""#, numbered!(12);
    /// Plays a pattern on stream 13.
    "d13" :: "ControlPattern -> IO ()", r#"d13 $ s "bd sn""#, numbered!(13);
    /// Plays a pattern on stream 14.
    "d14" :: "ControlPattern -> IO ()", r#"d14 $ s "bd sn""#, numbered!(14);
    /// Plays a pattern on stream 15.
    "d15" :: "ControlPattern -> IO ()", r#"d15 $ s "bd sn""#, numbered!(15);
    /// Plays a pattern on stream 16.
    "d16" :: "ControlPattern -> IO ()", r#"d16 $ s "bd sn""#, numbered!(16);

    /// Plays a pattern on the stream with this name or number.
    "p" :: "ID -> ControlPattern -> IO ()",
    r#"p "drums" $ s "bd sn""#,
    native!(|stream: StreamId, pattern: AnyPattern| play(stream, &pattern, None));

    /// Stops every stream.
    "hush" :: "IO ()",
    "hush",
    native!(Io::action(|_| Action::Hush));

    /// Sets the tempo, in cycles a second.
    "setcps" :: "Pattern Double -> IO ()",
    "setcps (130/60/4)",
    native!(|tempo: Pattern<f64>| Io::action(move |_| Action::SetCps(tempo.clone())));
}
