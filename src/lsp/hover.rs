//! What a name is, what a pattern looks like, and which argument is being typed.

use lsp_types::{
    Documentation, Hover, HoverContents, MarkupContent, MarkupKind, ParameterInformation,
    ParameterLabel, Position, SignatureHelp, SignatureInformation,
};
use tidal_lang::{Action, Datum, Meaning, Topic, Word, WordKind};
use tidal_pattern::Time;

use super::questions::Subject;
use crate::doc::prefix_form;
use crate::draw;

pub(super) fn hover(subject: &Subject, position: Position) -> Option<Hover> {
    let word = subject.word_at(position)?;
    let is_name = matches!(
        word.kind,
        WordKind::Name | WordKind::Operator | WordKind::Constructor
    );
    let about = is_name.then(|| look_up(subject, word)).flatten();
    let mut parts = Vec::new();
    if let Some((signature, topic)) = &about {
        parts.push(fenced(
            "haskell",
            &format!("{} :: {signature}", prefix_form(subject.spelling(word))),
        ));
        parts.extend(topic.as_ref().map(explanation));
    }
    let is_pattern = word.kind == WordKind::Text || about.is_some();
    let own = is_pattern
        .then(|| subject.analysis.pattern_of(word))
        .flatten();
    let is_first = subject.analysis.statement_start(word.range.start) == word.range.start;
    let picture = match own {
        Some(own) => draw::as_text(&own.data(), own.origin()),
        None if is_first || word.kind == WordKind::Text => picture_of_statement(subject, word),
        None => None,
    };
    parts.extend(picture.map(|it| fenced("text", &it)));
    (!parts.is_empty()).then(|| Hover {
        contents: HoverContents::Markup(markdown(parts.join("\n\n"))),
        range: Some(subject.text.range(word.range.clone())),
    })
}

/// The type of a name, and its page if it is the library's.
fn look_up(subject: &Subject, word: &Word) -> Option<(String, Option<Topic>)> {
    let name = subject.spelling(word);
    match subject.analysis.meaning(name, word.range.start) {
        Meaning::Library => Topic::find(name).map(|topic| (topic.signature.clone(), Some(topic))),
        Meaning::Own { signature, .. } => Some((signature?, None)),
    }
}

fn picture_of_statement(subject: &Subject, word: &Word) -> Option<String> {
    subject
        .analysis
        .actions_at(word.range.start)
        .iter()
        .find_map(|action| match action {
            Action::Play {
                pattern, origin, ..
            }
            | Action::Once {
                pattern, origin, ..
            } => draw::as_text(
                &pattern
                    .started_at(Time::ZERO)
                    .map(|controls| Datum::from(&controls)),
                origin,
            ),
            _ => None,
        })
}

pub(super) fn explanation(topic: &Topic) -> String {
    format!("{}\n\n{}", topic.meaning, fenced("haskell", &topic.example))
}

pub(super) fn markdown(value: String) -> MarkupContent {
    MarkupContent {
        kind: MarkupKind::Markdown,
        value,
    }
}

/// The fence is longer than any in the user's text, so that stays text.
fn fenced(language: &str, text: &str) -> String {
    let longest = text.split(|it| it != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    format!("{fence}{language}\n{}\n{fence}", text.trim_end())
}

pub(super) fn signature(subject: &Subject, position: Position) -> Option<SignatureHelp> {
    let (function, given) = call_at(subject, subject.text.offset(position))?;
    let (signature, topic) = look_up(subject, function)?;
    let label = format!("{} :: {signature}", subject.spelling(function));
    let parameters = parameters(&label);
    (given < parameters.len()).then(|| SignatureHelp {
        signatures: vec![SignatureInformation {
            label,
            documentation: topic.map(|it| Documentation::MarkupContent(markdown(it.meaning))),
            parameters: Some(parameters),
            active_parameter: None,
        }],
        active_signature: Some(0),
        active_parameter: Some(given as u32),
    })
}

/// The function that is being given an argument at `offset`, and how many it has had before that one.
pub(super) fn call_at<'a>(subject: &'a Subject, offset: usize) -> Option<(&'a Word, usize)> {
    let (start, words) = (
        subject.analysis.statement_start(offset),
        subject.analysis.words(),
    );
    let before = words[..words.partition_point(|it| it.range.end < offset)]
        .iter()
        .rev();
    let (mut depth, mut count, mut first) = (0, 0_usize, None);
    for word in before.take_while(|it| it.range.start >= start) {
        match (word.kind, subject.spelling(word)) {
            (WordKind::Punctuation, ")" | "]") => depth += 1,
            (WordKind::Punctuation, "(" | "[") if depth > 0 => depth -= 1,
            (WordKind::Punctuation | WordKind::Operator | WordKind::Keyword, _) if depth == 0 => {
                break;
            }
            _ => {}
        }
        if depth == 0 {
            (count, first) = (count + 1, Some(word));
        }
    }
    Some((first.filter(|it| it.kind == WordKind::Name)?, count - 1))
}

/// Where the type of each parameter stands in `name :: constraints => a -> b -> result`.
fn parameters(label: &str) -> Vec<ParameterInformation> {
    let units = |at: usize| label[..at].encode_utf16().count() as u32;
    let (mut found, mut start, mut depth) = (Vec::new(), 0, 0);
    for (at, sign) in label.char_indices() {
        depth += i32::from("([".contains(sign)) - i32::from(")]".contains(sign));
        let arrow = label
            .get(at..at + 4)
            .filter(|it| depth == 0 && matches!(*it, " :: " | " => " | " -> "));
        if arrow == Some(" -> ") {
            let label = ParameterLabel::LabelOffsets([units(start), units(at)]);
            found.push(ParameterInformation {
                label,
                documentation: None,
            });
        }
        start = arrow.map_or(start, |arrow| at + arrow.len());
    }
    found
}
