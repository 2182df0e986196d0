//! A dialect's definitions, which stand between the library and the user's own.
//!
//! They are written in the language itself. In them a name means the definition in its own block,
//! else the nearest above, else the library's; `Today.cat` is always the library's. A layer is
//! parsed when a name is first sought in it, and a block is checked when it is first used.
//!
//! A name that ends in `_` is private to the layer. `makePattern_` stands for the constructor
//! `Pattern`, which the language has no way to define.

use std::sync::{Arc as Shared, LazyLock, OnceLock};

use rustc_hash::FxHashMap;
use tidal_action::{Dialect, Source};
use tidal_lang_core::check;
use tidal_lang_core::eval::definition::Definition;
use tidal_lang_core::eval::value::internal_error;
use tidal_lang_core::scope::{Library, Scope};
use tidal_lang_syntax::statement::{self, Statement, StatementForm};
use tidal_pattern::{ArcStr, Result, memory};

use crate::rows::{self, Builtins};

struct Layer {
    blocks: Vec<Block>,
    /// The positions of the blocks that define each name, in order.
    definers: FxHashMap<ArcStr, Vec<usize>>,
}

struct Block {
    statement: Statement,
    checked: OnceLock<Vec<(ArcStr, Shared<Definition>)>>,
}

/// The layer that is made of these files, each on top of the one before.
macro_rules! layer {
    ($($file:literal),+) => {{
        static LAYER: LazyLock<Layer> = LazyLock::new(|| Layer::read(&[$(include_str!($file)),+]));
        Some(&*LAYER)
    }};
}

fn layer(dialect: Dialect) -> Option<&'static Layer> {
    match dialect {
        Dialect::Paper2010 => layer!("dialect/2010.tidal"),
        Dialect::V0_4 => layer!("dialect/0.9.tidal", "dialect/0.4.tidal"),
        Dialect::V0_9 => layer!("dialect/0.9.tidal"),
        Dialect::Paper2024 => layer!("dialect/2024.tidal"),
        _ => None,
    }
}

/// The names that a dialect defines or gives another meaning, in alphabetical order.
pub fn own_names(dialect: Dialect) -> Vec<&'static str> {
    let defined = layer(dialect)
        .into_iter()
        .flat_map(|own| own.definers.keys());
    let mut names: Vec<_> = defined
        .map(ArcStr::as_str)
        .filter(|name| !is_private(name))
        .collect();
    names.sort_unstable();
    names
}

/// Whether `name` means something of this dialect's own.
pub fn defines(dialect: Dialect, name: &str) -> bool {
    !is_private(name) && layer(dialect).is_some_and(|layer| layer.definers.contains_key(name))
}

/// The latest old dialect that defines `name`.
pub(crate) fn that_had(name: &str) -> Option<Dialect> {
    [Dialect::V0_9, Dialect::V0_4, Dialect::Paper2010]
        .into_iter()
        .find(|&dialect| defines(dialect, name))
}

const CONSTRUCTOR: &str = "makePattern_";

fn is_private(name: &str) -> bool {
    name.ends_with('_')
}

/// The library, as a dialect sees it.
pub struct DialectScope(pub Dialect);

impl Scope for DialectScope {
    fn find(&self, name: &str) -> Result<Option<Shared<Definition>>> {
        match layer(self.0) {
            Some(layer) if name == "Pattern" && layer.definers.contains_key(CONSTRUCTOR) => {
                LayerScope(layer, layer.blocks.len()).find(CONSTRUCTOR)
            }
            Some(layer) if !is_private(name) => LayerScope(layer, layer.blocks.len()).find(name),
            _ => Ok(rows::find(name)),
        }
    }

    fn names(&self) -> Vec<String> {
        let own = own_names(self.0).into_iter().map(str::to_owned);
        own.chain(rows::names()).collect()
    }

    fn library(&self) -> &'static dyn Library {
        &Builtins
    }
}

impl Layer {
    fn read(texts: &[&str]) -> Self {
        let statements = (texts.iter())
            .flat_map(|text| statement::statements(&Source::in_library(text), &|_| false));
        let (mut blocks, mut definers) = (Vec::new(), FxHashMap::<_, Vec<_>>::default());
        for statement in statements {
            for name in statement.defined_names() {
                definers.entry(name).or_default().push(blocks.len());
            }
            let checked = OnceLock::new();
            blocks.push(Block { statement, checked });
        }
        Self { blocks, definers }
    }

    /// A failure is not kept, since it may only mean that one caller's budget ran out.
    fn definitions(&self, position: usize) -> Result<&[(ArcStr, Shared<Definition>)]> {
        let Block { statement, checked } = &self.blocks[position];
        if let Some(defined) = checked.get() {
            return Ok(defined);
        }
        // The result serves the whole process, so no one piece is charged for it.
        let _uncharged = memory::enter(None);
        let defined = match &statement.form {
            StatementForm::Definitions(decls) => {
                let scope = LayerScope(self, position);
                check::definitions(decls, statement.span, &statement.source, &scope)?
            }
            StatementForm::Broken(error) => return Err(error.clone()),
            _ => return Err(internal_error()),
        };
        Ok(checked.get_or_init(|| defined))
    }
}

/// The blocks of a layer before a position, and then the library.
struct LayerScope<'a>(&'a Layer, usize);

impl Scope for LayerScope<'_> {
    fn find(&self, name: &str) -> Result<Option<Shared<Definition>>> {
        let Self(layer, end) = *self;
        let definers = layer.definers.get(name).into_iter().flatten();
        let Some(&position) = definers.rev().find(|&&position| position < end) else {
            let own = || rows::older::for_layers(name).or_else(|| rows::private::find(name));
            return Ok(rows::find(name).or_else(own));
        };
        let mut defined = layer.definitions(position)?.iter();
        Ok(defined.find_map(|(own, definition)| (own == name).then(|| definition.clone())))
    }

    fn names(&self) -> Vec<String> {
        Vec::new()
    }

    fn library(&self) -> &'static dyn Library {
        &Builtins
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use tidal_action::Origin;

    #[test]
    fn every_block_of_every_layer_checks() {
        let mut faults = String::new();
        let dialects = [
            Dialect::Paper2010,
            Dialect::V0_4,
            Dialect::V0_9,
            Dialect::Paper2024,
        ];
        for layer in dialects.map(|dialect| layer(dialect).unwrap()) {
            for (position, Block { statement, .. }) in layer.blocks.iter().enumerate() {
                if let Err(error) = layer.definitions(position) {
                    let origin = Origin::new(&statement.source, statement.span);
                    faults += &(origin.explain(&error).render(false) + "\n");
                }
            }
        }
        assert!(faults.is_empty(), "{faults}");
    }
}
