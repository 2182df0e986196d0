//! Runs the example of every name in the library.

use tidal_action::{Action, Source};
use tidal_lang_core::eval::value::Value;
use tidal_lang_core::eval::{Env, evaluate};
use tidal_pattern::Arc;

use crate::document::{Document, Effect};
use crate::{Options, Topic};

#[test]
fn each_example_plays_or_is_true() {
    let fault = |topic: Topic| {
        Some(format!(
            "{}: {}",
            topic.names[0],
            try_example(&topic).err()?
        ))
    };
    let faults: Vec<String> = Topic::all()
        .into_iter()
        .chain(["in3", "sTake", "panbus"].map(|name| Topic::find(name).unwrap()))
        .filter_map(fault)
        .collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

fn try_example(topic: &Topic) -> Result<(), String> {
    let document = Document::read(
        Source::new("example", &topic.example),
        &Options::default(),
        &Default::default(),
    );
    let is_silent = |action: &Action| matches!(action, Action::Play { pattern, .. } if !pattern.query(Arc::new(0, 8)).unwrap().iter().any(|event| event.has_onset()));
    let works = match document
        .run(0)
        .map_err(|diagnostic| diagnostic.render(false))?
    {
        Effect::Actions(actions) => !actions.is_empty() && !actions.iter().any(is_silent),
        Effect::Value(code, _) => matches!(
            evaluate(&code, &Env::default()).map_err(|error| error.to_string())?,
            Value::Bool(true)
        ),
        _ => false,
    };
    if works {
        Ok(())
    } else {
        Err("its example is silent or false".into())
    }
}
