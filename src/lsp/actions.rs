//! The fixes and the commands that are offered at a place.

use lsp_types::{
    CodeAction, CodeActionKind, CodeActionOrCommand, CodeActionParams, CodeActionTriggerKind,
    CodeLens, Command, Position, Range, TextEdit, WorkspaceEdit,
};
use serde_json::json;

use super::editor::{Editor, Remark};
use super::performer::{Block, HUSH, PLAY, STOP};
use super::questions::Subject;
use super::text::Text;

pub(super) fn actions(
    subject: &Subject,
    asked: &CodeActionParams,
    editor: &Editor,
) -> Vec<CodeActionOrCommand> {
    let (text, Range { start, end }) = (subject.text, asked.range);
    let is_here = |(remark, _): &Remark| {
        remark.range.start.line <= end.line && remark.range.end.line >= start.line
    };
    let mut offered = Vec::from_iter(
        editor
            .remarks(text)
            .into_iter()
            .filter(is_here)
            .filter_map(|it| fix(text, it)),
    );
    // An editor that asks for one kind may carry it out unasked, as on every save.
    if let Some(kinds) = &asked.context.only {
        offered.retain(|_| kinds.contains(&CodeActionKind::QUICKFIX));
        return offered;
    }
    // Unasked, the commands would put a light bulb on every line.
    if asked.context.trigger_kind == Some(CodeActionTriggerKind::AUTOMATIC) {
        return offered;
    }
    // Some editors have no cursor but a selection of one character.
    let last = end.line - u32::from(end.character == 0 && end.line > start.line);
    let (title, block) = match last > start.line {
        true => (
            "Play these lines",
            Block {
                first: start.line,
                last: Some(last),
            },
        ),
        false => (
            "Play this block",
            Block {
                first: start.line,
                last: None,
            },
        ),
    };
    let mut commands = Vec::new();
    if block
        .lines(text)
        .any(|line| !text.line(line).trim().is_empty())
    {
        commands.push(command(title, PLAY, text, &block));
    }
    if !block.streams(text, subject.analysis).is_empty() {
        commands.push(command("Stop its streams", STOP, text, &block));
    }
    commands.push(command("Hush", HUSH, text, &block));
    offered.extend(commands.into_iter().map(CodeActionOrCommand::Command));
    offered
}

fn fix(text: &Text, (remark, edit): Remark) -> Option<CodeActionOrCommand> {
    let edit: TextEdit = edit?;
    let title = match (edit.new_text.trim(), edit.range.start == edit.range.end) {
        ("", false) => "Remove it".to_owned(),
        ("", true) => "Put a space here".to_owned(),
        (new, true) => format!("Add `{new}`"),
        (new, false) => format!("Change to `{new}`"),
    };
    Some(CodeActionOrCommand::CodeAction(CodeAction {
        title,
        kind: Some(CodeActionKind::QUICKFIX),
        diagnostics: Some(vec![remark]),
        edit: Some(WorkspaceEdit::new([(text.uri.clone(), vec![edit])].into())),
        is_preferred: Some(true),
        ..CodeAction::default()
    }))
}

/// Above each block that does something. The first has `hush` too.
pub(super) fn lenses(subject: &Subject) -> Vec<CodeLens> {
    let (text, mut lenses, mut done) = (subject.text, Vec::new(), None);
    let entries = subject.analysis.outline();
    let line_of = |entry: &tidal_lang::Entry| text.range(entry.range.clone()).start.line;
    for (at, entry) in entries.iter().enumerate() {
        let line = line_of(entry);
        if Some(line) <= done
            || entry
                .title
                .as_ref()
                .is_none_or(|(kind, _)| *kind == tidal_lang::EntryKind::Definition)
        {
            continue;
        }
        let (block, last) = (
            Block {
                first: line,
                last: None,
            },
            *text.block(line).end(),
        );
        let has_streams = entries[at..]
            .iter()
            .take_while(|it| line_of(it) <= last)
            .any(|it| !it.streams.is_empty());
        let offers = [
            Some(("▶ play", PLAY)),
            has_streams.then_some(("■ stop", STOP)),
            done.is_none().then_some(("hush", HUSH)),
        ];
        lenses.extend(offers.into_iter().flatten().map(|(title, name)| CodeLens {
            range: Range::new(Position::new(line, 0), Position::new(line, 0)),
            command: Some(command(title, name, text, &block)),
            data: None,
        }));
        done = Some(last);
    }
    lenses
}

fn command(title: &str, name: &str, text: &Text, block: &Block) -> Command {
    let argument = json!({ "uri": text.uri, "first": block.first, "last": block.last });
    Command::new(title.into(), name.into(), Some(vec![argument]))
}
