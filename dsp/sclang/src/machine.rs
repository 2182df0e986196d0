//! All that is known while files are run, and the making of values within the limits.

use std::cell::RefCell;
use std::sync::Arc;

use rustc_hash::FxHashSet;
use tidal_action::{Diagnostic, Origin, Source};
use tidal_graph::{Buffer, Signal};
use tidal_pattern::error::SclangError;
use tidal_pattern::{Error, Result, Span};

use crate::files::Files;
use crate::heap::Heap;
use crate::library::dirt::{Dirt, Event};
use crate::library::{Building, Definition};
use crate::limits::{Budget, MAX_FAULTS, check_size, with_stack};
use crate::setup::Setup;
use crate::value::{Channel, Dictionary, Handle, Value};

/// About what the nodes of one operator or unit take.
const SIGNAL_BYTES: usize = 512;
const SIGNAL_STEPS: usize = 8;

/// The variables of a function or a block.
pub(crate) struct Scope<'a> {
    pub(crate) outer: Option<&'a Scope<'a>>,
    pub(crate) variables: RefCell<Vec<(&'a str, Value<'a>)>>,
}

pub(crate) struct Machine<'a> {
    pub(crate) heap: &'a Heap<'a>,
    pub(crate) files: &'a dyn Files,
    pub(crate) budget: Budget,
    pub(crate) chance: fastrand::Rng,
    /// The variables `a` to `z`.
    pub(crate) letters: &'a Scope<'a>,
    /// Where `~name` is looked up, from the last to the first.
    pub(crate) environments: Vec<Dictionary<'a>>,
    /// Every text that has been run, those of them that another loaded, and those that still run.
    pub(crate) sources: Vec<&'a Source>,
    pub(crate) included: Vec<Source>,
    pub(crate) running: Vec<&'a Source>,
    /// The message that is being sent.
    pub(crate) place: Span,
    /// How many blocks that go on after a fault are being run. There are none within `try`.
    pub(crate) blocks: Option<usize>,
    /// How often a routine would have waited.
    pub(crate) waits: u64,
    pub(crate) building: Option<Building<'a>>,
    /// The event that a module is being worked out for.
    pub(crate) event: Option<Event<'a>>,
    pub(crate) definitions: Vec<Definition<'a>>,
    pub(crate) buffers: Vec<Arc<Buffer>>,
    /// How many channels `Bus` has handed out.
    pub(crate) bus_channels: i32,
    pub(crate) dirt: Dirt<'a>,
    pub(crate) setup: Setup,
    pub(crate) faults: Vec<Diagnostic>,
    pub(crate) passed_over: Vec<Diagnostic>,
    /// The places that those two have told of. A loop comes to one again and again.
    told: FxHashSet<(Span, String)>,
}

impl<'a> Machine<'a> {
    pub(crate) fn new(heap: &'a Heap<'a>, files: &'a dyn Files) -> Self {
        const LETTERS: &str = "abcdefghijklmnopqrstuvwxyz";
        let letters = (0..LETTERS.len()).map(|at| match &LETTERS[at..=at] {
            "s" => ("s", Value::Handle(Handle::Server)),
            name => (name, Value::Nil),
        });
        let process =
            ["this", "thisProcess", "thisThread"].map(|it| (it, Value::Handle(Handle::Process)));
        let nowhere: &Source = heap.trees.sources.alloc(Source::new("", ""));
        Self {
            heap,
            files,
            budget: Budget::default(),
            chance: fastrand::Rng::with_seed(0),
            letters: heap.scopes.alloc(Scope {
                outer: None,
                variables: RefCell::new(letters.chain(process).collect()),
            }),
            environments: vec![heap.dictionaries.alloc(RefCell::default())],
            sources: vec![nowhere],
            included: Vec::new(),
            running: Vec::new(),
            place: nowhere.span(0..0),
            blocks: Some(0),
            waits: 0,
            building: None,
            event: None,
            definitions: Vec::new(),
            buffers: Vec::new(),
            bus_channels: 0,
            dirt: Dirt::default(),
            setup: Setup::default(),
            faults: Vec::new(),
            passed_over: Vec::new(),
            told: FxHashSet::default(),
        }
    }

    /// Runs one level of a recursion that a file drives.
    pub(crate) fn deeper<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.budget.descend()?;
        let result = with_stack(|| work(self));
        self.budget.ascend();
        result
    }

    /// Gives `work` steps and memory of its own.
    pub(crate) fn with_share<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.budget.open_share();
        let result = work(self);
        self.budget.close_share(outer);
        result
    }

    /// Runs `work` so that its first fault ends it.
    pub(crate) fn strictly<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let blocks = self.blocks.take();
        let result = work(self);
        self.blocks = blocks;
        result
    }

    /// Counts the making of `size` things of the type `T`.
    pub(crate) fn make_room<T>(&mut self, size: usize) -> Result {
        self.budget.spend(check_size(size)? / 4)?;
        self.budget.hold((size + 2) * size_of::<T>())
    }

    pub(crate) fn array(
        &mut self,
        items: impl IntoIterator<Item = Value<'a>>,
    ) -> Result<Value<'a>> {
        let items = Vec::from_iter(items);
        self.make_room::<Value>(items.len())?;
        Ok(Value::Array(self.heap.arrays.alloc(items.into())))
    }

    /// An array of what `make` gives for each of `things`.
    pub(crate) fn array_of<T>(
        &mut self,
        things: impl IntoIterator<Item = T>,
        mut make: impl FnMut(&mut Self, T) -> Result<Value<'a>>,
    ) -> Result<Value<'a>> {
        let items = things.into_iter().map(|thing| make(self, thing));
        let items = items.collect::<Result<Vec<_>>>()?;
        self.array(items)
    }

    /// A copy of the items of an array. Nil has none, and anything else is its own only item.
    pub(crate) fn items(&mut self, value: Value<'a>) -> Result<Vec<Value<'a>>> {
        let items = match value {
            Value::Array(array) => array.borrow().clone(),
            Value::Nil => Vec::new(),
            _ => vec![value],
        };
        self.budget.spend(items.len() + 1).map(|()| items)
    }

    pub(crate) fn keep_text(&mut self, text: &str) -> Result<&'a str> {
        self.make_room::<u8>(text.len())?;
        Ok(self.heap.texts.alloc_str(text))
    }

    pub(crate) fn text(&mut self, text: &str) -> Result<Value<'a>> {
        self.keep_text(text).map(Value::Text)
    }

    pub(crate) fn boxed(&mut self, value: Value<'a>) -> Result<&'a Value<'a>> {
        self.make_room::<Value>(0)?;
        Ok(self.heap.values.alloc(value))
    }

    pub(crate) fn scope(&mut self, outer: &'a Scope<'a>) -> Result<&'a Scope<'a>> {
        self.make_room::<Scope>(0)?;
        Ok(self.heap.scopes.alloc(Scope {
            outer: Some(outer),
            variables: RefCell::default(),
        }))
    }

    pub(crate) fn channel(&mut self, channel: Channel) -> Result<Value<'a>> {
        self.count_signal()?;
        Ok(Value::Signal(self.heap.channels.alloc(channel)))
    }

    pub(crate) fn count_signal(&mut self) -> Result {
        self.budget.spend(SIGNAL_STEPS)?;
        self.budget.hold(SIGNAL_BYTES)
    }

    /// One channel as itself, and several as an array.
    pub(crate) fn signal(&mut self, signal: Signal) -> Result<Value<'a>> {
        match signal.channels() {
            1 => self.channel(Channel {
                signal,
                is_unipolar: false,
            }),
            _ => self.array_of(signal.split(), Self::signal),
        }
    }

    /// The same, but a plain number as that.
    pub(crate) fn number_or_signal(&mut self, signal: Signal) -> Result<Value<'a>> {
        match signal.constant() {
            Some(number) => Ok(Value::Float(number)),
            None => self.signal(signal),
        }
    }

    pub(crate) fn inert(&mut self, why: Error) -> Result<Value<'a>> {
        self.budget.hold(256 + 2 * why.message().len())?;
        Ok(Value::Inert(self.heap.errors.alloc(why.or_at(self.place))))
    }

    /// What stands for a thing that is not built in. A SynthDef cannot do without it.
    pub(crate) fn lacking(&mut self, name: &str) -> Result<Value<'a>> {
        let name = name.to_owned();
        let why = Error::of(SclangError::NotBuiltIn { name });
        if self.building.is_some() {
            Err(why)
        } else {
            self.inert(why)
        }
    }

    pub(crate) fn source_of(&self, span: Span) -> &'a Source {
        let holder = self.sources.iter().rfind(|it| it.holds(span));
        holder.unwrap_or(&self.sources[0])
    }

    pub(crate) fn origin(&self, span: Span) -> Origin {
        Origin::new(self.source_of(span), span)
    }

    /// An error with no place of its own is at `span`.
    pub(crate) fn explain(&self, error: &Error, span: Span) -> Diagnostic {
        self.origin(error.span().unwrap_or(span)).explain(error)
    }

    fn is_news(&mut self, error: &Error, place: Span) -> bool {
        self.told.len() < MAX_FAULTS && self.told.insert((place, error.message().to_owned()))
    }

    pub(crate) fn report(&mut self, error: &Error) {
        if self.is_news(error, error.span().unwrap_or(self.place)) {
            self.faults.push(self.explain(error, self.place));
        }
    }

    /// Notes that the present message changes a rig in a way that is not carried over.
    pub(crate) fn pass_over(&mut self, what: &'static str) {
        self.pass_over_for(&Error::of(SclangError::PassedOver { what }));
    }

    /// Each reason is given once for a line.
    pub(crate) fn pass_over_for(&mut self, why: &Error) {
        let source = self.source_of(self.place);
        let line = source.line_range(source.line_at(self.place.start as usize));
        if self.is_news(why, source.span(line)) {
            self.passed_over.push(self.explain(why, self.place));
        }
    }
}
