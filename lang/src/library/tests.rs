//! Every declaration in the library is held to its type and its example.

use std::collections::BTreeSet;

use tidal_pattern::Arc;

use super::{Body, Entry, compile, entries, names, older, scheme, topics};
use crate::eval::value::Value;
use crate::eval::{Env, evaluate};
use crate::notebook::{Effect, Notebook};
use crate::types::wording::arity;
use crate::{Action, Options, Source, Topic};

fn assert_all(check: fn(&Entry) -> Result<(), String>) {
    let faults: Vec<String> = entries()
        .chain(older::FAMILIES.iter().flat_map(|(_, entries)| *entries))
        .filter_map(|entry| Some(format!("{}: {}", entry.names[0], check(entry).err()?)))
        .collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn no_name_is_declared_twice() {
    let mut seen = BTreeSet::new();
    let twice: Vec<String> = names().filter(|name| !seen.insert(name.clone())).collect();
    assert!(twice.is_empty(), "{twice:?}");
}

#[test]
fn each_body_fits_its_type() {
    assert_all(|entry| {
        let scheme = scheme(entry.signature).map_err(|error| error.to_string())?;
        match entry.body {
            Body::Haskell(code) => compile(code, &scheme)
                .map(drop)
                .map_err(|error| error.to_string()),
            Body::Native(given, _) if given != arity(&scheme.body) => {
                Err(format!("it takes {given} arguments"))
            }
            _ => Ok(()),
        }
    });
}

#[test]
fn each_example_plays_or_is_true() {
    let fault = |topic: Topic| {
        Some(format!(
            "{}: {}",
            topic.names[0],
            try_example(&topic).err()?
        ))
    };
    let faults: Vec<String> = topics()
        .chain(["in3", "sTake", "panbus"].map(|name| Topic::find(name).unwrap()))
        .filter_map(fault)
        .collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

fn try_example(topic: &Topic) -> Result<(), String> {
    let notebook = Notebook::read(Source::new("example", &topic.example), &Options::default());
    let is_silent = |action: &Action| matches!(action, Action::Play { pattern, .. } if !pattern.query(Arc::new(0, 8)).unwrap().iter().any(|event| event.has_onset()));
    let works = match notebook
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
