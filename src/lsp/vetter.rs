//! Finds the sounds of a text that are missing, and the controls that nothing acts on.

use std::ops::Range;
use std::sync::mpsc::Receiver;
use std::thread;
use std::time::Duration;

use lsp_types::{DiagnosticSeverity, TextEdit};
use tidal_lang::Action;

use super::checker::diagnostic_at;
use super::editor::{Editor, Remark};
use super::guarded;
use super::text::Text;
use super::workspace::Workspace;
use crate::command_line::CommandLine;
use crate::vetting::report;
use crate::vetting::sounds::{Finding, Vetter};

/// It waits for a pause in the typing, so that half a name is not called missing.
const PAUSE: Duration = Duration::from_millis(150);

pub(super) struct Checked {
    pub(super) text: Text,
    pub(super) actions: Vec<Action>,
    /// The bytes of each.
    pub(super) statements: Vec<Range<usize>>,
}

pub(super) fn run(editor: &Editor, line: &CommandLine, checked: &Receiver<Checked>) {
    let mut kept = None;
    for checked in checked.iter().filter(|it| editor.is_current(&it.text)) {
        thread::sleep(PAUSE);
        let goes_on = || editor.is_current(&checked.text);
        let found = guarded(|| {
            vet(
                &checked,
                Workspace::of(&mut kept, &checked.text, editor, line)?,
                goes_on,
            )
        });
        editor.publish_of_sounds(&checked.text, found.flatten().unwrap_or_default());
    }
}

fn vet(
    Checked {
        text,
        actions,
        statements,
    }: &Checked,
    workspace: &Workspace,
    goes_on: impl Fn() -> bool,
) -> Option<Vec<Remark>> {
    let (sounds, midi_names) = (workspace.sounds()?, workspace.midi_names());
    // A finding has only the number of its line, so those of other files would be misplaced.
    let is_wanted = |action: &&Action| match action {
        Action::Play { origin, .. }
        | Action::Once { origin, .. }
        | Action::Overlay { origin, .. } => origin.source().is_clone_of(&text.source),
        _ => true,
    };
    let actions = Vec::from_iter(actions.iter().filter(is_wanted).cloned());
    let findings = Vetter::vet(sounds, &midi_names, &actions, &goes_on);
    let (describe, mut remarks) = (report::describer(&text.path, sounds), Vec::new());
    for (finding, lines) in findings.iter().take_while(|_| goes_on()) {
        let severity = match finding {
            Finding::Missing { .. } | Finding::Unplayable(_) | Finding::Unbuilt(_) => {
                DiagnosticSeverity::WARNING
            }
            Finding::Unused(..) => DiagnosticSeverity::INFORMATION,
            _ => continue,
        };
        let (_, name, remark) = describe(finding)?;
        let (message, nearest) = match (finding, remark) {
            (Finding::Missing { .. }, remark) => {
                let remark = remark.map(|it| format!(": {it}")).unwrap_or_default();
                (
                    format!("there is no sound named `{name}`{remark}"),
                    sounds.library.nearest_name(name),
                )
            }
            (_, remark) => (remark?, None),
        };
        for statement in statements
            .iter()
            .filter(|it| lines.contains(&text.source.line_at(it.start)))
        {
            let word = find_word(text.source.text(), statement.clone(), name);
            let first_line = statement.start
                ..text
                    .source
                    .line_range(text.source.line_at(statement.start))
                    .end;
            let range = text.range(word.clone().unwrap_or(first_line));
            let fix = word
                .and(nearest)
                .map(|name| TextEdit::new(range, name.to_owned()));
            remarks.push((diagnostic_at(range, severity, message.clone()), fix));
        }
    }
    Some(remarks)
}

/// Where `word` first stands by itself `within` some bytes of `text`.
pub(super) fn find_word(text: &str, within: Range<usize>, word: &str) -> Option<Range<usize>> {
    let places = text[within.clone()]
        .match_indices(word)
        .map(|(at, _)| within.start + at);
    let is_letter = |it: char| it.is_alphanumeric() || it == '_';
    (places.map(|at| at..at + word.len()))
        .find(|it| !text[..it.start].ends_with(is_letter) && !text[it.end..].starts_with(is_letter))
}
