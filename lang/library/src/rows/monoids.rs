//! What `<>` and `mempty` mean for each type, and the types of `Data.Monoid`.

use std::sync::Arc as Shared;

use tidal_lang_core::eval::convert::{FromValue, IntoValue};
use tidal_lang_core::eval::function::unary;
use tidal_lang_core::eval::number::from_integer;
use tidal_lang_core::eval::record::{ALL, ANY, ENDO, EQUAL, JUST, NOTHING, PRODUCT, SET, SUM};
use tidal_lang_core::eval::value::Value;
use tidal_lang_core::eval::{Thunk, list, map};
use tidal_lang_core::types::{Named, Type};
use tidal_pattern::{ControlMap, Pattern, Result, Time};

use crate::row::Body::{Constructor, Haskell};

/// The library's function `name`, of two arguments. Those that are used here go by their values alone,
/// so any type will do.
fn call(name: &str, left: Thunk, right: Thunk) -> Result<Value> {
    let function = super::require(name)?.value(Shared::new([Named::Int.into()]))?;
    function.apply([left, right])
}

pub(super) fn append(left: &Value, right: &Thunk) -> Result<Value> {
    let inside = |function| {
        let held = |wrapped: &Value| wrapped.fields()[0].clone();
        call(function, held(left), held(right.force()?))
    };
    Ok(match left {
        Value::Pattern(left) => {
            let both = left.values().overlay(&Pattern::from_thunk(right)?);
            both.with_steps(None).into_value()
        }
        Value::Function(_) => {
            let (left, right) = (left.clone(), right.clone());
            unary(move |argument| {
                append(
                    &left.apply([argument.clone()])?,
                    &right.apply_later([argument.clone()]),
                )
            })
        }
        _ if map::is_map(left) => call("Map.union", left.clone().into(), right.clone())?,
        Value::Data(constructor, _) => match constructor.name {
            "EQ" | "Nothing" => right.value()?,
            "Just" if right.force()?.is_made_by(&JUST) => JUST.make([inside("<>")?]),
            "Sum" => SUM.make([inside("+")?]),
            "Product" => PRODUCT.make([inside("*")?]),
            "Any" => ANY.make([inside("||")?]),
            "All" => ALL.make([inside("&&")?]),
            "Endo" => ENDO.make([inside(".")?]),
            _ if left.is_made_by(&SET) => call("Set.union", left.clone().into(), right.clone())?,
            _ => left.clone(),
        },
        list => list::append(list, right)?,
    })
}

pub(super) fn empty(ty: &Type) -> Result<Value> {
    Ok(match (ty.name(), ty.item()) {
        (Some(Named::List), _) => Value::Nil,
        (Some(Named::Maybe), _) => NOTHING.make([]),
        (Some(Named::Map), _) => ControlMap::new().into_value(),
        (Some(Named::Data("Set")), _) => SET.make([Value::Nil]),
        (Some(Named::Data("Ordering")), _) => EQUAL.make([]),
        (Some(Named::Data("Sum")), Some(item)) => SUM.make([from_integer(item, &Time::ZERO)?]),
        (Some(Named::Data("Product")), Some(item)) => {
            PRODUCT.make([from_integer(item, &Time::ONE)?])
        }
        (Some(Named::Data("Any")), _) => ANY.make([false.into_value()]),
        (Some(Named::Data("All")), _) => ALL.make([true.into_value()]),
        (Some(Named::Data("Endo")), _) => ENDO.make([unary(Thunk::value)]),
        (Some(Named::Function), Some(result)) => {
            let result = result.clone();
            unary(move |_| empty(&result))
        }
        _ => Pattern::<Value>::silence().into_value(),
    })
}

library! {
    /// A number that `<>` adds.
    "Sum" :: "a -> Sum a",
    "foldMap Sum [1, 2] == Sum 3",
    Constructor(&SUM);

    /// What `Sum` holds.
    "getSum" :: "Sum a -> a",
    "getSum mempty == 0",
    Haskell(r"\(Sum held) -> held");

    /// A number that `<>` multiplies.
    "Product" :: "a -> Product a",
    "foldMap Product [2, 3] == Product 6",
    Constructor(&PRODUCT);

    /// What `Product` holds.
    "getProduct" :: "Product a -> a",
    "getProduct mempty == 1",
    Haskell(r"\(Product held) -> held");

    /// A boolean that `<>` joins by `||`.
    "Any" :: "Bool -> Any",
    "foldMap Any [False, True] == Any True",
    Constructor(&ANY);

    /// What `Any` holds.
    "getAny" :: "Any -> Bool",
    "not (getAny mempty)",
    Haskell(r"\(Any held) -> held");

    /// A boolean that `<>` joins by `&&`.
    "All" :: "Bool -> All",
    "foldMap All [False, True] == All False",
    Constructor(&ALL);

    /// What `All` holds.
    "getAll" :: "All -> Bool",
    "getAll mempty",
    Haskell(r"\(All held) -> held");

    /// A function that `<>` joins by `.`.
    "Endo" :: "(a -> a) -> Endo a",
    r#"d1 $ appEndo (foldMap Endo [rev, fast 2]) $ s "bd sn""#,
    Constructor(&ENDO);

    /// What `Endo` holds.
    "appEndo" :: "Endo a -> a -> a",
    "appEndo mempty True",
    Haskell(r"\(Endo held) -> held");
}
