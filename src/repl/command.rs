//! The commands that start with a colon.

use std::env;
use std::path::PathBuf;

pub(super) const HELP: &str = "\
CODE              run it: d1 $ s \"bd sn\" plays, hush stops, and a bare pattern is shown
:{ ... :}         run the lines between these two as one
:type CODE        show its type
:doc NAME         explain a function or a control
:browse           list every name with its type
:script FILE      run a file, line by line
:load FILE        take the definitions in a file
:reload           take them again
:set prompt TEXT  change the prompt; prompt-cont is the one inside :{ :}
:quit             fade out and leave
A command can be shortened, as in :t and :q.";

/// In the order in which GHCi resolves a shortened one: `:s` is `:set`.
const NAMES: [&str; 13] = [
    "browse", "doc", "help", "info", "load", "module", "quit", "reload", "set", "seti", "script",
    "type", "unset",
];

#[derive(Debug, PartialEq)]
pub(super) enum PromptCommand<'a> {
    Browse,
    Doc(&'a str),
    Help,
    Load(PathBuf),
    Prompt(String),
    PromptInBlock(String),
    Quit,
    Reload,
    Script(PathBuf),
    Type(&'a str),
    /// It asks for what is always so, such as a module or a language extension.
    Needless,
    /// It asks for a setting of GHCi's that there is not.
    Unsupported(&'a str),
}

impl<'a> PromptCommand<'a> {
    /// `text` is what follows the colon.
    pub(super) fn parse(text: &'a str) -> Result<Self, String> {
        let (word, rest) = first_word(text);
        let short = match word {
            "?" => "help",
            _ => word
                .strip_suffix('!')
                .filter(|word| !word.is_empty())
                .unwrap_or(word),
        };
        let name = NAMES.into_iter().find(|name| name.starts_with(short));
        Ok(match name {
            Some("browse") => Self::Browse,
            Some("help") => Self::Help,
            Some("quit") => Self::Quit,
            Some("reload") => Self::Reload,
            Some("module" | "unset") => Self::Needless,
            Some("set" | "seti") => setting(rest),
            Some(name @ ("load" | "script")) if rest.is_empty() => {
                return Err(format!("`:{name}` needs the name of a file"));
            }
            Some(name) if rest.is_empty() => {
                return Err(format!("`:{name}` needs a name, as in `:{name} every`"));
            }
            Some("load") => Self::Load(path(rest)),
            Some("script") => Self::Script(path(rest)),
            Some("doc" | "info") => Self::Doc(rest),
            Some(_) => Self::Type(rest),
            None => {
                let word: String = word.chars().take(40).collect();
                return Err(format!("there is no command `:{word}`; `:help` lists them"));
            }
        })
    }
}

pub(super) fn names() -> impl Iterator<Item = String> {
    NAMES.into_iter().map(str::to_owned)
}

fn first_word(text: &str) -> (&str, &str) {
    let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    (word, rest.trim())
}

fn setting(text: &str) -> PromptCommand<'_> {
    match first_word(text) {
        ("prompt", prompt) => PromptCommand::Prompt(literal(prompt)),
        ("prompt-cont" | "prompt2", prompt) => PromptCommand::PromptInBlock(literal(prompt)),
        (word, _) if word.is_empty() || word.starts_with('-') => text
            .split_whitespace()
            .find(|word| word.starts_with('+'))
            .map_or(PromptCommand::Needless, PromptCommand::Unsupported),
        (word, _) => PromptCommand::Unsupported(word),
    }
}

/// The text of a Haskell string. What is not in quotes is taken as it is.
fn literal(text: &str) -> String {
    let Some(inside) = unquoted(text) else {
        return text.to_owned();
    };
    let mut characters = inside.chars().peekable();
    let mut result = String::new();
    while let Some(character) = characters.next() {
        if character != '\\' {
            result.push(character);
            continue;
        }
        let digits: String =
            std::iter::from_fn(|| characters.next_if(char::is_ascii_digit)).collect();
        result.extend(match digits.parse() {
            Ok(code) => char::from_u32(code),
            Err(_) => match characters.next() {
                Some('n') => Some('\n'),
                Some('&') => None,
                other => other,
            },
        });
    }
    result
}

fn unquoted(text: &str) -> Option<&str> {
    text.strip_prefix('"')?.strip_suffix('"')
}

/// Plug-ins send paths with spaces and Windows' backslashes as they are, so nothing is unescaped.
fn path(text: &str) -> PathBuf {
    let text = unquoted(text).unwrap_or(text);
    let in_home = (text.strip_prefix("~/")).and_then(|rest| Some(env::home_dir()?.join(rest)));
    in_home.unwrap_or_else(|| text.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn short_forms_mean_what_they_do_in_ghci() {
        for (text, command) in [
            ("t  fast 2", PromptCommand::Type("fast 2")),
            (
                "s -XOverloadedStrings -package tidal",
                PromptCommand::Needless,
            ),
            ("s -w +m", PromptCommand::Unsupported("+m")),
            ("sc my boot.hs", PromptCommand::Script("my boot.hs".into())),
            ("l \"a.hs\"", PromptCommand::Load("a.hs".into())),
            ("browse! Sound.Tidal.Boot", PromptCommand::Browse),
            (
                "set prompt \"\\955\\\"> \"",
                PromptCommand::Prompt("λ\"> ".into()),
            ),
            (
                "set prompt-cont \"\"",
                PromptCommand::PromptInBlock(String::new()),
            ),
            ("?", PromptCommand::Help),
            ("q", PromptCommand::Quit),
        ] {
            assert_eq!(PromptCommand::parse(text), Ok(command));
        }
    }
}
