//! `tidal-synth doc`: looks a name up, or searches the library.

use std::io::{self, Write};

use clap::Args;
use tidal_lang::Topic;

use crate::failure::Failure;

#[derive(Args)]
pub(crate) struct Doc {
    /// A name, or a word to search for; with none, every name is listed
    #[arg(allow_hyphen_values = true)]
    name: Option<String>,
    /// More words to search for
    words: Vec<String>,
    /// Search, even for a word that is a name
    #[arg(long, requires = "name")]
    search: bool,
    /// Print the whole reference as Markdown
    #[arg(long, conflicts_with = "name")]
    markdown: bool,
}

impl Doc {
    pub(crate) fn run(self) -> Result<(), Failure> {
        let words = [self.name.as_slice(), &self.words].concat();
        let text = match words.join(" ").as_str() {
            _ if self.markdown => Topic::page(),
            "" => index(),
            words => self.answer(words)?,
        };
        io::stdout()
            .write_all(text.as_bytes())
            .map_err(Failure::output)
    }

    fn answer(&self, words: &str) -> Result<String, Failure> {
        let name = words
            .strip_prefix('(')
            .and_then(|name| name.strip_suffix(')'))
            .unwrap_or(words);
        if let Some(topic) = Topic::find(name).filter(|_| !self.search) {
            return Ok(entry(name, &topic));
        }
        let found = Topic::search(words);
        if found.is_empty() {
            let advice = match Topic::nearest_name(name) {
                Some(nearest) => format!("Did you mean `{nearest}`?"),
                None => "`tidal-synth doc` lists every name.".to_owned(),
            };
            return Err(Failure::Input(format!(
                "nothing is called `{words}` or mentions it. {advice}"
            )));
        }
        let width = found
            .iter()
            .map(|topic| topic.names[0].len())
            .max()
            .unwrap_or(0);
        Ok(found
            .iter()
            .map(|topic| format!("{:width$}  {}\n", topic.names[0], topic.meaning))
            .collect())
    }
}

/// An operator goes in brackets, as in a signature.
pub(crate) fn prefix_form(name: &str) -> String {
    if name.starts_with(|c: char| c.is_alphabetic() || c == '_') {
        name.to_owned()
    } else {
        format!("({name})")
    }
}

pub(crate) fn entry(name: &str, topic: &Topic) -> String {
    let declared = prefix_form(name);
    let others: Vec<&str> = topic
        .names
        .iter()
        .map(String::as_str)
        .filter(|other| *other != name)
        .collect();
    let aliases = if others.is_empty() {
        String::new()
    } else {
        format!("Also called: {}\n", others.join(" "))
    };
    format!(
        "{declared} :: {}\n\n{}\n{aliases}\n    {}\n",
        topic.signature, topic.meaning, topic.example
    )
}

fn index() -> String {
    let topics = Topic::all();
    let families = topics.chunk_by(|a, b| a.family == b.family).map(|family| {
        let names: Vec<&str> = family.iter().map(|topic| topic.names[0].as_str()).collect();
        format!("{}:\n{}\n", family[0].family, names.join(" "))
    });
    families.collect::<Vec<_>>().join("\n")
}
