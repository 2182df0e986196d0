//! The types that mini-notation can be read as.

use arcstr::ArcStr;

use super::scanner::{Scanner, is_letter_or_digit, is_name};
use crate::chord_notes::Modifier;
use crate::{
    Colour, ControlMap, ControlValue, Key, Note, Pattern, PatternValue, Result, Time, budget, sound,
};

/// A type that the words of mini-notation can be read as.
///
/// | Type | Words |
/// |---|---|
/// | [`ArcStr`] | `bd`, `808:3` |
/// | `char` | one letter or digit |
/// | `f64` | `0.5`, `1e3`, `1%3`, `3q`, note names, chords |
/// | `i64` | `3`, note names, chords |
/// | [`Note`] | `7`, `0.5`, `cs4`, `c'maj'i` |
/// | [`Time`] | `0.3`, `1%3`, `3q` |
/// | `bool` | `t`, `f`, `1`, `0` |
/// | [`Colour`] | CSS colour names, `#ff8000` |
/// | [`ControlMap`] | `bd`, `808:3`, as [`sound`] reads them |
/// | [`Opaque`] | none |
/// | [`Modifier`] | `i`, `o`, `d2`, `5` |
pub trait Atom: Word {}

impl<T: Word> Atom for T {}

/// A value that no word spells, such as a function. It gets into a tree by being built or
/// [spliced](super::Splice) in.
#[derive(Clone, Debug, PartialEq)]
pub struct Opaque<T>(pub T);

type Euclid<T> = fn(&Pattern<T>, [Pattern<i64>; 3]) -> Pattern<T>;

/// What the parser and the compiler need of an [`Atom`]. It cannot be named outside this crate.
pub trait Word: PatternValue {
    /// Ends "`zz` is not …".
    const WANTED: &'static str;
    /// Ends "write …".
    const EXAMPLE: &'static str;
    /// For the types that can be chords: the root of one that names none.
    const ROOT: Option<Self> = None;
    /// For a type whose `(3,8)` does more than place its values.
    const EUCLID: Option<Euclid<Self>> = None;

    /// The next word, or `None`, without moving, if none starts here.
    fn read(text: &mut Scanner<'_>) -> Result<Option<Self>>;

    /// The word that is read as this value, if there is one.
    fn spell(&self) -> Option<String>;

    /// Tried when neither a word nor a chord starts here.
    fn read_otherwise(_: &mut Scanner<'_>) -> Result<Option<Self>> {
        Ok(None)
    }

    /// What `^name` makes of a control input.
    fn from_input(_: &ControlValue) -> Option<Self> {
        None
    }

    /// What `self .. last` stands for.
    fn up_to(&self, last: &Self) -> Result<Vec<Self>> {
        Ok(vec![self.clone(), last.clone()])
    }

    /// A note of a chord on this root.
    fn transposed(&self, _semitones: i64) -> Self {
        self.clone()
    }
}

/// Steps of one from the lower end until the higher is reached, to the nearest step; backwards if
/// `first` is the higher.
fn enumerate<T: Word + PartialOrd>(first: &T, last: &T, distance: f64) -> Result<Vec<T>> {
    let count = budget::reserve((distance.abs() + 1.5) as u64)? as i64;
    Ok(if first > last {
        (0..count).rev().map(|step| last.transposed(step)).collect()
    } else {
        (0..count).map(|step| first.transposed(step)).collect()
    })
}

impl Word for ArcStr {
    const WANTED: &'static str = "a name";
    const EXAMPLE: &'static str = "a name such as `bd` or `arpy:2`";

    fn read(text: &mut Scanner<'_>) -> Result<Option<ArcStr>> {
        Ok(text
            .peek()
            .is_some_and(is_letter_or_digit)
            .then(|| text.name().into()))
    }

    fn spell(&self) -> Option<String> {
        (self.starts_with(is_letter_or_digit) && is_name(self)).then(|| self.to_string())
    }

    fn from_input(value: &ControlValue) -> Option<ArcStr> {
        value.as_text().cloned()
    }
}

impl Word for char {
    const WANTED: &'static str = "a letter or a digit";
    const EXAMPLE: &'static str = "letters and digits, such as `a b 1`";

    fn read(text: &mut Scanner<'_>) -> Result<Option<char>> {
        Ok(text.take(|c| is_letter_or_digit(c).then_some(c)))
    }

    fn spell(&self) -> Option<String> {
        is_letter_or_digit(*self).then(|| self.to_string())
    }

    fn up_to(&self, last: &char) -> Result<Vec<char>> {
        budget::reserve(u64::from(*self).abs_diff(u64::from(*last)))?;
        Ok(if self > last {
            (*last..=*self).rev().collect()
        } else {
            (*self..=*last).collect()
        })
    }
}

impl Word for f64 {
    const WANTED: &'static str = "a number";
    const EXAMPLE: &'static str = "a number such as `2`, `-0.5` or `1%3`";
    const ROOT: Option<f64> = Some(0.0);

    fn read(text: &mut Scanner<'_>) -> Result<Option<f64>> {
        Ok(text.or_note(Scanner::ratio)?.map(|number| number.to_f64()))
    }

    fn spell(&self) -> Option<String> {
        self.is_finite().then(|| self.to_string())
    }

    fn from_input(value: &ControlValue) -> Option<f64> {
        value.as_f64()
    }

    fn up_to(&self, last: &f64) -> Result<Vec<f64>> {
        enumerate(self, last, last - self)
    }

    fn transposed(&self, semitones: i64) -> f64 {
        self + semitones as f64
    }
}

impl Word for Note {
    const WANTED: &'static str = "a note or a number";
    const EXAMPLE: &'static str = "a number such as `7`, or a note such as `c`, `fs4` or `bf3`";
    const ROOT: Option<Note> = Some(Note(0.0));

    fn read(text: &mut Scanner<'_>) -> Result<Option<Note>> {
        Ok(text
            .or_note(Scanner::decimal)?
            .map(|number| Note(number.to_f64())))
    }

    fn spell(&self) -> Option<String> {
        self.0.spell()
    }

    fn read_otherwise(text: &mut Scanner<'_>) -> Result<Option<Note>> {
        Ok(text.ratio()?.map(|number| Note(number.to_f64())))
    }

    fn from_input(value: &ControlValue) -> Option<Note> {
        value.as_f64().map(Note)
    }

    fn up_to(&self, last: &Note) -> Result<Vec<Note>> {
        enumerate(self, last, last.0 - self.0)
    }

    fn transposed(&self, semitones: i64) -> Note {
        Note(self.0.transposed(semitones))
    }
}

impl Word for i64 {
    const WANTED: &'static str = "a whole number";
    const EXAMPLE: &'static str = "a whole number such as `3` or `-1`";
    const ROOT: Option<i64> = Some(0);

    fn read(text: &mut Scanner<'_>) -> Result<Option<i64>> {
        text.integer()
    }

    fn spell(&self) -> Option<String> {
        Some(self.to_string())
    }

    fn from_input(value: &ControlValue) -> Option<i64> {
        value.as_i64()
    }

    fn up_to(&self, last: &i64) -> Result<Vec<i64>> {
        enumerate(self, last, self.abs_diff(*last) as f64)
    }

    fn transposed(&self, semitones: i64) -> i64 {
        self.wrapping_add(semitones)
    }
}

impl Word for Time {
    const WANTED: &'static str = "a number";
    const EXAMPLE: &'static str = "a number such as `2`, `0.25` or `1%3`";

    fn read(text: &mut Scanner<'_>) -> Result<Option<Time>> {
        text.ratio()
    }

    fn spell(&self) -> Option<String> {
        Some(self.to_string().replace('/', "%"))
    }

    fn from_input(value: &ControlValue) -> Option<Time> {
        value.as_time()
    }

    fn up_to(&self, last: &Time) -> Result<Vec<Time>> {
        enumerate(self, last, (last - self).to_f64())
    }

    fn transposed(&self, semitones: i64) -> Time {
        self + Time::from(semitones)
    }
}

impl Word for bool {
    const WANTED: &'static str = "true or false";
    const EXAMPLE: &'static str = "`t` or `1` for true, and `f` or `0` for false";
    const EUCLID: Option<Euclid<bool>> =
        Some(|pattern, [pulses, steps, rotation]| pattern.euclid_off_bool(pulses, steps, rotation));

    fn read(text: &mut Scanner<'_>) -> Result<Option<bool>> {
        Ok(text.take(|c| "t1f0".contains(c).then_some("t1".contains(c))))
    }

    fn spell(&self) -> Option<String> {
        Some(if *self { "t" } else { "f" }.to_owned())
    }

    fn from_input(value: &ControlValue) -> Option<bool> {
        value.as_bool()
    }
}

impl Word for Colour {
    const WANTED: &'static str = "a colour";
    const EXAMPLE: &'static str = "a CSS colour name such as `red` or `darkslategrey`";

    fn read(text: &mut Scanner<'_>) -> Result<Option<Colour>> {
        let mut ahead = *text;
        let colour = if ahead.eat('#') {
            let digits = ahead.take_while(|c| c.is_ascii_hexdigit());
            let number = u32::from_str_radix(digits, 16)
                .ok()
                .filter(|_| digits.len() == 6);
            number
                .map(u32::to_be_bytes)
                .map(|[_, bytes @ ..]| Colour::from_srgb(bytes))
        } else {
            Colour::named(ahead.take_while(char::is_alphabetic))
        };
        Ok(colour.inspect(|_| *text = ahead))
    }

    fn spell(&self) -> Option<String> {
        (Colour::from_srgb(self.to_srgb()) == *self).then(|| self.to_string())
    }
}

impl Word for Modifier {
    const WANTED: &'static str = "a way to voice a chord";
    const EXAMPLE: &'static str =
        "`i` to invert it, `o` to open it, `d2` to drop a note, or a number of notes";

    fn read(text: &mut Scanner<'_>) -> Result<Option<Modifier>> {
        let mut ahead = *text;
        let modifier = match text.peek() {
            Some('o') => Some(Modifier::Open(ahead.take_while(|c| c == 'o').len() as i64)),
            Some('i') => match ahead.take_while(|c| c == 'i').len() {
                1 => Some(Modifier::Invert(ahead.count().unwrap_or(1))),
                times => Some(Modifier::Invert(times as i64)),
            },
            _ if ahead.eat('d') => ahead.count().map(Modifier::Drop),
            _ => ahead.integer()?.map(Modifier::Range),
        };
        Ok(modifier.inspect(|_| *text = ahead))
    }

    fn spell(&self) -> Option<String> {
        match *self {
            Modifier::Range(count) => Some(count.to_string()),
            Modifier::Drop(count @ 0..) => Some(format!("d{count}")),
            Modifier::Invert(1) => Some("i".to_owned()),
            Modifier::Invert(times @ 0..) => Some(format!("i{times}")),
            Modifier::Open(times @ 1..) => budget::reserve(times as u64)
                .ok()
                .map(|times| "o".repeat(times)),
            _ => None,
        }
    }
}

impl Word for ControlMap {
    const WANTED: &'static str = ArcStr::WANTED;
    const EXAMPLE: &'static str = ArcStr::EXAMPLE;

    fn read(text: &mut Scanner<'_>) -> Result<Option<ControlMap>> {
        Ok(ArcStr::read(text)?.and_then(sound_of))
    }

    fn spell(&self) -> Option<String> {
        let mut word = self.get(Key::S)?.as_text()?.to_string();
        if let Some(number) = self.number(Key::N) {
            word = format!("{word}:{number}");
        }
        let word = ArcStr::from(word);
        word.spell()
            .filter(|_| sound_of(word).as_ref() == Some(self))
    }

    fn from_input(value: &ControlValue) -> Option<ControlMap> {
        ArcStr::from_input(value).and_then(sound_of)
    }
}

fn sound_of(name: ArcStr) -> Option<ControlMap> {
    sound(&Pattern::pure(name)).pure_value().cloned()
}

impl<T: PatternValue> Word for Opaque<T> {
    const WANTED: &'static str = "in parentheses";
    const EXAMPLE: &'static str = "each step in parentheses, as in `<(rev) (fast 2)>`";

    fn read(_: &mut Scanner<'_>) -> Result<Option<Opaque<T>>> {
        Ok(None)
    }

    fn spell(&self) -> Option<String> {
        None
    }
}
