//! The code of a set, and every way in which it can change.

use std::ops::RangeInclusive;
use std::sync::Arc as Shared;

use tidal_action::{Action, Moment, Source};
use tidal_lang::{Options, Piece, Session, Update};
use tidal_transport::Batch;

use crate::history::History;
use crate::reading::{RigReading, Witness};
use crate::writing::{Journal, Note, Pen};

/// One thing that a performer does to the code.
#[derive(Clone)]
pub enum Edit {
    /// The piece is read: for the first time, or because it has been saved.
    Save(Source),
    /// Its definitions are made known to the code that is sent from now on.
    Adopt(Source),
    /// Code is typed at the prompt, or sent.
    Run(Source),
    /// An editor sends these lines of a file.
    Lines(Source, RangeInclusive<usize>),
    /// The prompt loads a module.
    Module(Source),
    /// The prompt takes in its boot files.
    Boot,
    /// The music goes back to what played before.
    Back,
    /// It goes forward again.
    Forward,
    /// Another program stops or mutes streams, with no code. A step back can undo a stop.
    Controls(Vec<Action>),
}

impl Edit {
    pub(crate) fn source(&self) -> Option<&Source> {
        match self {
            Self::Save(source)
            | Self::Adopt(source)
            | Self::Run(source)
            | Self::Lines(source, _)
            | Self::Module(source) => Some(source),
            Self::Boot | Self::Back | Self::Forward | Self::Controls(_) => None,
        }
    }
}

/// What has come of an edit.
#[derive(Default)]
pub struct Edited {
    /// The journal knows it by this.
    pub number: Option<u64>,
    /// Its actions and its diagnostics.
    pub update: Update,
}

impl Edited {
    /// Takes its actions, for a player.
    pub fn take_batch(&mut self) -> Batch {
        Batch {
            edit: self.number,
            actions: std::mem::take(&mut self.update.actions),
        }
    }
}

/// A piece, a prompt, or a piece and what is sent beside it.
pub struct Code {
    options: Options,
    witness: Shared<Witness>,
    piece: Option<Piece>,
    session: Session,
    history: History,
    pen: Option<Pen>,
    edits: u64,
}

impl Code {
    /// Nothing plays yet. Each edit is written down in the `journal`.
    pub fn new(mut options: Options, journal: Option<&Journal>) -> Self {
        let witness = Shared::new(Witness::of(options.files.take()));
        options.files = Some(witness.clone());
        let pen = journal.map(Journal::pen);
        (pen.iter()).for_each(|pen| pen.write(Note::Options(options.clone())));
        Self {
            session: Session::new(options.clone()),
            options,
            witness,
            piece: None,
            history: History::default(),
            pen,
            edits: 0,
        }
    }

    /// Works out `edit`, for code that sees this `moment`.
    pub fn edit(&mut self, edit: Edit, moment: Moment) -> Edited {
        self.session.observe(moment.clone());
        (self.piece.iter_mut()).for_each(|piece| piece.observe(moment.clone()));
        let update = self.work_out(edit.clone());
        if !matches!(edit, Edit::Back | Edit::Forward) {
            self.history.note(&update.actions);
        }
        let errors = update.diagnostics.iter().filter(|it| it.is_error()).count();
        let reading = self.witness.take();
        let number = self.write(|number| Note::Edit {
            number,
            edit,
            moment,
            reading,
            errors,
        });
        Edited { number, update }
    }

    /// Takes note that a `reading` of SuperCollider's files has given `action`.
    pub fn edit_rig(&mut self, reading: RigReading, action: Action) -> Batch {
        Batch {
            edit: self.write(|number| Note::Rig(number, reading)),
            actions: vec![action],
        }
    }

    /// For questions about names and types.
    pub fn session(&self) -> &Session {
        &self.session
    }

    /// How far what plays is from the newest change.
    pub fn steps_back(&self) -> usize {
        self.history.steps_back
    }

    fn write(&mut self, note: impl FnOnce(u64) -> Note) -> Option<u64> {
        self.edits += 1;
        self.pen.as_ref()?.write(note(self.edits));
        Some(self.edits)
    }

    fn work_out(&mut self, edit: Edit) -> Update {
        let mut update = Update::default();
        match edit {
            Edit::Save(source) => {
                update = match &mut self.piece {
                    Some(piece) => piece.save(source),
                    None => {
                        let (piece, update) = Piece::load(source, self.options.clone());
                        self.piece = Some(piece);
                        update
                    }
                };
                self.session.note(&update.actions);
            }
            Edit::Adopt(source) => self.session.adopt(source),
            Edit::Run(source) => update = self.session.run(source),
            Edit::Lines(source, lines) => update = self.session.run_lines(source, lines),
            Edit::Module(source) => update = self.session.load(source),
            Edit::Boot => update = self.session.boot(),
            Edit::Back => update.actions = self.history.step(true),
            Edit::Forward => update.actions = self.history.step(false),
            Edit::Controls(actions) => update.actions = actions,
        }
        update
    }
}
