//! Tells an editor that has asked for it the tempo, the streams, and the steps of its texts that are sounding.

use std::collections::BTreeMap;
use std::io;
use std::thread;
use std::time::{Duration, Instant};

use lsp_types::Range;
use lsp_types::notification::Notification;
use serde::{Deserialize, Serialize};

use super::editor::Editor;
use super::performer;
use super::text::Text;
use crate::protocol::{Ask, Status};
use crate::remote::Program;

/// How often it looks for a program, and whether another has become the one that is meant.
const SEARCH_INTERVAL: Duration = Duration::from_millis(250);
const LOYALTY: Duration = Duration::from_secs(3);

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
struct Shown {
    /// There is none while no program has a player.
    bpm: Option<f64>,
    /// Each with whether it is heard.
    streams: Vec<(String, bool)>,
    /// By the URI of each text.
    sounding: BTreeMap<String, Vec<Range>>,
}

impl Notification for Shown {
    type Params = Self;
    const METHOD: &str = "tidal-synth/status";
}

pub(super) fn run(editor: &Editor) {
    let mut shown = Shown::default();
    let mut show = |new: Shown| {
        if std::mem::replace(&mut shown, new.clone()) != new {
            editor.tell::<Shown>(new);
        }
    };
    while !editor.has_left() {
        let program = performer::choose(editor).ok().flatten();
        if program.is_none_or(|program| follow(&program, editor, &mut show).is_err()) {
            show(Shown::default());
            thread::sleep(SEARCH_INTERVAL);
        }
    }
}

fn follow(program: &Program, editor: &Editor, show: &mut impl FnMut(Shown)) -> io::Result<()> {
    let (mut line, started) = (program.ask(&Ask::Watch)?, Instant::now());
    line.set_patience(Some(LOYALTY), LOYALTY)?;
    while started.elapsed() < LOYALTY && !editor.has_left() {
        let status: Status = line.receive()?;
        let sounding = editor
            .texts()
            .into_iter()
            .map(|text| (text.uri.as_str().to_owned(), sounding(&status, &text)));
        show(Shown {
            bpm: Some(status.bpm).filter(|&bpm| bpm > 0.0),
            streams: status
                .streams
                .iter()
                .map(|it| (it.name.clone(), it.is_audible))
                .collect(),
            sounding: sounding.filter(|(_, steps)| !steps.is_empty()).collect(),
        });
    }
    Ok(())
}

/// A statement is found by its code, so its steps stay lit when it moves, and go dark when it is edited.
fn sounding(status: &Status, text: &Text) -> Vec<Range> {
    let streams = status.streams.iter().filter(|it| !it.sounding.is_empty());
    let steps = streams.flat_map(|stream| {
        let places = text
            .source
            .text()
            .match_indices(&stream.code)
            .map(|(at, _)| at);
        let start = places.min_by_key(|&at| text.source.line_at(at).abs_diff(stream.line));
        (start.into_iter()).flat_map(|at| {
            stream
                .sounding
                .iter()
                .map(move |step| at + step.start..at + step.end)
        })
    });
    steps.map(|step| text.range(step)).collect()
}
