//! Steps whose meaning comes from outside the text.

use std::any::Any;
use std::ops::Range;

use super::atom::Word;
use super::scanner::Scanner;
use super::{Atom, Form};
use crate::Result;
use crate::error::NotationError;

/// A stretch of text that is read as a given form, where a word could stand.
///
/// ```
/// use tidal_pattern::mini::{self, Form, Splice};
///
/// let splices = [Splice::new(2..7, Form::Atom(3_i64))];
/// let tree = mini::parse_spliced::<i64>("0 (1+2)*2", 0, 0, &splices)?;
/// assert_eq!(tree.to_notation()?, "0 3*2");
/// # Ok::<(), tidal_pattern::Error>(())
/// ```
#[derive(Debug)]
pub struct Splice {
    bytes: Range<usize>,
    /// Of any type, since a rate or a count has other words than the steps around it.
    form: Box<dyn Any>,
}

impl Splice {
    /// These `bytes` of the text stand for `form`. In a rate `T` is [`Time`](crate::Time), and in
    /// a Euclidean rhythm `i64`.
    pub fn new<T: Atom>(bytes: Range<usize>, form: Form<T>) -> Splice {
        let form = Box::new(form);
        Splice { bytes, form }
    }

    pub(super) fn start(&self) -> usize {
        self.bytes.start
    }

    /// Takes the splice, which starts at the scanner's position.
    pub(super) fn read<T: Word>(&self, text: &mut Scanner<'_>) -> Result<Form<T>> {
        let start = text.position;
        let length = self.bytes.len();
        if length == 0 || !text.rest().is_char_boundary(length) {
            return Err(text.error_from(start, NotationError::EmptySplice));
        }
        text.position += length;
        self.form.downcast_ref().cloned().ok_or_else(|| {
            text.error_from(start, NotationError::MisplacedExpression)
                .with_hint(format!("write {}", T::EXAMPLE))
        })
    }
}
