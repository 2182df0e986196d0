//! Lists: walking them, and building them.

use tidal_pattern::error::LimitError;
use tidal_pattern::{Error, Result, budget, memory};

use super::Thunk;
use super::value::{Value, internal_error};
use crate::limits::MAX_LIST;

/// The list of these items.
pub fn of_thunks(items: impl IntoIterator<Item = Thunk, IntoIter: DoubleEndedIterator>) -> Value {
    items.into_iter().rfold(Value::Nil, |tail, head| {
        budget::charge(1);
        Value::Cons(head, tail.into())
    })
}

/// The head and the tail, unless the list is empty.
pub fn split(list: &Value) -> Result<Option<(Thunk, Thunk)>> {
    match list {
        Value::Nil => Ok(None),
        Value::Cons(head, tail) => Ok(Some((head.clone(), tail.clone()))),
        Value::Text(text) => {
            budget::spend(text.len() as u64)?;
            split(&of_thunks(
                text.chars().map(|character| Value::Char(character).into()),
            ))
        }
        _ => Err(internal_error()),
    }
}

/// The items in turn. Each is paid for, so an endless list ends in an error.
pub fn items(list: Thunk) -> impl Iterator<Item = Result<Thunk>> {
    let mut rest = Some(list);
    std::iter::from_fn(move || {
        let list = rest.take()?;
        let (head, tail) = match budget::spend(1).and_then(|()| split(list.force()?)) {
            Ok(parts) => parts?,
            Err(error) => return Some(Err(error)),
        };
        rest = Some(tail);
        Some(Ok(head))
    })
}

/// All the items, each as `convert` makes it.
pub(crate) fn collect<T>(list: Value, convert: impl Fn(&Thunk) -> Result<T>) -> Result<Vec<T>> {
    let each = items(list.into()).enumerate().map(|(index, item)| {
        if index == MAX_LIST {
            return Err(Error::of(LimitError::ListTooLong { limit: MAX_LIST })
                .with_hint("If it is endless, `take` as many as you need."));
        }
        convert(&item?)
    });
    let all = each.collect::<Result<Vec<T>>>()?;
    memory::lay_out(size_of_val(&all[..]));
    Ok(all)
}

/// What follows the first `count` items, which must be there.
pub(super) fn skip(mut list: Thunk, count: usize) -> Result<Value> {
    for _ in 0..count {
        budget::spend(1)?;
        (_, list) = split(list.force()?)?.ok_or_else(internal_error)?;
    }
    list.value()
}

/// `front` followed by `back`, as lazily as in Haskell.
pub fn append(front: &Value, back: &Thunk) -> Result<Value> {
    let Some((head, tail)) = split(front)? else {
        return back.value();
    };
    let back = back.clone();
    Ok(Value::Cons(
        head,
        Thunk::lazy(move || append(tail.force()?, &back)),
    ))
}

/// The lists that `each` makes of the items, joined lazily.
pub fn concat_map(each: &Thunk, list: &Thunk) -> Result<Value> {
    let mut rest = list.clone();
    while let Some((head, tail)) = split(rest.force()?)? {
        let front = each.force()?.apply([head])?;
        if !matches!(front, Value::Nil) {
            let each = each.clone();
            return append(&front, &Thunk::lazy(move || concat_map(&each, &tail)));
        }
        rest = tail;
    }
    Ok(Value::Nil)
}

/// Applies `function` to each item, lazily.
pub fn map(function: &Thunk, list: &Value) -> Result<Value> {
    let Some((head, tail)) = split(list)? else {
        return Ok(Value::Nil);
    };
    let (head, function) = (function.apply_later([head]), function.clone());
    Ok(Value::Cons(
        head,
        Thunk::lazy(move || map(&function, tail.force()?)),
    ))
}
