//! Finds the errors and the hints of each new version of a text.

use std::sync::mpsc::{Receiver, Sender};

use lsp_types::{DiagnosticSeverity, TextEdit, Uri};
use tidal_lang::{Analysis, Diagnostic, Runaways};

use super::editor::{Editor, Remark};
use super::guarded;
use super::text::Text;
use super::vetter::Checked;
use super::workspace::Workspace;
use crate::command_line::CommandLine;

/// The most that are shown for one text.
const MAX_REMARKS: usize = 500;

pub(super) fn run(
    editor: &Editor,
    line: &CommandLine,
    changed: &Receiver<Uri>,
    vetter: &Sender<Checked>,
) {
    let (mut kept, mut runaways) = (None, Runaways::default());
    for text in changed.iter().filter_map(|uri| editor.unchecked(&uri)) {
        guarded(|| {
            let analysis = Workspace::of(&mut kept, &text, editor, line)?.analyse(&text);
            let update = analysis.check(&mut runaways, || editor.is_current(&text))?;
            let found = update.diagnostics.iter().take(MAX_REMARKS);
            editor.publish_of_code(
                &text,
                found.map(|it| remark(it, &analysis, &text)).collect(),
            );
            let statements = analysis.outline().into_iter().map(|it| it.range).collect();
            vetter
                .send(Checked {
                    text,
                    actions: update.actions,
                    statements,
                })
                .ok()
        });
    }
}

/// What is wrong in another file is shown on the line that reads it.
fn remark(diagnostic: &Diagnostic, analysis: &Analysis, text: &Text) -> Remark {
    let (bytes, mut message, fix) = match diagnostic.source().is_clone_of(&text.source) {
        true => (
            diagnostic.range(),
            diagnostic.message().to_owned(),
            diagnostic.replacement(),
        ),
        false => {
            let line = analysis.line_including(diagnostic).unwrap_or(0).max(1);
            (text.source.line_range(line), diagnostic.brief(), None)
        }
    };
    message.extend(diagnostic.hint().into_iter().flat_map(|hint| ["\n", hint]));
    let severity = match diagnostic.is_error() {
        true => DiagnosticSeverity::ERROR,
        false => DiagnosticSeverity::INFORMATION,
    };
    let fix = fix.map(|(bytes, new)| TextEdit::new(text.range(bytes), new.to_owned()));
    (diagnostic_at(text.range(bytes), severity, message), fix)
}

pub(super) fn diagnostic_at(
    range: lsp_types::Range,
    severity: DiagnosticSeverity,
    message: String,
) -> lsp_types::Diagnostic {
    lsp_types::Diagnostic {
        severity: Some(severity),
        source: Some(env!("CARGO_PKG_NAME").into()),
        ..lsp_types::Diagnostic::new_simple(range, message)
    }
}
