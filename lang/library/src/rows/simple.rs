//! Changes that take no arguments, for first steps.

use tidal_pattern::{ControlPattern, Key, Operator, Structure, Time};

fn times(pattern: &ControlPattern, key: Key, factor: f64) -> ControlPattern {
    pattern.adjust(Operator::Multiply, Structure::Left, key, factor)
}

library! {
    /// Crushes the sound to three bits.
    "crunch" :: "ControlPattern -> ControlPattern",
    r#"d1 $ every 2 crunch $ s "bd sn""#,
    native!(|pattern: ControlPattern| pattern.fixed(Key::CRUSH, 3.0));

    /// Plays backwards, in small grains.
    "scratch" :: "ControlPattern -> ControlPattern",
    r#"d1 $ every 2 scratch $ s "bd sn""#,
    native!(|pattern: ControlPattern| pattern.chop(32).rev());

    /// Turns the gain up by a fifth.
    "louder" :: "ControlPattern -> ControlPattern",
    r#"d1 $ every 2 louder $ s "bd sn""#,
    native!(|pattern: ControlPattern| times(&pattern, Key::GAIN, 1.2));

    /// Turns the gain down by a fifth.
    "quieter" :: "ControlPattern -> ControlPattern",
    r#"d1 $ every 2 quieter $ s "bd sn""#,
    native!(|pattern: ControlPattern| times(&pattern, Key::GAIN, 0.8));

    /// Plays nothing.
    "silent" :: "ControlPattern -> ControlPattern",
    r#"d1 $ every 2 silent $ s "bd sn""#,
    native!(|_pattern: ControlPattern| ControlPattern::silence());

    /// Plays a quarter of a cycle early.
    "skip" :: "ControlPattern -> ControlPattern",
    r#"d1 $ every 2 skip $ s "bd sn""#,
    native!(|pattern: ControlPattern| pattern.rot_l(Time::new(1, 4)));

    /// Plays on the left.
    "left" :: "ControlPattern -> ControlPattern",
    r#"d1 $ every 2 left $ s "bd sn""#,
    native!(|pattern: ControlPattern| pattern.fixed(Key::PAN, 0.0));

    /// Plays on the right.
    "right" :: "ControlPattern -> ControlPattern",
    r#"d1 $ every 2 right $ s "bd sn""#,
    native!(|pattern: ControlPattern| pattern.fixed(Key::PAN, 1.0));

    /// Plays samples a fifth higher.
    "higher" :: "ControlPattern -> ControlPattern",
    r#"d1 $ every 2 higher $ s "bd sn""#,
    native!(|pattern: ControlPattern| times(&pattern, Key::SPEED, 1.5));

    /// Plays samples a fourth lower.
    "lower" :: "ControlPattern -> ControlPattern",
    r#"d1 $ every 2 lower $ s "bd sn""#,
    native!(|pattern: ControlPattern| times(&pattern, Key::SPEED, 0.75));

    /// Plays twice as fast, and an octave higher.
    "faster" :: "ControlPattern -> ControlPattern",
    r#"d1 $ every 2 faster $ s "bd sn""#,
    native!(|pattern: ControlPattern| pattern.hurry(2));

    /// Plays half as fast, and an octave lower.
    "slower" :: "ControlPattern -> ControlPattern",
    r#"d1 $ every 2 slower $ s "bd sn""#,
    native!(|pattern: ControlPattern| pattern.hurry(Time::new(1, 2)));
}
