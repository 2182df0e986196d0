//! Scales, chords and note names.

use tidal_lang_core::eval::compare::equal;
use tidal_lang_core::eval::convert::{Callback, FromValue, IntoValue};
use tidal_lang_core::eval::number::{self, Binary};
use tidal_lang_core::eval::value::{AnyPattern, Value};
use tidal_lang_core::types::Type;
use tidal_pattern::error::ValueError;
use tidal_pattern::{ArcStr, Error, Pattern, Result, Structure, Time, chord, mini, scale};

use super::signals::{fractional, whole};
use crate::row::Body::Haskell;

type Steps = Vec<Value>;
type Table = Vec<(ArcStr, Steps)>;
type Finder = Box<dyn Fn(&Type, &str) -> Result<Steps> + Send + Sync>;

fn integer(item: &Type, number: i64) -> Result<Value> {
    number::from_integer(item, &number.into())
}

fn decimals(item: &Type, steps: &[f64]) -> Result<Steps> {
    steps.iter().map(|&step| semitones(item, step)).collect()
}

/// Tidal writes most steps as whole numbers, which among controls mean `n`.
fn semitones(item: &Type, step: f64) -> Result<Value> {
    if step.fract() == 0.0 {
        integer(item, step as i64)
    } else {
        number::from_double(item, step)
    }
}

fn named_scale(item: &Type, notes: Pattern<f64>) -> Value {
    if !item.is_controls() {
        return fractional(item, notes);
    }
    let item = item.clone();
    notes
        .try_map(move |note| semitones(&item, note))
        .into_value()
}

fn integers(item: &Type, notes: &[i64]) -> Result<Steps> {
    notes.iter().map(|&note| integer(item, note)).collect()
}

/// The note for `degree` of a scale whose `steps` repeat every `octave` semitones.
fn note(item: &Type, steps: &[Value], octave: i64, degree: i64) -> Result<Value> {
    let (octaves, step) = scale::locate(steps, degree).ok_or_else(no_steps)?;
    let root = number::from_integer(item, &(Time::from(octaves) * Time::from(octave)))?;
    Binary::Add.apply(root, step)
}

fn no_steps() -> Error {
    Error::of(ValueError::EmptyScale)
}

fn to_scale(item: &Type, octave: i64, steps: Steps, degrees: &Pattern<i64>) -> Pattern<Value> {
    if steps.is_empty() {
        return Pattern::silence();
    }
    let item = item.clone();
    degrees.try_map(move |degree| note(&item, &steps, octave, degree))
}

/// Like `scale`, with `find` to give the steps for a name.
fn in_scale(
    item: &Type,
    names: &Pattern<ArcStr>,
    degrees: &Pattern<i64>,
    find: Finder,
) -> Pattern<Value> {
    let item = item.clone();
    degrees.try_app(names, Structure::Left, move |degree, name| {
        note(&item, &find(&item, name)?, scale::OCTAVE, degree)
    })
}

/// Makes one step of each pair of equal neighbours.
fn merge_pairs(steps: Steps) -> Result<Steps> {
    let mut merged = Steps::new();
    let mut unpaired = false;
    for step in steps {
        unpaired = !(unpaired && merged.last().map_or(Ok(false), |last| equal(last, &step))?);
        merged.extend(unpaired.then_some(step));
    }
    Ok(merged)
}

/// Moves steps `first` to `last` by `semitones`. One that is out of range stands for the top step.
fn bend(item: &Type, mut steps: Steps, first: i64, last: i64, semitones: i64) -> Result<Steps> {
    let top = steps.len().checked_sub(1).ok_or_else(no_steps)?;
    let place = |degree| usize::try_from(degree).map_or(top, |index: usize| index.min(top));
    let end = if (0..=last).contains(&first) {
        place(last)
    } else {
        top
    };
    for step in &mut steps[place(first)..=end] {
        *step = Binary::Add.apply(integer(item, semitones)?, step)?;
    }
    Ok(steps)
}

library! {
    /// Turns degrees of a named scale into semitones. `scaleList` has the names.
    "scale" :: "Fractional a => Pattern String -> Pattern Int -> Pattern a",
    r#"d1 $ note (scale "<major dorian>" "0 2 4 7") # s "superpiano""#,
    native!(types; |names: Pattern<ArcStr>, degrees: Pattern<i64>| {
        named_scale(&types[0], degrees.scale(&names))
    });

    /// The names of all the scales.
    "scaleList" :: "String",
    r#"elem "dorian" (words scaleList)"#,
    native!(scale::all().map(|(name, _)| name).collect::<Vec<_>>().join(" "));

    /// Each scale's name, with its notes.
    "scaleTable" :: "Fractional a => [(String, [a])]",
    r#"lookup "minPent" scaleTable == Just [0, 3, 5, 7, 10]"#,
    native!(types; scale::all()
        .map(|(name, steps)| Ok((name.into(), decimals(&types[0], steps)?)))
        .collect::<Result<Table>>()?);

    /// `scale`, with a table of your own.
    "getScale" :: "Fractional a => [(String, [a])] -> Pattern String -> Pattern Int -> Pattern a",
    r#"d1 $ note (getScale [("own", [0, 1, 6])] "own" "0 1 2 3") # s "superpiano""#,
    native!(types; |table: Table, names: Pattern<ArcStr>, degrees: Pattern<i64>| {
        in_scale(&types[0], &names, &degrees, Box::new(move |item, name| {
            let row = table.iter().find(|(known, _)| known == name);
            row.map_or_else(|| integers(item, &[0]), |(_, steps)| Ok(steps.clone()))
        }))
    });

    /// `scale`, after a function has changed the scale's notes.
    "scaleWith" :: "(Eq a, Fractional a) => Pattern String -> ([a] -> [a]) -> Pattern Int -> Pattern a",
    r#"d1 $ note (scaleWith "major" (raiseDegree 3) "0 1 2 3") # s "superpiano""#,
    native!(types; |names: Pattern<ArcStr>, change: Callback<Steps, Steps>, degrees: Pattern<i64>| {
        in_scale(&types[0], &names, &degrees, Box::new(move |item, name| {
            merge_pairs(change(decimals(item, scale::named(name).unwrap_or(&[0.0]))?)?)
        }))
    });

    /// `scaleWith` each of several functions, a cycle each.
    "scaleWithList" :: "(Eq a, Fractional a) => Pattern String -> [[a] -> [a]] -> Pattern Int -> Pattern a",
    r#"d1 $ note (scaleWithList "major" [id, reverse] "0 1 2 3") # s "superpiano""#,
    Haskell("\\names -> spreadf . map (scaleWith names)");

    /// Raises one note of a scale by a semitone.
    "raiseDegree" :: "Fractional a => Int -> [a] -> [a]",
    "raiseDegree 1 [0, 2, 4] == [0, 3, 4]",
    native!(types; |degree: i64, steps: Steps| bend(&types[0], steps, degree, degree, 1)?);

    /// Lowers one note of a scale by a semitone.
    "lowerDegree" :: "Fractional a => Int -> [a] -> [a]",
    "lowerDegree 1 [0, 2, 4] == [0, 1, 4]",
    native!(types; |degree: i64, steps: Steps| bend(&types[0], steps, degree, degree, -1)?);

    /// Raises the notes of a scale from one degree to another by a semitone.
    "raiseDegrees" :: "Fractional a => Int -> Int -> [a] -> [a]",
    "raiseDegrees 1 2 [0, 2, 4, 7] == [0, 3, 5, 7]",
    native!(types; |first: i64, last: i64, steps: Steps| bend(&types[0], steps, first, last, 1)?);

    /// Lowers the notes of a scale from one degree to another by a semitone.
    "lowerDegrees" :: "Fractional a => Int -> Int -> [a] -> [a]",
    "lowerDegrees 1 2 [0, 2, 4, 7] == [0, 1, 3, 7]",
    native!(types; |first: i64, last: i64, steps: Steps| bend(&types[0], steps, first, last, -1)?);

    /// Turns degrees into semitones, by a list of a scale's notes.
    "toScale" :: "Num a => [a] -> Pattern Int -> Pattern a",
    r#"d1 $ note (toScale [0, 3, 7] "0 1 2 3") # s "superpiano""#,
    native!(types; |steps: Steps, degrees: Pattern<i64>| {
        to_scale(&types[0], scale::OCTAVE, steps, &degrees)
    });

    /// `toScale`, with so many semitones to an octave.
    "toScale'" :: "Num a => Int -> [a] -> Pattern Int -> Pattern a",
    r#"d1 $ note (toScale' 24 [0, 7, 16] "0 1 2 3") # s "superpiano""#,
    native!(types; |octave: i64, steps: Steps, degrees: Pattern<i64>| {
        to_scale(&types[0], octave, steps, &degrees)
    });

    /// The names of all the chords.
    "chordList" :: "String",
    r#"elem "min7" (words chordList)"#,
    native!(chord::all().map(|(name, _)| name).collect::<Vec<_>>().join(" "));

    /// Each chord's name, with its notes.
    "chordTable" :: "Num a => [(String, [a])]",
    r#"lookup "min7" chordTable == Just [0, 3, 7, 10]"#,
    native!(types; chord::all()
        .map(|(name, notes)| Ok((name.into(), integers(&types[0], notes)?)))
        .collect::<Result<Table>>()?);

    /// The notes of each named chord, as a list.
    "chordL" :: "Num a => Pattern String -> Pattern [a]",
    r#"d1 $ note (flatpat (chordL "major minor")) # s "superpiano""#,
    native!(types; |names: Pattern<ArcStr>| {
        let item = types[0].clone();
        names.try_map(move |name| integers(&item, chord::named(&name).unwrap_or(&[])).map(Steps::into_value))
    });

    /// Chords from their roots, their names, and voicings as they are written after a `'`.
    "chord" :: "(Num a, Enum a) => Pattern a -> Pattern String -> [Pattern String] -> Pattern a",
    r#"d1 $ note (chord "c e" "<major min7>" ["i"]) # s "superpiano""#,
    native!(types; |roots: Pattern<Value>, names: Pattern<ArcStr>, voicings: Vec<Pattern<ArcStr>>| {
        let notes = AnyPattern::from_value(whole(&types[0], chord::intervals(&names, &voicings)))?;
        roots.try_app(&notes.values(), Structure::Both, |root, note| Binary::Add.apply(root, note))
    });

    /// Turns note names into semitones from middle C; anything else is 0.
    "fromNote" :: "Num a => Pattern String -> Pattern a",
    r#"d1 $ note (fromNote "c e g6") # s "superpiano""#,
    native!(types; |names: Pattern<ArcStr>| {
        whole(&types[0], names.map(|name| mini::note_number(&name).unwrap_or(0)))
    });
}
