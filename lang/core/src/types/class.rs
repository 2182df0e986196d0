//! The built-in classes, and which types belong to them.

use super::{Named, Type};

bitflags::bitflags! {
    /// A set of classes. The flags are spelt as in Haskell, so that signatures can name them.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub(crate) struct Classes: u32 {
        /// What mini-notation without quotes can be. It is tried first, since it rules out text.
        const Notation = 1 << 21;
        /// What text in quotes can be if it holds expressions: that, or plain text.
        const Spliced = 1 << 22;
        const Eq = 1;
        const Ord = 1 << 1;
        const Show = 1 << 2;
        const Read = 1 << 3;
        const Enum = 1 << 4;
        const Num = 1 << 5;
        const Real = 1 << 6;
        const Integral = 1 << 7;
        const Fractional = 1 << 8;
        const Floating = 1 << 9;
        const RealFrac = 1 << 10;
        const Moddable = 1 << 11;
        const IsString = 1 << 12;
        const Parseable = 1 << 13;
        const Semigroup = 1 << 14;
        const Monoid = 1 << 15;
        const Functor = 1 << 16;
        const Applicative = 1 << 17;
        const Monad = 1 << 18;
        const Foldable = 1 << 19;
        const Unionable = 1 << 20;
        const Bounded = 1 << 23;
        const PrintfType = 1 << 25;
        /// Every type is in it. It marks what `draw` is given, which has defaults of its own.
        const Drawable = 1 << 24;
    }
}

impl Classes {
    /// The classes whose members can be written as numbers.
    pub(crate) const NUMERIC: Self = Self::Num
        .union(Self::Real)
        .union(Self::Integral)
        .union(Self::Moddable)
        .union(Self::DECIMAL);

    /// The classes that whole numbers are not in.
    pub(crate) const DECIMAL: Self = Self::Fractional.union(Self::Floating).union(Self::RealFrac);

    /// The classes of types that hold other types.
    pub(crate) const CONTAINER: Self = Self::Functor
        .union(Self::Applicative)
        .union(Self::Monad)
        .union(Self::Foldable);

    /// The classes of a literal in quotes or in the brackets of mini-notation.
    pub(crate) const TEXT: Self = Self::IsString.union(Self::Spliced).union(Self::Notation);

    /// The classes that a data type is in if its parts are.
    const DERIVED: Self = Self::Eq.union(Self::Ord).union(Self::Show);

    /// The classes that only a declared type with no fields can derive.
    pub(crate) const OF_ENUMERATIONS: Self = Self::Enum.union(Self::Bounded).union(Self::Read);

    /// The classes that a declared type can derive.
    pub(crate) const DERIVABLE: Self = Self::DERIVED.union(Self::OF_ENUMERATIONS);

    /// The class that a signature means by `name`.
    pub(crate) fn named(name: &str) -> Option<Self> {
        match name.rsplit('.').next()? {
            "Enumerable" | "Valuable" => Some(Self::Parseable),
            "RealFloat" => Some(Self::RealFrac | Self::Floating),
            "Bits" => Some(Self::Integral),
            "Traversable" => Some(Self::Foldable),
            plain => Self::from_name(plain),
        }
    }
}

/// What it takes for a type to be in a class.
pub(crate) enum Membership {
    Never,
    Always,
    /// Each of the type's arguments must be in these.
    IfArguments(Classes),
    /// Its last argument, such as a function's result, must be in the class too.
    IfLast,
    /// Only as `String`.
    IfString,
    /// Only as `ValueMap`.
    IfControls,
}

/// Whether a type with this head is in the one class `class`.
pub(crate) fn membership(class: Classes, head: &Type) -> Membership {
    use Classes as C;
    let Some(name) = head.name() else {
        return Membership::Never;
    };
    let plain = C::DERIVED | C::Enum | C::Parseable | C::Read;
    let number = plain | C::Num | C::Real | C::Moddable;
    let monad = C::Functor | C::Applicative | C::Monad;
    let monoid = C::Semigroup | C::Monoid;
    let (always, with_arguments) = match name {
        Named::Pattern | Named::SEQUENCE if C::TEXT.contains(class) => {
            return Membership::IfArguments(C::Parseable);
        }
        Named::Function if class.intersects(C::Notation | C::Spliced) => return Membership::Always,
        Named::Function if class.intersects(monoid | C::PrintfType) => return Membership::IfLast,
        Named::Maybe if monoid.contains(class) => return Membership::IfArguments(C::Semigroup),
        Named::Io if class == C::PrintfType => return Membership::Always,
        Named::Declared => (
            C::empty(),
            head.declared().map_or(C::empty(), |it| it.classes),
        ),
        Named::ARC => (C::Functor, C::DERIVED | C::Num | C::Fractional),
        Named::Data("Sum" | "Product") if monoid.contains(class) => {
            return Membership::IfArguments(C::Num);
        }
        Named::Data("Ordering" | "Set" | "Any" | "All" | "Endo") => (monoid, C::DERIVED),
        Named::Int => (number | C::Integral | C::Bounded, C::empty()),
        Named::Rational => (number | C::Fractional | C::RealFrac, C::empty()),
        Named::Double | Named::Note => (number | C::DECIMAL, C::empty()),
        Named::Bool | Named::Char => (plain | C::Bounded, C::empty()),
        Named::Colour => (C::Eq | C::Show | C::Parseable, C::empty()),
        Named::Id => (C::DERIVED | C::Num | C::IsString | C::Spliced, C::empty()),
        Named::Function | Named::Io | Named::Maybe | Named::Either => (
            monad,
            if matches!(name, Named::Maybe | Named::Either) {
                C::DERIVED
            } else {
                C::empty()
            },
        ),
        // Only a signal that is a plain number can be compared or counted from.
        Named::SIGNAL => (
            C::Eq | C::Ord | C::Enum | C::Num | C::Moddable | C::Fractional | C::Floating,
            C::empty(),
        ),
        Named::Tuple(_) | Named::Data(_) => (C::Functor, C::DERIVED),
        Named::List
            if class.intersects(C::IsString | C::Spliced | C::Parseable | C::PrintfType) =>
        {
            return Membership::IfString;
        }
        Named::List => (monad | monoid | C::Foldable, C::DERIVED | C::Read),
        Named::Map
            if class
                .intersects(C::Num | C::Fractional | C::Floating | C::Moddable | C::Parseable) =>
        {
            return Membership::IfControls;
        }
        Named::Map => (C::Functor | monoid, C::DERIVED),
        Named::Pattern => (
            monad | monoid | C::Eq,
            C::NUMERIC | C::Ord | C::Show | C::Enum,
        ),
    };
    if (always | C::Unionable | C::Drawable).contains(class) {
        Membership::Always
    } else if with_arguments.contains(class) {
        Membership::IfArguments(class)
    } else {
        Membership::Never
    }
}
