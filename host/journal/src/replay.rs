//! Works out the edits of a journal again, and gives its facts with their actions.

mod texts;

use std::collections::BTreeMap;
use std::sync::Arc as Shared;

use base64::prelude::{BASE64_STANDARD, Engine};
use tidal_action::{Action, Diagnostic, Moment, Source};
use tidal_lang::Options;
use tidal_pattern::Inputs;
use tidal_sclang::{Input, LiveRig};
use tidal_transport::{Batch, Dated, Fact};

use crate::code::{Code, Edit};
use crate::format::control::Control;
use crate::format::entries::Entries;
use crate::format::{
    Does, EditEntry, Entry, Happening, JournalError, RigEntry, RigInput, folder_named,
};
use crate::reading::{Reading, RigReading, SharedReading};
use crate::samples::Libraries;
use crate::set::{Lines, ReadFile};
use texts::Texts;

/// The most edits whose actions wait for their cycle. Those of a refused one wait for ever.
const MAX_WAITING: usize = 16_384;

/// What a replay has to tell the user.
pub enum Remark {
    /// The journal cannot be followed any further. The music goes on as it is.
    Stuck(JournalError),
    /// The journal does not keep the script of this name, so it has been read as it is now.
    ReadAgain(String),
    /// An edit has more errors than it had, and this is one of them.
    Error(Diagnostic),
}

/// What comes next in a journal.
pub(crate) enum Turn {
    /// An edit has been worked out.
    Edit {
        number: u64,
        edit: Edit,
        has_actions: bool,
        /// Whether it has added to the definitions of the prompt.
        defines: bool,
    },
    Fact(Dated),
}

/// The facts of a set, for a scheduler to follow.
pub struct Replay {
    entries: Entries<Lines>,
    entries_left: usize,
    texts: Texts,
    pub(crate) options: Options,
    reading: Shared<SharedReading>,
    inputs: Inputs,
    code: Code,
    rig: Option<LiveRig>,
    /// The actions of each edit that has yet to take effect.
    waiting: BTreeMap<u64, Vec<Action>>,
    libraries: Libraries,
    tell: Box<dyn FnMut(Remark) + Send>,
}

impl Replay {
    pub(crate) fn new(
        (entries, entries_left): (Entries<Lines>, usize),
        mut options: Options,
        libraries: Libraries,
        read_file: ReadFile,
    ) -> Self {
        let reading = Shared::new(SharedReading::default());
        options.files = Some(reading.clone());
        Self {
            entries,
            entries_left,
            texts: Texts::new(read_file),
            code: Code::new(options.clone(), None),
            options,
            reading,
            inputs: Inputs::new(),
            rig: None,
            waiting: BTreeMap::new(),
            libraries,
            tell: Box::new(drop),
        }
    }

    /// Has it give its remarks to `tell`.
    #[must_use]
    pub fn telling(mut self, tell: impl FnMut(Remark) + Send + 'static) -> Self {
        self.tell = Box::new(tell);
        self
    }

    pub(crate) fn reading(&self) -> &SharedReading {
        &self.reading
    }

    pub(crate) fn next_turn(&mut self) -> Option<Turn> {
        while self.entries_left > 0 {
            self.entries_left -= 1;
            let turn = self.entries.next().and_then(|entry| {
                let turn = entry.map_or(Ok(None), |entry| self.follow(entry));
                turn.map_err(|reason| self.entries.damaged(reason))
            });
            match turn {
                Ok(None) => {}
                Ok(turn) => return turn,
                Err(error) => {
                    self.entries_left = 0;
                    (self.tell)(Remark::Stuck(error));
                }
            }
        }
        None
    }

    fn follow(&mut self, entry: Entry) -> Result<Option<Turn>, String> {
        match entry {
            Entry::Start(_) | Entry::Sample(_) => {}
            Entry::Text(text, lines) => {
                (self.texts.add(text, &lines)?.into_iter()).for_each(&mut self.tell)
            }
            Entry::Edit(number, entry) => return self.edit(number, entry).map(Some),
            Entry::Rig(number, entry) => {
                let action = self.edit_rig(entry)?;
                self.keep(number, vec![action]);
            }
            Entry::At(at, happening) => {
                let fact = self.fact(happening);
                return Ok(fact.map(|fact| Turn::Fact(Dated { at: at.0, fact })));
            }
        }
        Ok(None)
    }

    fn edit(&mut self, number: u64, entry: EditEntry) -> Result<Turn, String> {
        let source = |name: String| self.texts.source(&name);
        let edit = match entry.does {
            Does::Save(name) => Edit::Save(source(name)?),
            Does::Adopt(name) => Edit::Adopt(source(name)?),
            Does::Run(name) => Edit::Run(source(name)?),
            Does::Lines(name, first, last) => Edit::Lines(source(name)?, first..=last),
            Does::Module(name) => Edit::Module(source(name)?),
            Does::Boot => Edit::Boot,
            Does::Back => Edit::Back,
            Does::Forward => Edit::Forward,
            Does::Controls(controls) => Edit::Controls(actions_of(controls)),
        };
        *self.reading.lock() = Reading {
            boot: (entry.boot.into_iter().map(source)).collect::<Result<_, _>>()?,
            scripts: entry.scripts.into_iter().map(|it| it.map(source)).collect(),
        };
        for (name, value) in entry.inputs {
            match value {
                Some(value) => self.inputs.insert(name.into(), value.into()),
                None => self.inputs.remove(name.as_str()),
            };
        }
        let moment = Moment::new(entry.now.0, entry.cps, self.inputs.clone());
        let defined = self.code.session().defined();
        let mut update = self.code.edit(edit.clone(), moment).update;
        update.diagnostics.retain(Diagnostic::is_error);
        if update.diagnostics.len() > entry.errors {
            (update.diagnostics.iter().cloned().map(Remark::Error)).for_each(&mut self.tell);
        }
        update.actions.retain_mut(is_replayed);
        let has_actions = !update.actions.is_empty();
        self.keep(number, update.actions);
        Ok(Turn::Edit {
            number,
            edit,
            has_actions,
            defines: self.code.session().defined() > defined,
        })
    }

    fn edit_rig(&mut self, entry: RigEntry) -> Result<Action, String> {
        let source = |name: String| self.texts.source(&name);
        let input = |input| match input {
            RigInput::Text(name) => source(name).map(Input::Text),
            RigInput::Compiled(name, bytes) => (BASE64_STANDARD.decode(bytes))
                .map(|bytes| Input::Compiled(Source::new(&name, ""), bytes))
                .map_err(|error| error.to_string()),
        };
        let (sounds, folders) = (entry.sounds.into_iter(), entry.folders.into_iter());
        let reading = RigReading {
            inputs: (entry.inputs.into_iter().map(input)).collect::<Result<_, _>>()?,
            texts: entry.texts.into_iter().map(|it| it.map(source)).collect(),
            sounds: (sounds.map(|it| it.map(|file| Ok(file.path.into())))).collect(),
            matches: entry.matches,
            folders: (folders.filter_map(|(name, path)| Some((folder_named(&name)?, path))))
                .collect(),
        };
        let loaded = tidal_sclang::load(&reading.inputs, &reading);
        let rig = match &mut self.rig {
            Some(rig) => {
                rig.save(loaded);
                rig
            }
            none => none.insert(LiveRig::new(loaded)),
        };
        Ok(Action::Rig(rig.playing().clone()))
    }

    fn keep(&mut self, number: u64, actions: Vec<Action>) {
        if !actions.is_empty() {
            self.waiting.insert(number, actions);
        }
        if self.waiting.len() > MAX_WAITING {
            self.waiting.pop_first();
        }
    }

    fn fact(&mut self, happening: Happening) -> Option<Fact> {
        Some(match happening {
            Happening::Edit(number) => Fact::Apply(Batch {
                edit: Some(number),
                actions: self.waiting.remove(&number)?,
            }),
            Happening::Controls(controls) => Fact::Apply(actions_of(controls).into()),
            Happening::Tempo(cps) => Fact::Tempo(cps),
            Happening::Delay(seconds) => Fact::Delay(seconds),
            Happening::Skip(cycles) => Fact::Skip(cycles.0),
            Happening::Silent(is_silent) => Fact::Silent(is_silent),
            Happening::MidiSounds(names) => Fact::MidiSounds(names),
            Happening::Listing(number) => Fact::Library(self.libraries.next(number)?),
            // These change nothing. They keep a scheduler from having edits worked out long before their time.
            Happening::Seconds(seconds) | Happening::Stop { seconds, .. } => Fact::Reached(seconds),
            Happening::Output { .. } | Happening::InputDelay { .. } => return None,
        })
    }
}

impl Iterator for Replay {
    type Item = Dated;

    fn next(&mut self) -> Option<Dated> {
        loop {
            if let Turn::Fact(dated) = self.next_turn()? {
                return Some(dated);
            }
        }
    }
}

fn actions_of(controls: Vec<Control>) -> Vec<Action> {
    controls.into_iter().map(Action::from).collect()
}

/// A replay shows nothing that was shown, and joins no Link session: the journal has what that did.
fn is_replayed(action: &mut Action) -> bool {
    if let Action::Connect(setup) = action {
        setup.link = false;
    }
    !matches!(
        action,
        Action::Link(_) | Action::List | Action::Print(_) | Action::Draw { .. }
    )
}
