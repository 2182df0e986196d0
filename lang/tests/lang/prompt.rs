//! A session that is typed at, and actions in words.

use tidal_lang::{Action, Options, Session, Setup, Source, Update};
use tidal_pattern::{Arc, ControlPattern, Key, Time};

pub(crate) struct Prompt(pub(crate) Session);

impl Prompt {
    pub(crate) fn new() -> Self {
        Self(Session::new(Options::default()))
    }

    pub(crate) fn run(&mut self, text: &str) -> Update {
        self.0.run(Source::new("prompt", text))
    }

    /// What a text does, which has to bring neither an error nor a hint.
    pub(crate) fn does(&mut self, text: &str) -> String {
        told(&self.run(text))
    }

    /// The one error of a text that does nothing.
    pub(crate) fn error(&mut self, text: &str) -> String {
        let update = self.run(text);
        assert!(update.actions.is_empty(), "{text}");
        assert_eq!(update.diagnostics.len(), 1, "{text}");
        update.diagnostics[0].message().to_owned()
    }

    pub(crate) fn setup(&mut self, text: &str) -> Setup {
        let update = self.run(text);
        told(&update);
        match &update.actions[..] {
            [Action::Connect(setup)] => setup.clone(),
            other => panic!("{other:?}"),
        }
    }
}

pub(crate) fn told(update: &Update) -> String {
    let rendered: Vec<_> = update
        .diagnostics
        .iter()
        .map(|each| each.render(false))
        .collect();
    assert!(rendered.is_empty(), "{}", rendered.join("\n"));
    update
        .actions
        .iter()
        .map(tell)
        .collect::<Vec<_>>()
        .join("; ")
}

/// The sounds that start in an arc, each with its orbit.
pub(crate) fn sounds(pattern: &ControlPattern, arc: Arc) -> String {
    let mut events = pattern.query(arc).unwrap();
    events.retain(|event| event.has_onset());
    events.sort_by(|a, b| a.part.start.cmp(&b.part.start));
    let each = events.iter().filter_map(|event| {
        let orbit = event
            .value
            .number(Key::ORBIT)
            .map(|orbit| format!("@{orbit}"));
        Some(format!(
            "{}{}",
            event.value.get(Key::S)?.as_text()?,
            orbit.unwrap_or_default()
        ))
    });
    each.collect::<Vec<_>>().join(" ")
}

fn tell(action: &Action) -> String {
    let first = |pattern| sounds(pattern, Arc::new(0, 1));
    match action {
        Action::Play {
            stream,
            pattern,
            transition: None,
            ..
        } => format!("{stream}: {}", first(pattern)),
        Action::Play {
            stream, pattern, ..
        } => format!("{stream} goes to {}", first(pattern)),
        Action::Overlay {
            stream,
            pattern,
            cycles,
            ..
        } => format!("{stream} adds {} for {cycles}", first(pattern)),
        Action::Once { pattern, .. } => format!("once {}", first(pattern)),
        Action::Stop(stream) => format!("{stream} stops"),
        Action::Solo(stream, on) => format!("{stream} solo {on}"),
        Action::Mute(stream, on) => format!("{stream} mute {on}"),
        Action::SetCps(tempo) => format!(
            "cps {}",
            tempo.query(Arc::instant(Time::ZERO)).unwrap()[0].value
        ),
        Action::SetCycle(cycle) => format!("cycle {cycle}"),
        Action::SetInput(name, _) => format!("input {name}"),
        Action::Connect(setup) => format!("connect {}", setup.route.as_deref().unwrap_or("engine")),
        Action::Print(text) => text.clone(),
        other => format!("{other:?}"),
    }
}
