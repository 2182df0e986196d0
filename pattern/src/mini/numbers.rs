//! Numbers, ratios and note names. Each reader gives `None`, and moves nowhere, if there is none.

use super::scanner::Scanner;
use crate::error::{LimitError, NotationError};
use crate::{ParseTimeError, Result, Time};

impl Scanner<'_> {
    /// What `read` finds after an optional sign.
    pub(super) fn signed(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<Option<Time>>,
    ) -> Result<Option<Time>> {
        let start = self.position;
        let negative = self.take(|c| "+-".contains(c).then_some(c == '-')) == Some(true);
        let number = read(self)?;
        if number.is_none() {
            self.position = start;
        }
        Ok(number.map(|number| if negative { -number } else { number }))
    }

    /// `3`, `0.25` or `1e-3`, exactly.
    pub(super) fn decimal(&mut self) -> Result<Option<Time>> {
        let start = self.position;
        if self.digits().is_empty() {
            return Ok(None);
        }
        // As in Tidal, anything short of a full decimal is its first digits alone: `0..3`, `3e`.
        let whole = self.position;
        let broken_fraction = self.eat('.') && self.digits().is_empty();
        let broken_exponent = self.eat('e') && {
            self.eat('-');
            self.digits().is_empty()
        };
        if broken_fraction || broken_exponent {
            self.position = whole;
        }
        self.number_from(start).map(Some)
    }

    /// A run of digits, which stops growing at the largest machine word.
    pub(super) fn count(&mut self) -> Option<i64> {
        let digits = self.digits();
        (!digits.is_empty()).then(|| digits.parse().unwrap_or(i64::MAX))
    }

    fn number_from(&self, start: usize) -> Result<Time> {
        self.since(start).parse().map_err(|error: ParseTimeError| {
            self.error_from(
                start,
                NotationError::BadNumber {
                    reason: error.to_string(),
                },
            )
        })
    }

    /// A signed decimal or fraction, a letter for a note length, or their product: `-1%3`, `3q`.
    pub(super) fn ratio(&mut self) -> Result<Option<Time>> {
        self.signed(|text| {
            let start = text.position;
            let Some(mut number) = text.decimal()? else {
                return Ok(text.note_length());
            };
            if text.eat('%') {
                if text.digits().is_empty() || !number.is_integer() {
                    return Err(text
                        .error_from(start, NotationError::BadFraction)
                        .with_hint("three quarters is `3%4`"));
                }
                number = text.number_from(start)?;
            }
            Ok(Some(number * text.note_length().unwrap_or(Time::ONE)))
        })
    }

    /// Whole, half, third, quarter, fifth, sixth, eighth or sixteenth, unless it begins a word.
    fn note_length(&mut self) -> Option<Time> {
        const PARTS: [(char, i64); 8] = [
            ('w', 1),
            ('h', 2),
            ('t', 3),
            ('q', 4),
            ('f', 5),
            ('x', 6),
            ('e', 8),
            ('s', 16),
        ];
        if self.rest().chars().nth(1).is_some_and(char::is_alphabetic) {
            return None;
        }
        self.take(|c| {
            PARTS
                .iter()
                .find(|(letter, _)| *letter == c)
                .map(|&(_, parts)| Time::new(1, parts))
        })
    }

    /// `c`, `fs` or `bf3`, in semitones from middle C.
    pub(super) fn note_name(&mut self) -> Result<Option<i64>> {
        const MIDDLE_OCTAVE: i64 = 5;
        let start = self.position;
        let Some(letter) = self.take(|c| "c d ef g a b".find(c).filter(|_| c != ' ')) else {
            return Ok(None);
        };
        let accidentals = self.take_while(|c| "sfn".contains(c));
        let shift =
            accidentals.matches('s').count() as i64 - accidentals.matches('f').count() as i64;
        // Tidal reads on past the spaces after an octave, so `c4 ?` is `c4?`.
        let octave = self
            .count()
            .inspect(|_| self.skip_spaces())
            .unwrap_or(MIDDLE_OCTAVE);
        let pitch = (octave - MIDDLE_OCTAVE)
            .checked_mul(12)
            .and_then(|c| c.checked_add(letter as i64 + shift));
        pitch
            .map(Some)
            .ok_or_else(|| self.error_from(start, LimitError::OctaveTooHigh))
    }

    /// What `number` finds, or else a note name.
    pub(super) fn or_note(
        &mut self,
        number: fn(&mut Self) -> Result<Option<Time>>,
    ) -> Result<Option<Time>> {
        self.signed(|text| match number(text)? {
            None => Ok(text.note_name()?.map(Time::from)),
            found => Ok(found),
        })
    }

    /// A whole number or a note name.
    pub(super) fn integer(&mut self) -> Result<Option<i64>> {
        let start = self.position;
        let Some(number) = self.or_note(Scanner::decimal)? else {
            return Ok(None);
        };
        let written = self.since(start).trim_end();
        match number.to_i64() {
            None if number.is_integer() => Err(self.error_from(start, LimitError::NumberTooLarge)),
            None => Err(self.error_from(
                start,
                NotationError::NotWhole {
                    written: written.to_string(),
                },
            )),
            whole => Ok(whole),
        }
    }
}
