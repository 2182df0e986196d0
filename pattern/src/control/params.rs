//! Making control patterns, and combining them.

use arcstr::ArcStr;

use super::table::CONTROLS;
use super::{ControlMap, ControlName, ControlPattern, ControlValue, Key, Note, Operator, Reader};
use crate::{Pattern, PatternValue, State, Structure};

/// One of Tidal's control functions.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Control {
    /// The function's name.
    pub name: &'static str,
    /// The control that it sets; for a group, the first.
    pub key: Key,
    /// What it takes.
    pub kind: ControlKind,
    /// Other names for the function.
    pub aliases: &'static [&'static str],
    /// Whether it can be driven from a bus while a sound plays (its `…bus` form).
    pub has_bus: bool,
    /// Who acts on it.
    #[doc(hidden)]
    pub reader: Reader,
    /// What it means, in a line.
    pub doc: &'static str,
}

/// What a control function takes a pattern of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ControlKind {
    /// Numbers.
    Float,
    /// Pitches.
    Note,
    /// Whole numbers.
    Int,
    /// Text.
    Text,
    /// Lists of bytes.
    Blob,
    /// Text such as `bd:3`, whose fields go to several controls: see [`grp`].
    Group(&'static [(Key, ControlKind)]),
}

impl Control {
    /// Every control function.
    pub fn all() -> &'static [Control] {
        CONTROLS
    }

    /// The control function with this name or alias.
    pub fn find(name: &str) -> Option<&'static Control> {
        CONTROLS
            .iter()
            .find(|control| control.name == name || control.aliases.contains(&name))
    }
}

impl ControlKind {
    /// One field of a group as this kind of value, if it reads as one.
    pub fn read(self, field: &str) -> Option<ControlValue> {
        // Haskell reads none of `+1`, `.5`, `1.` and `inf`.
        let digits = field.strip_prefix('-').unwrap_or(field);
        let numeric = digits
            .split('.')
            .all(|run| run.starts_with(|c: char| c.is_ascii_digit()));
        match self {
            ControlKind::Text => Some(field.into()),
            ControlKind::Float if numeric => field.parse().ok().map(ControlValue::Float),
            ControlKind::Note if numeric => field.parse().ok().map(ControlValue::Note),
            ControlKind::Int if numeric => field.parse().ok().map(ControlValue::Int),
            _ => None,
        }
    }
}

pub(super) const SOUND_FIELDS: &[(Key, ControlKind)] =
    &[(Key::S, ControlKind::Text), (Key::N, ControlKind::Float)];

/// Splits each name at its colons and gives the pieces to `fields` in turn. A piece that does not
/// read as its kind is left out. Mini-notation is split once, here, and not at every query.
pub fn grp(fields: &[(Key, ControlKind)], names: &Pattern<ArcStr>) -> ControlPattern {
    if fields.is_empty() {
        return Pattern::silence();
    }
    let hold = |&(key, kind): &(Key, ControlKind)| (ControlName::from(key), kind);
    let fields: Vec<_> = fields.iter().map(hold).collect();
    names.map(move |name| {
        let mut controls = ControlMap::new();
        for (piece, (field, kind)) in name
            .split(':')
            .filter(|piece| !piece.is_empty())
            .zip(&fields)
        {
            let key = field.key();
            let uncut = *kind == ControlKind::Text && piece.len() == name.len();
            let value = if uncut {
                Some(name.clone().into())
            } else {
                kind.read(piece)
            };
            if let (Some(value), None) = (value, controls.get(key)) {
                controls.insert(key, value);
            }
        }
        controls
    })
}

/// Plays the named sounds (`s`); `bd:3` sets `n` as well.
pub fn sound(names: &Pattern<ArcStr>) -> ControlPattern {
    grp(SOUND_FIELDS, names)
}

/// Sets `note` from MIDI note numbers, where middle C is 60.
pub fn midinote(numbers: &Pattern<Note>) -> ControlPattern {
    numbers
        .map(|number| Note(number.0 - MIDDLE_C))
        .control(Key::NOTE)
}

const MIDDLE_C: f64 = 60.0;

/// Tidal's short names for General MIDI percussion, from note number [`FIRST_DRUM`] up.
const DRUMS: &str = "hq sl ps pl st sq ml mb ab bd rm sn cp es lf ch lt hh ft oh mt hm cr ht ri cy be ta \
    sc cb cs vi rc hb lb mh hc lc he le ag la ca ma sw lw sg lg cl hi li mc oc tr ot sh jb bt ct ms os";
const FIRST_DRUM: usize = 27;

/// Sets `n` to the General MIDI note of each named drum; an unknown name is MIDI note 0.
pub fn drum(names: &Pattern<ArcStr>) -> ControlPattern {
    names.map(|name| ControlMap::single(Key::N, Note(drum_number(&name) as f64 - MIDDLE_C)))
}

/// The General MIDI note of a named drum, or 0 (`drumN`).
pub fn drum_number(name: &str) -> i64 {
    DRUMS
        .split(' ')
        .position(|drum| drum == name)
        .map_or(0, |index| (FIRST_DRUM + index) as i64)
}

impl<T: PatternValue + Into<ControlValue>> Pattern<T> {
    /// These values as the control `key`: Tidal's `pF`, `pI`, `pN`, `pS` and the rest.
    pub fn control(&self, key: Key) -> ControlPattern {
        let name = ControlName::from(key);
        self.map(move |value| ControlMap::single(name.key(), value))
    }
}

impl<T: PatternValue> Pattern<T> {
    /// The control input `name`, as `read` understands it: Tidal's `cF` family. Where it is unset
    /// or unreadable, this gives `default`, or else nothing.
    pub fn input(
        name: ArcStr,
        default: Option<T>,
        read: fn(&ControlValue) -> Option<T>,
    ) -> Pattern<T> {
        let tick = Pattern::pure(());
        Pattern::new(move |arc, state, sink| {
            let input = state.inputs().get(&name);
            if let Some(ControlValue::Pattern(values)) = input {
                // With no inputs of its own, an input cannot read itself.
                let state = State::default().with_spans(state.wants_spans());
                return values.run(arc, &state, &mut |event| match read(&event.value)
                    .or_else(|| default.clone())
                {
                    Some(value) => sink(event.map(|_| value)),
                    None => Ok(()),
                });
            }
            match input.and_then(read).or_else(|| default.clone()) {
                Some(value) => {
                    tick.run(arc, state, &mut |event| sink(event.map(|()| value.clone())))
                }
                None => Ok(()),
            }
        })
    }
}

impl ControlPattern {
    /// Combines two control patterns: `|+|`, `|*`, `>|` and all their family.
    pub fn combine(
        &self,
        operator: Operator,
        structure: Structure,
        right: &ControlPattern,
    ) -> ControlPattern {
        self.try_app_controls(right, structure, move |mut controls, other| {
            controls.combine(operator, other)?;
            Ok(controls)
        })
    }

    /// Sets the controls of `right` on this pattern's events: `#`.
    pub fn set(&self, right: &ControlPattern) -> ControlPattern {
        self.combine(Operator::KeepRight, Structure::Left, right)
    }
}
