//! Patterns as text and as pictures.

use tidal_action::Datum;
use tidal_lang_core::eval::convert::{FromValue, IntoValue};
use tidal_lang_core::eval::datum::datum;
use tidal_lang_core::eval::record::{PICTURE, RENDER};
use tidal_lang_core::eval::show::lines;
use tidal_lang_core::eval::value::Value;
use tidal_lang_core::limits::with_query_stack;
use tidal_lang_core::types::{Named, Type};
use tidal_pattern::{Arc, ControlMap, ControlPattern, Drawing, Event, Inputs, Pattern, Result};

use crate::row::Body::Haskell;

/// The pattern that `value` asks for a picture of, if it does.
pub fn picture(value: &Value) -> Result<Option<Pattern<Datum>>> {
    if !value.is_made_by(&PICTURE) {
        return Ok(None);
    }
    let pattern = Pattern::<Value>::from_thunk(&value.fields()[0])?;
    Ok(Some(pattern.try_map(|value| datum(&value, None, 0))))
}

fn draw(pattern: Value, item: Option<&Type>) -> Result<Value> {
    if item.and_then(Type::name) != Some(Named::Char) {
        return Ok(PICTURE.make([pattern]));
    }
    let characters = Pattern::<char>::from_value(pattern)?;
    render(|| Drawing::of_cycle(&characters))
}

fn render(draw: impl FnOnce() -> Result<Drawing>) -> Result<Value> {
    let drawing = with_query_stack(draw)?;
    let text = if drawing.width > Drawing::MAX_WIDTH {
        format!(
            "This pattern needs more than {} columns to be drawn.",
            Drawing::MAX_WIDTH
        )
    } else {
        let plural = if drawing.cycles == 1 { "" } else { "s" };
        format!(
            "[{} cycle{plural}]\n{}",
            drawing.cycles,
            drawing.rows.join("\n")
        )
    };
    Ok(RENDER.make([text.into_value()]))
}

fn step_count(pattern: &Pattern<Value>) -> Result<Value> {
    Drawing::steps(&with_query_stack(|| pattern.query(Arc::new(0, 1)))?).map(Value::Int)
}

fn show_counted(pattern: &ControlPattern) -> Result<String> {
    let mut events = with_query_stack(|| pattern.filter_onsets().query(Arc::new(0, 1)))?;
    Event::resolve_state(&mut events, &mut Inputs::new())?;
    let events = events
        .into_iter()
        .map(|event| event.map(ControlMap::into_value));
    lines(events.collect(), None)
}

library! {
    /// Draws a cycle of a pattern at the prompt: characters as text, and anything else as a picture.
    "draw" :: "Drawable a => Pattern a -> Render",
    r#"show (draw "a@2 ~ b") == "[1 cycle]\n|a-.b""#,
    native!(types; |pattern: Value| draw(pattern, types.first())?);

    /// Draws a cycle of numbers as greys, from black at 0 to white at 1.
    "drawGray" :: "Pattern Double -> Render",
    r#"show (drawGray "0 1") == show (draw "black white")"#,
    Haskell("draw . fmap (\\level -> sRGB level level level)");

    /// Draws as many cycles as fit on a line.
    "drawLine" :: "Pattern Char -> Render",
    r#"take 21 (show (drawLine "a <b c>")) == "[26 cycles]\n|ab|ac|ab""#,
    Haskell("drawLineSz 78");

    /// Draws as many cycles as fit in so many columns.
    "drawLineSz" :: "Int -> Pattern Char -> Render",
    r#"show (drawLineSz 6 "[a b, c]") == "[2 cycles]\n|ab|ab\n|c-|c-""#,
    native!(|room: i64, pattern: Pattern<char>| render(|| Drawing::of_line(&pattern, room.max(0) as usize))?);

    /// The fewest equal steps that the onsets of the first cycle fit.
    "stepcount" :: "Pattern a -> Int",
    r#"stepcount (s "bd [sn sn sn]") == 6"#,
    native!(|pattern: Pattern<Value>| step_count(&pattern)?);

    /// The events of an arc, one to a line.
    "showAll" :: "Show a => Arc -> Pattern a -> String",
    r#"showAll (Arc 0 2) (pure 'a') == "(0>1)|'a'\n(1>2)|'a'""#,
    native!(types; |arc: Arc, pattern: Pattern<Value>| lines(with_query_stack(|| pattern.query(arc))?, types.first())?);

    /// The onsets of the first cycle, with their counters worked out.
    "showStateful" :: "ControlPattern -> String",
    r#"showStateful (fast 2 (nCount "k")) == "(0>½)|n: 0.0f\n(½>1)|n: 1.0f""#,
    native!(|pattern: ControlPattern| show_counted(&pattern)?);
}
