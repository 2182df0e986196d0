//! The types that a piece declares with `data` and `newtype`.

use std::sync::Arc as Shared;

use tidal_pattern::ArcStr;

use super::{Classes, Type};

/// A declared type. Each declaration makes a new one, whatever its name.
#[derive(Debug)]
pub struct DataType {
    /// Its name in the language.
    pub name: ArcStr,
    /// The classes that it derives.
    pub(crate) classes: Classes,
    /// Its constructors, in their order.
    pub shapes: Vec<Shape>,
}

/// A constructor and its fields.
#[derive(Clone, Debug)]
pub struct Shape {
    /// Its name in the language.
    pub name: ArcStr,
    /// A name for each field; empty ones if it is no record.
    pub fields: Vec<ArcStr>,
    /// The type of each field that is made of the library's types alone, for `show`.
    pub(crate) types: Vec<Option<Type>>,
}

/// One constructor of a declared type.
pub struct Variant {
    /// The type.
    pub of: Shared<DataType>,
    /// Its place among the type's constructors, which orders them.
    pub rank: usize,
}

impl PartialEq for DataType {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl DataType {
    /// The constructor at this place, if there is one.
    pub fn variant(self: &Shared<Self>, rank: usize) -> Option<Shared<Variant>> {
        let of = self.clone();
        (rank < self.shapes.len()).then(|| Shared::new(Variant { of, rank }))
    }
}

impl Shape {
    /// The place of the field with this name.
    pub(crate) fn position(&self, field: &str) -> Option<usize> {
        self.fields.iter().position(|own| own == field)
    }
}

impl Variant {
    /// Its name and its fields.
    pub fn shape(&self) -> &Shape {
        &self.of.shapes[self.rank]
    }
}
