//! What an editor wants to know about a text that is being typed. Nothing here plays.

use std::collections::BTreeMap;
use std::ops::Range;

use rustc_hash::FxHashMap;
use tidal_action::{Action, Diagnostic, Source};
use tidal_lang_core::types::notation;
use tidal_lang_library::{self as library, Role};
use tidal_lang_syntax::statement::{Statement, StatementForm};
use tidal_lang_syntax::words::{Word, WordKind, words};
use tidal_pattern::memory::Account;
use tidal_pattern::{Error, ErrorKind};

use crate::adviser::Adviser;
use crate::document::{Document, Effect, PromptScope};
use crate::{Expression, Options, Update};

/// One version of a text. Places are its bytes. Statements are checked only as they are asked about.
pub struct Analysis {
    source: Source,
    document: Document,
    words: Vec<Word>,
}

/// A statement of the text itself.
pub struct Entry {
    /// Where it stands.
    pub range: Range<usize>,
    /// What it is called in an outline, if it is worth a place there.
    pub title: Option<(EntryKind, String)>,
    /// The streams that it names, whether or not it works.
    pub streams: Vec<String>,
}

/// What a statement is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EntryKind {
    /// It does something to a stream.
    Stream,
    /// It defines an instrument or an effect.
    Graph,
    /// It defines names.
    Definition,
    /// It is any other action.
    Command,
}

/// What a name means at some place.
pub enum Meaning {
    /// The library's, or nothing.
    Library,
    /// One of the user's own, or a parameter. It is first written at these bytes of this text.
    Own {
        /// Its type, if it is a definition that works.
        signature: Option<String>,
        /// The text that defines it.
        source: Source,
        /// Where.
        range: Range<usize>,
    },
}

/// The statements that ran into a limit, by their meanings. That takes long, so it is done once for each.
#[derive(Default)]
pub struct Runaways(FxHashMap<u64, Error>);

impl Analysis {
    /// Reads the text and the files that it names.
    pub fn read(source: Source, options: &Options) -> Self {
        let source = source.or_dialect(options.dialect);
        Self {
            document: Document::read(source.clone(), options, &Account::default()),
            words: words(&source),
            source,
        }
    }

    /// The text.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// Its words, in order.
    pub fn words(&self) -> &[Word] {
        &self.words
    }

    /// The actions of every statement, with the errors and the hints. It gives up once `goes_on` is false.
    pub fn check(&self, runaways: &mut Runaways, goes_on: impl Fn() -> bool) -> Option<Update> {
        let (document, mut update, mut met) =
            (&self.document, Update::default(), Runaways::default());
        let (mut adviser, mut hints) = (Adviser::default(), Vec::new());
        for position in 0..document.statements.len() {
            if !goes_on() {
                runaways.0.extend(met.0);
                return None;
            }
            let known =
                (!runaways.0.is_empty()).then(|| runaways.0.get(&document.meaning(position)));
            let result = match known.flatten() {
                Some(error) => Err(document.origin(position).explain(error)),
                None => document.run(position),
            };
            match result {
                Ok(Effect::Actions(actions)) => {
                    hints.extend(adviser.news(Vec::new(), &actions));
                    update.actions.extend(actions);
                }
                Ok(_) => {}
                Err(error) => {
                    if let ErrorKind::Limit(limit) = error.kind() {
                        met.0
                            .insert(document.meaning(position), Error::of(limit.clone()));
                    }
                    update.diagnostics.push(error);
                }
            }
        }
        *runaways = met;
        update.diagnostics.extend(hints);
        update
            .diagnostics
            .extend(adviser.news(document.hints(), &[]));
        Some(update)
    }

    /// The line of the text that led to the file which `diagnostic` is about, if that is another.
    pub fn line_including(&self, diagnostic: &Diagnostic) -> Option<usize> {
        let is_there = |it: &Statement| it.source.is_clone_of(diagnostic.source());
        let position = self.document.statements.iter().position(is_there)?;
        (!self.source.is_clone_of(diagnostic.source())).then(|| self.document.lines(position).0)
    }

    fn own_statements(&self) -> impl DoubleEndedIterator<Item = (usize, &Statement)> {
        (self.document.statements.iter().enumerate())
            .filter(|(_, it)| self.source.is_clone_of(&it.source))
    }

    /// The last statement that starts at `offset` or before it.
    fn position_at(&self, offset: usize) -> Option<usize> {
        let started = self
            .own_statements()
            .rfind(|(_, it)| it.span.start as usize <= offset);
        started.map(|(position, _)| position)
    }

    /// Where that one starts.
    pub fn statement_start(&self, offset: usize) -> usize {
        (self.position_at(offset)).map_or(0, |at| self.document.statements[at].span.start as usize)
    }

    /// Its own statements, in order.
    pub fn outline(&self) -> Vec<Entry> {
        let entry = |(position, statement): (usize, &Statement)| {
            let (subjects, defined) = (self.document.subjects(position), statement.defined_names());
            let defines = |words: &[_]| library::roles(words[0]).contains(&Role::Defines);
            let named = Vec::from_iter(
                subjects
                    .named
                    .iter()
                    .map(|it| Vec::from_iter(it.iter().map(|word| word.as_str()))),
            );
            let streams = named.iter().filter_map(|words| match words[..] {
                [own] => own.strip_prefix('d').filter(|it| it.parse::<u8>().is_ok()),
                [_, name] if !defines(words) => Some(name.trim_matches('"')),
                _ => None,
            });
            let streams = Vec::from_iter(streams.filter(|_| defined.is_empty()).map(str::to_owned));
            let names = Vec::from_iter(
                defined
                    .iter()
                    .map(|it| it.as_str())
                    .filter(|it| !it.contains(' ')),
            );
            let kind = match () {
                () if !names.is_empty() => EntryKind::Definition,
                () if named.iter().any(|words| defines(words)) => EntryKind::Graph,
                () if !streams.is_empty() => EntryKind::Stream,
                () => EntryKind::Command,
            };
            let title = match kind {
                EntryKind::Definition => names.join(", "),
                _ => Vec::from_iter(named.iter().map(|words| words.join(" "))).join(", "),
            };
            Entry {
                range: self.source.range(statement.span),
                title: (!title.is_empty()).then_some((kind, title)),
                streams,
            }
        };
        self.own_statements().map(entry).collect()
    }

    /// What `name` means in the statement at `offset`.
    pub fn meaning(&self, name: &str, offset: usize) -> Meaning {
        let Some(position) = self.position_at(offset) else {
            return Meaning::Library;
        };
        let statement = &self.document.statements[position];
        let is_defined_here = statement.defined_names().iter().any(|it| it == name);
        let is_local = !matches!(statement.form, StatementForm::Broken(_))
            && !is_defined_here
            && !statement.free_names().contains(name)
            && name.starts_with(char::is_lowercase);
        let (definer, signature) = match self.document.definer(name, position) {
            _ if is_local => (position, None),
            Some((definer, own)) => (definer, own.map(|it| notation::written(&it.scheme))),
            None => return Meaning::Library,
        };
        let Statement { source, span, .. } = &self.document.statements[definer];
        let (whole, text) = (source.range(*span), source.text());
        let is_it =
            |word: &Word| whole.contains(&word.range.start) && text[word.range.clone()] == *name;
        Meaning::Own {
            range: words(source)
                .into_iter()
                .find(is_it)
                .map_or(whole.clone(), |it| it.range),
            signature,
            source: source.clone(),
        }
    }

    /// Every name that the statement at `offset` can use, with its type if that is known.
    pub fn names(&self, offset: usize) -> BTreeMap<String, Option<String>> {
        let position = self.position_at(offset).unwrap_or(0);
        let typed = |name: String| (library::signature(&name).map(str::to_owned), name);
        let mut names =
            BTreeMap::from_iter(library::names().map(typed).map(|(ty, name)| (name, ty)));
        let in_dialect = library::dialect::own_names(self.source.dialect());
        names.extend(in_dialect.into_iter().map(|name| (name.to_owned(), None)));
        let public = (self.document.statements.iter()).filter(|it| !it.source.is_private());
        for name in public
            .flat_map(Statement::defined_names)
            .filter(|it| !it.contains(' '))
        {
            if let Some((_, own)) = self.document.definer(&name, position) {
                names.insert(
                    name.to_string(),
                    own.map(|it| notation::written(&it.scheme)),
                );
            }
        }
        names
    }

    /// The pattern that `word` is, if it is a name or mini-notation.
    pub fn pattern_of(&self, word: &Word) -> Option<Expression> {
        let (text, position) = (
            &self.source.text()[word.range.clone()],
            self.position_at(word.range.start)?,
        );
        let mut scope = PromptScope::default();
        if let Some((_, own)) = self.document.definer(text, position) {
            scope.definitions.insert(text.into(), own?);
        }
        let code = match word.kind {
            WordKind::Name => text.to_owned(),
            WordKind::Text => format!("{text} :: Pattern String"),
            _ => return None,
        };
        let scope = scope.over(self.source.dialect());
        Expression::evaluate_in(Source::new("", &code), &scope, |error, _, _| error).ok()
    }

    /// What the statement at `offset` would do.
    pub fn actions_at(&self, offset: usize) -> Vec<Action> {
        match self
            .position_at(offset)
            .map(|position| self.document.run(position))
        {
            Some(Ok(Effect::Actions(actions))) => actions,
            _ => Vec::new(),
        }
    }

    /// Each instrument that this text or another defines, with the place of its name.
    pub fn instruments(&self) -> Vec<(String, Source, Range<usize>)> {
        let public = (self.document.statements.iter()).filter(|it| !it.source.is_private());
        let found = public.flat_map(|statement| {
            let pairs = statement
                .words
                .windows(2)
                .filter(|pair| pair[0] == "instrument");
            pairs.filter_map(|pair| {
                let name = pair[1].strip_prefix('"')?.strip_suffix('"')?;
                let start = statement.span.start as usize
                    + statement.source.slice(statement.span).find(&*pair[1])?
                    + 1;
                Some((
                    name.to_owned(),
                    statement.source.clone(),
                    start..start + name.len(),
                ))
            })
        });
        found.collect()
    }
}
