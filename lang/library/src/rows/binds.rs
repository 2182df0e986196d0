//! Binds that differ only in where their wholes come from, as the papers of 2021 and 2024 have them.

use tidal_lang_core::eval::convert::{FromValue, IntoValue, Maker};
use tidal_lang_core::eval::value::Value;
use tidal_pattern::{Arc, Event, Pattern, Result};

use crate::row::Body::Haskell;

type Whole = Option<Arc>;

/// `choose` makes each event's whole from the outer event's and the inner one's.
fn bind_with(
    choose: impl Fn(&Whole, &Whole) -> Result<Whole> + Send + Sync + 'static,
    outer: &Pattern<Value>,
    next: Maker<Value, Value>,
) -> Pattern<Value> {
    let events = outer.clone();
    Pattern::new(move |arc, state, sink| {
        events.run(arc, state, &mut |event| {
            let (outer, value) = event.take_value();
            // A signal that is given a whole is read over the outer whole. Over the part, as the
            // papers have it, an onset's value would depend on how time is sliced.
            let asked = match choose(&outer.whole, &None) {
                Ok(Some(_)) => outer.whole_or_part(),
                Ok(None) | Err(_) => &outer.part,
            };
            next(value).run(asked, state, &mut |mut inner| {
                let Some(part) = inner.part.intersect(&outer.part) else {
                    return Ok(());
                };
                inner.context.merge(&outer.context);
                let whole = choose(&outer.whole, &inner.whole)?;
                sink(Event {
                    whole,
                    part,
                    ..inner
                })
            })
        })
    })
    .with_steps_of(outer)
}

fn chooser(function: Value) -> impl Fn(&Whole, &Whole) -> Result<Whole> {
    move |outer, inner| {
        let wholes = [outer, inner].map(|whole| whole.clone().into_thunk());
        Whole::from_value(function.apply(wholes)?)
    }
}

library! {
    /// Hands each value to a function that gives a pattern, and keeps the wholes of those patterns.
    "innerBind" :: "Pattern a -> (a -> Pattern b) -> Pattern b",
    r#"d1 $ "1 2" `innerBind` \rate -> _fast rate (s "bd*2")"#,
    native!(|outer: Pattern<Value>, next: Maker<Value, Value>| bind_with(|_, inner| Ok(inner.clone()), &outer, next));

    /// Like `innerBind`, with the wholes of the first pattern.
    "outerBind" :: "Pattern a -> (a -> Pattern b) -> Pattern b",
    r#"d1 $ "1 2 3" `outerBind` \rate -> _fast rate (s "bd sn")"#,
    native!(|outer: Pattern<Value>, next: Maker<Value, Value>| {
        bind_with(|outer, _| Ok(outer.clone()), &outer, next)
    });

    /// Like `innerBind`, with a whole wherever two overlap. It is `>>=` for patterns.
    "mixBind" | "bind" :: "Pattern a -> (a -> Pattern b) -> Pattern b",
    r#"d1 $ "1 2 3" `mixBind` \rate -> _fast rate (s "bd sn")"#,
    Haskell("(>>=)");

    /// A bind with a function that makes each whole from the outer and the inner one.
    "bindWith" | "bindWhole"
        :: "(Maybe Arc -> Maybe Arc -> Maybe Arc) -> Pattern a -> (a -> Pattern b) -> Pattern b",
    r#"d1 $ bindWith (liftA2 hull) "1 2" (\rate -> _fast rate (s "bd*2"))"#,
    native!(|choose: Value, outer: Pattern<Value>, next: Maker<Value, Value>| {
        bind_with(chooser(choose), &outer, next)
    });

    /// `outerBind`, by the name that the paper of 2021 gives it: the first pattern has the wholes.
    "bindInner" :: "Pattern a -> (a -> Pattern b) -> Pattern b",
    r#"d1 $ "1 2 3" `bindInner` \rate -> _fast rate (s "bd sn")"#,
    Haskell("outerBind");

    /// `innerBind`, by the name that the paper of 2021 gives it.
    "bindOuter" :: "Pattern a -> (a -> Pattern b) -> Pattern b",
    r#"d1 $ "1 2" `bindOuter` \rate -> _fast rate (s "bd*2")"#,
    Haskell("innerBind");

    /// `<*>` by `outerBind`: the wholes are the left's.
    "<<*>" :: "Pattern (a -> b) -> Pattern a -> Pattern b",
    r#"d1 $ n ((+) <$> "0 4" <<*> "0 1 2") # s "arpy""#,
    Haskell(r"\functions values -> outerBind functions (\f -> fmap f values)");

    /// `<*>` by `innerBind`: the wholes are the right's.
    "<*>>" :: "Pattern (a -> b) -> Pattern a -> Pattern b",
    r#"d1 $ n ((+) <$> "0 4" <*>> "0 1 2") # s "arpy""#,
    Haskell(r"\functions values -> innerBind functions (\f -> fmap f values)");

    /// `<*>` with a function that makes each whole from the left and the right one.
    "app" :: "(Maybe Arc -> Maybe Arc -> Maybe Arc) -> Pattern (a -> b) -> Pattern a -> Pattern b",
    r#"d1 $ n (app const ((+) <$> "0 4") "0 1 2") # s "arpy""#,
    // A signal is always the inner pattern, so that it is read for each event of the other side.
    Haskell(r"\choose functions values -> overlay
        (bindWith choose (filterDigital functions) (\f -> fmap f values))
        (bindWith (flip choose) values (\x -> fmap ($ x) (filterAnalog functions)))");

    /// Lets a function take a pattern as its first argument, by `innerBind`.
    "patternify_x" :: "(a -> Pattern b -> Pattern c) -> Pattern a -> Pattern b -> Pattern c",
    r#"d1 $ patternify_x _fast "1 2" $ s "bd sn""#,
    Haskell(r"\f arguments subject -> innerBind arguments (flip f subject)");
}
