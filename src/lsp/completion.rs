//! What the word that is being typed could become.

use std::collections::BTreeMap;

use lsp_types::{CompletionItem, CompletionItemKind as Kind, Documentation, Position, TextEdit};
use tidal_host::Provider;
use tidal_lang::{Topic, WordKind};
use tidal_pattern::{chord, scale};

use super::hover::{call_at, explanation, markdown};
use super::questions::Subject;

/// Each word, with its kind and a few words about it.
type Offers = BTreeMap<String, (Kind, Option<String>)>;

pub(super) fn complete(subject: &Subject, position: Position) -> Vec<CompletionItem> {
    let offset = subject.text.offset(position);
    let (before, words) = (
        &subject.text.source.text()[..offset],
        subject.analysis.words(),
    );
    let last = words[..words.partition_point(|it| it.range.start < offset)].last();
    let stem =
        |also: &str| before.trim_end_matches(|it: char| it.is_alphanumeric() || also.contains(it));
    let is_open = |text: &str| text.len() == 1 || !text.ends_with('"');
    let (stem, offers) = match last {
        Some(word)
            if word.kind == WordKind::Text
                && (offset < word.range.end
                    || offset == word.range.end && is_open(subject.spelling(word))) =>
        {
            (stem("_"), in_quotes(subject, stem("_"), word.range.start))
        }
        // Only comments lie between words.
        _ if is_in_comment(&before[last.map_or(0, |it| it.range.end).min(offset)..]) => {
            return Vec::new();
        }
        _ => match stem("_'").strip_suffix("S.") {
            Some(stem) => (stem, names(subject, offset, true)),
            None if before.ends_with(['.', '"'])
                || before[stem("_'").len()..].starts_with(|it: char| it.is_ascii_digit()) =>
            {
                return Vec::new();
            }
            None => (stem("_'"), names(subject, offset, false)),
        },
    };
    let range = subject.text.range(stem.len()..offset);
    let item = |(label, (kind, detail)): (String, _)| CompletionItem {
        text_edit: Some(TextEdit::new(range, label.clone()).into()),
        label,
        kind: Some(kind),
        detail,
        ..CompletionItem::default()
    };
    offers.into_iter().map(item).collect()
}

fn is_in_comment(gap: &str) -> bool {
    gap.rsplit('\n')
        .next()
        .is_some_and(|line| line.contains("--"))
        || gap.rfind("{-") > gap.rfind("-}")
}

fn names(subject: &Subject, offset: usize, of_units: bool) -> Offers {
    let is_wanted = |name: &str| match name.strip_prefix("S.") {
        Some(_) => of_units,
        None => !of_units && name.starts_with(char::is_alphabetic) && !name.contains('.'),
    };
    let names = subject
        .analysis
        .names(offset)
        .into_iter()
        .filter(|(name, _)| is_wanted(name));
    let offer = |(name, signature): (String, Option<String>)| {
        let kind = match signature
            .as_deref()
            .map(|it| Vec::from_iter(it.split(" -> ")))
            .as_deref()
        {
            Some([value, "ControlPattern"]) if value.starts_with("Pattern ") => Kind::PROPERTY,
            Some([_]) => Kind::CONSTANT,
            _ => Kind::FUNCTION,
        };
        (name, (kind, signature))
    };
    names.map(offer).collect()
}

/// `before` is the text up to the word, and the string starts at `quote`.
fn in_quotes(subject: &Subject, before: &str, quote: usize) -> Offers {
    fn listed<T: ToString>((name, steps): (&str, &[T])) -> (String, (Kind, Option<String>)) {
        let steps = Vec::from_iter(steps.iter().map(T::to_string)).join(" ");
        (name.to_owned(), (Kind::ENUM_MEMBER, Some(steps)))
    }
    match call_at(subject, quote + 1).map(|(function, given)| (subject.spelling(function), given)) {
        _ if before.ends_with('\'') => chord::all().map(listed).collect(),
        Some(("scale" | "scaleWith" | "scaleWithList", 0)) => scale::all().map(listed).collect(),
        Some(("chord", 0)) => chord::all().map(listed).collect(),
        // A string by itself, as after `s $`, is most often one of sounds.
        Some(("s" | "sound" | "S.sample" | "samples", 0)) | None if !before.ends_with(':') => {
            sounds(subject)
        }
        _ => Offers::new(),
    }
}

fn sounds(subject: &Subject) -> Offers {
    let mut offers = Offers::new();
    let mut offer =
        |name: &str, about: String| offers.insert(name.to_owned(), (Kind::VALUE, Some(about)));
    if let Some(sounds) = subject.workspace.sounds() {
        for (name, count, provider) in sounds.library.banks() {
            offer(
                name,
                match provider {
                    Provider::Folder(folder) => format!("{count} in {}", folder.display()),
                    Provider::Synth => "built-in synth".into(),
                    Provider::Kit => "built-in kit".into(),
                },
            );
        }
        sounds
            .rig
            .sounds()
            .for_each(|(name, ..)| drop(offer(name, "SynthDef".into())));
    }
    subject
        .workspace
        .midi_names()
        .into_iter()
        .for_each(|name| drop(offer(name, "MIDI port".into())));
    subject
        .analysis
        .instruments()
        .iter()
        .for_each(|(name, ..)| drop(offer(name, "instrument".into())));
    offers
}

/// Adds the library's page, unless the user has given the name another meaning.
pub(super) fn explain(item: CompletionItem) -> CompletionItem {
    let topic =
        Topic::find(&item.label).filter(|topic| Some(&topic.signature) == item.detail.as_ref());
    CompletionItem {
        documentation: topic.map(|it| Documentation::MarkupContent(markdown(explanation(&it)))),
        ..item
    }
}
