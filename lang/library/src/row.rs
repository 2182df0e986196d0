//! How a library function is declared.

use tidal_lang_core::eval::function::Call;
use tidal_lang_core::eval::value::{Constructor, Value};
use tidal_pattern::Result;

use crate::topic::Topic;

pub(crate) struct Row {
    /// Its name, then its aliases.
    pub names: &'static [&'static str],
    pub signature: &'static str,
    /// What it does, in a line.
    pub doc: &'static str,
    /// A statement that plays something, or an expression that is `True`.
    pub example: &'static str,
    pub body: Body,
    /// Empty unless it gives an action.
    pub roles: &'static [Role],
}

/// What an action's name tells about the statement that it stands in, before that is evaluated.
///
/// Roles serve only where there is nothing to evaluate: in cutting a file into statements, in
/// telling which statement a faulty one replaces, and in choosing what to run of a boot file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It acts on streams or on the clock, so a line that begins with it is a new statement.
    Statement,
    /// Its first argument is the name or number of the stream that it acts on.
    NamesStream,
    /// Its first argument is a `Stream`, which may have other targets than the built-in engine.
    TakesRoute,
    /// A boot file's statement that uses it is run.
    Startup,
    /// Its first argument is the name of the instrument or the effect that it defines. Like a `let`,
    /// it counts in a boot file, and outside the lines that were asked for.
    Defines,
    /// It is an action that may as well be part of a longer statement, as `print` is.
    Auxiliary,
}

impl Row {
    pub(crate) fn topic(&self, family: &'static str) -> Topic {
        Topic {
            names: self.names.iter().map(|&name| name.to_owned()).collect(),
            signature: self.signature.to_owned(),
            meaning: self.doc.trim().to_owned(),
            example: self.example.to_owned(),
            family,
        }
    }
}

pub(crate) enum Body {
    /// A Rust function of this many arguments: see `native!` and `generic!`.
    Native(usize, fn(&Call) -> Result<Value>),
    /// An expression in the language itself, for what has to be lazy.
    Haskell(&'static str),
    Constructor(&'static Constructor),
}

/// Declares a module's `ROWS`. Each is a doc comment, then for an action its `#[role(…)]`, and
/// then `names :: type, example, body;`.
macro_rules! library {
    ($(
        $(#[doc = $doc:literal])+
        $(#[role($($role:ident),+)])?
        $($name:literal)|+ :: $signature:literal, $example:expr, $body:expr;
    )*) => {
        pub(super) const ROWS: &[$crate::row::Row] = &[$(
            $crate::row::Row {
                names: &[$($name),+],
                signature: $signature,
                doc: concat!($($doc),+),
                example: $example,
                body: $body,
                roles: &[$($($crate::row::Role::$role),+)?],
            }
        ),*];
    };
}

/// A body written as a closure over Rust types, which may use `?`. With `types;` before it, that
/// name holds what the signature's type variables stand for. With no closure, it is a constant.
macro_rules! native {
    (@arity $($argument:ident)*) => { <[&str]>::len(&[$(stringify!($argument)),*]) };
    (@run $call:ident, $($argument:ident: $kind:ty,)* => $result:expr) => {{
        let [$($argument),*] = $call.arguments else { return Err(tidal_lang_core::eval::value::internal_error()) };
        $(let $argument = <$kind as tidal_lang_core::eval::convert::FromValue>::from_thunk($argument)?;)*
        Ok(tidal_lang_core::eval::convert::IntoValue::into_value($result))
    }};
    ($types:ident; |$($argument:ident: $kind:ty),*| $result:expr) => {
        $crate::row::Body::Native(native!(@arity $($argument)*), |call| {
            let $types = call.types;
            native!(@run call, $($argument: $kind,)* => $result)
        })
    };
    ($types:ident; $result:expr) => { native!($types; | | $result) };
    (|$($argument:ident: $kind:ty),*| $result:expr) => { native!(_types; |$($argument: $kind),*| $result) };
    ($result:expr) => { native!(_types; | | $result) };
}

/// Like `native!`, for a function on patterns of anything: `T` is the signature's first type
/// variable. It is compiled for controls too, so that they need no converting on their way through.
macro_rules! generic {
    (|$($argument:ident: $kind:ty),*| $result:expr) => {
        $crate::row::Body::Native(native!(@arity $($argument)*), |call| {
            fn run<T: tidal_lang_core::eval::convert::Item>(
                call: &tidal_lang_core::eval::function::Call,
            ) -> tidal_pattern::Result<tidal_lang_core::eval::value::Value> {
                native!(@run call, $($argument: $kind,)* => $result)
            }
            if call.types.first().is_some_and(tidal_lang_core::types::Type::is_controls) {
                run::<tidal_pattern::ControlMap>(call)
            } else {
                run::<tidal_lang_core::eval::value::Value>(call)
            }
        })
    };
}
