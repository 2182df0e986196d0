//! The manual's entries for the library, made from the declarations themselves.

use std::fmt::Write;

use tidal_lang_core::scope::nearest_name;

use crate::rows;
use crate::topic::Topic;

impl Topic {
    /// Every topic, family by family.
    pub fn all() -> Vec<Self> {
        rows::topics().collect()
    }

    /// The topic of a name or an alias.
    pub fn find(name: &str) -> Option<Self> {
        rows::topics()
            .find(|topic| topic.names.iter().any(|own| own == name))
            .or_else(|| rows::derived_topic(name))
    }

    /// The topics that mention every one of `words`, in any case; first those that do so by name.
    /// Before them all comes what Tidal has for a word such as `volume`.
    pub fn search(words: &str) -> Vec<Self> {
        let words = words.to_lowercase();
        let mentions = |text: String| {
            words
                .split_whitespace()
                .all(|word| text.to_lowercase().contains(word))
        };
        let own = tidal_lang_core::other_words::tidal_name(&words);
        let is_meant = |topic: &Self| topic.names.iter().any(|name| Some(name.as_str()) == own);
        let mut found: Vec<Self> = rows::topics()
            .filter(|topic| {
                is_meant(topic)
                    || mentions(format!(
                        "{} {} {}",
                        topic.names.join(" "),
                        topic.meaning,
                        topic.family
                    ))
            })
            .collect();
        found.sort_by_key(|topic| (!is_meant(topic), !mentions(topic.names.join(" "))));
        found
    }

    /// The name that `name` is most likely a misspelling of.
    pub fn nearest_name(name: &str) -> Option<String> {
        nearest_name(name, &rows::names().collect::<Vec<_>>()).map(str::to_owned)
    }

    /// All the topics as a page of Markdown.
    pub fn page() -> String {
        let topics = Self::all();
        let families: Vec<&[Self]> = topics.chunk_by(|a, b| a.family == b.family).collect();
        let mut page = INTRODUCTION.to_owned();
        for Self { family, .. } in families.iter().map(|topics| &topics[0]) {
            let anchor = family
                .to_lowercase()
                .replace(' ', "-")
                .replace(|c: char| !c.is_alphanumeric() && c != '-', "");
            let _ = writeln!(page, "- [{family}](#{anchor})");
        }
        for topics in families {
            let _ = write!(
                page,
                "\n## {}\n\n| Name | Type | Meaning | Example |\n|---|---|---|---|\n",
                topics[0].family
            );
            for topic in topics {
                let names: Vec<String> = topic.names.iter().map(|name| code(name)).collect();
                let cells = [
                    names.join(" "),
                    code(&topic.signature),
                    topic.meaning.clone(),
                    code(&topic.example),
                ];
                let _ = writeln!(
                    page,
                    "| {} |",
                    cells.map(|cell| cell.replace('|', "\\|")).join(" | ")
                );
            }
        }
        page
    }
}

const INTRODUCTION: &str = "# Functions and controls

`tidal-synth doc NAME` prints one entry, and `tidal-synth doc WORD` searches them. This page is the output of
`tidal-synth doc --markdown`. Each example plays something or is `True`, and a test runs it.

";

fn code(text: &str) -> String {
    let text = text.replace('\n', "; ");
    if text.contains('`') {
        format!("`` {text} ``")
    } else {
        format!("`{text}`")
    }
}
