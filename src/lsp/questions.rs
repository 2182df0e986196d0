//! Answers what the editor asks about a text, one question after another.

use std::sync::mpsc::Receiver;

use lsp_server::{ErrorCode, Request};
use lsp_types::request::{
    CodeActionRequest, CodeLensRequest, Completion, DocumentSymbolRequest, GotoDefinition,
    HoverRequest, Request as Asking, ResolveCompletionItem, SemanticTokensFullRequest,
    SignatureHelpRequest,
};
use lsp_types::{Position, TextDocumentPositionParams};
use serde_json::{Value, json};
use tidal_lang::{Analysis, Word, WordKind};

use super::editor::{Editor, Reply};
use super::text::Text;
use super::workspace::Workspace;
use super::{Asked, actions, colours, completion, guarded, hover, navigation, performer};
use crate::command_line::CommandLine;

/// All that an answer can draw on.
pub(super) struct Subject<'a> {
    pub(super) text: &'a Text,
    pub(super) analysis: &'a Analysis,
    pub(super) workspace: &'a Workspace,
}

impl Subject<'_> {
    pub(super) fn spelling(&self, word: &Word) -> &str {
        &self.text.source.text()[word.range.clone()]
    }

    /// The word at `position`, or else a name that ends there.
    pub(super) fn word_at(&self, position: Position) -> Option<&Word> {
        let (offset, words) = (self.text.offset(position), self.analysis.words());
        let mut touching = words
            .iter()
            .skip_while(|it| it.range.end < offset)
            .take_while(|it| it.range.start <= offset);
        let is_best = |it: &&Word| it.range.end > offset && it.kind != WordKind::Punctuation;
        touching
            .clone()
            .find(is_best)
            .or_else(|| touching.find(|it| it.kind == WordKind::Name))
    }
}

pub(super) fn capabilities() -> Value {
    json!({
        "textDocumentSync": { "openClose": true, "change": lsp_types::TextDocumentSyncKind::FULL, "save": true },
        "hoverProvider": true,
        "completionProvider": { "triggerCharacters": ["\"", "'", "."], "resolveProvider": true },
        "signatureHelpProvider": { "triggerCharacters": [" "] },
        "definitionProvider": true,
        "documentSymbolProvider": true,
        "semanticTokensProvider": { "legend": colours::legend(), "full": true },
        "codeActionProvider": true,
        "codeLensProvider": {},
        "executeCommandProvider": { "commands": performer::COMMANDS },
    })
}

pub(super) fn run(editor: &Editor, line: &CommandLine, asked: &Receiver<Asked>) {
    let (mut kept, mut analysed) = (None, None::<(u64, Analysis)>);
    for (request, text) in asked
        .iter()
        .filter(|(request, _)| editor.awaits(&request.id))
    {
        let reply = guarded(|| {
            let (workspace, saves) = (
                text.as_ref()
                    .and_then(|text| Workspace::of(&mut kept, text, editor, line)),
                editor.saves(),
            );
            let subject = text.as_ref().zip(workspace).map(|(text, workspace)| {
                analysed.take_if(|(read, old)| {
                    *read != saves || !old.source().is_clone_of(&text.source)
                });
                let (_, analysis) =
                    analysed.get_or_insert_with(|| (saves, workspace.analyse(text)));
                Subject {
                    text,
                    analysis,
                    workspace,
                }
            });
            answer(&request, subject.as_ref(), editor)
        });
        analysed.take_if(|_| reply.is_none());
        editor.answer(
            request.id,
            reply.unwrap_or(Err((
                ErrorCode::InternalError,
                "a bug in tidal-synth".into(),
            ))),
        );
    }
}

/// Of a text that is not open, nothing is known.
fn answer(request: &Request, subject: Option<&Subject>, editor: &Editor) -> Reply {
    fn with<R: Asking>(
        request: &Request,
        answer: impl FnOnce(R::Params) -> R::Result,
    ) -> Option<Reply> {
        (request.method == R::METHOD).then(|| {
            match serde_json::from_value(request.params.clone()) {
                Ok(params) => Ok(json!(answer(params))),
                Err(error) => Err((ErrorCode::InvalidParams, error.to_string())),
            }
        })
    }
    let at = |place: TextDocumentPositionParams| place.position;
    with::<HoverRequest>(request, |it| {
        hover::hover(subject?, at(it.text_document_position_params))
    })
    .or_else(|| {
        with::<Completion>(request, |it| {
            Some(completion::complete(subject?, at(it.text_document_position)).into())
        })
    })
    .or_else(|| with::<ResolveCompletionItem>(request, completion::explain))
    .or_else(|| {
        with::<SignatureHelpRequest>(request, |it| {
            hover::signature(subject?, at(it.text_document_position_params))
        })
    })
    .or_else(|| {
        with::<GotoDefinition>(request, |it| {
            Some(navigation::definition(subject?, at(it.text_document_position_params))?.into())
        })
    })
    .or_else(|| {
        with::<DocumentSymbolRequest>(request, |_| Some(navigation::outline(subject?).into()))
    })
    .or_else(|| {
        with::<SemanticTokensFullRequest>(request, |_| Some(colours::tokens(subject?).into()))
    })
    .or_else(|| {
        with::<CodeActionRequest>(request, |it| Some(actions::actions(subject?, &it, editor)))
    })
    .or_else(|| with::<CodeLensRequest>(request, |_| Some(actions::lenses(subject?))))
    .unwrap_or_else(|| {
        Err((
            ErrorCode::MethodNotFound,
            format!("there is no `{}` here", request.method),
        ))
    })
}
