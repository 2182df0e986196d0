//! `data`, `newtype`, `type` and `default`: the definitions that they make.

use std::collections::BTreeSet;
use std::sync::Arc as Shared;

use petgraph::algo::toposort;
use petgraph::graph::DiGraph;
use rustc_hash::FxHashMap;
use tidal_lang_syntax::ast::{
    ConstructorDecl, DEFAULTS, Decl, Name, Signature, TypeBody, TypeDecl, TypeExpr, type_key,
};
use tidal_lang_syntax::fixity::Fixity;
use tidal_pattern::error::{LimitError, NameError, TypeError};
use tidal_pattern::{ArcStr, Error, Result, budget};

use super::Checker;
use crate::eval::definition::{Definition, Implementation};
use crate::eval::value::internal_error;
use crate::limits::MAX_TYPE_SIZE;
use crate::scope::{Elsewhere, Library, Scope};
use crate::types::data::{DataType, Shape};
use crate::types::{Classes, Scheme, Type, signature};

/// How many of the types of a `default` count.
const MAX_DEFAULTS: usize = 16;

/// What the type declarations of one statement define, in front of the names that it sees.
pub(super) struct Declared<'a> {
    outer: &'a dyn Scope,
    pub(super) defined: FxHashMap<ArcStr, Shared<Definition>>,
}

impl<'a> Declared<'a> {
    /// The declarations may use each other in any order.
    pub(super) fn of(decls: &[Decl], outer: &'a dyn Scope) -> Result<Self> {
        let mut declared = Self {
            outer,
            defined: FxHashMap::default(),
        };
        let (mut data, mut synonyms) = (Vec::new(), Vec::new());
        for decl in decls {
            let Decl::Type(decl) = decl else { continue };
            match &decl.body {
                TypeBody::Synonym(written) => synonyms.push((decl, written)),
                TypeBody::Data(constructors, classes) => {
                    let parts = constructors.iter().map(|it| 1 + it.fields.len());
                    if decl.parameters.len() + parts.sum::<usize>() > MAX_TYPE_SIZE {
                        return Err(Error::of(LimitError::WrittenTypeTooLarge).at(decl.key.span));
                    }
                    let ty = Shared::new(data_type(decl, constructors, classes)?);
                    let body = applied(decl, &ty);
                    declared.define(&decl.key, scheme(decl, body), Implementation::Type)?;
                    data.push((decl, ty));
                }
            }
        }
        for (decl, written) in in_order_of_use(&synonyms)? {
            let body = declared.read(decl, written)?;
            declared.define(&decl.key, scheme(decl, body), Implementation::Type)?;
        }
        for (decl, ty) in data {
            declared.define_constructors(decl, &ty)?;
        }
        for decl in decls {
            if let Decl::Defaults(name, types) = decl {
                declared.define_defaults(name, types)?;
            }
        }
        Ok(declared)
    }

    fn define(&mut self, name: &Name, scheme: Scheme, implementation: Implementation) -> Result {
        budget::spend(1)?;
        let definition = Shared::new(Definition {
            scheme,
            fixity: Fixity::DEFAULT,
            implementation,
            names_a_bus: false,
        });
        match self.defined.insert(name.text.clone(), definition) {
            Some(_) => Err(defined_twice(name)),
            None => Ok(()),
        }
    }

    fn read(&self, decl: &TypeDecl, written: &TypeExpr) -> Result<Type> {
        let variables: Vec<_> = decl.parameters.iter().map(|name| &name.text).collect();
        budget::spend(variables.len() as u64)?;
        signature::read(written, &variables, &|name| declared_type(self, name))
    }

    /// Defines the function for each field too.
    fn define_constructors(&mut self, decl: &TypeDecl, ty: &Shared<DataType>) -> Result {
        let made = applied(decl, ty);
        let mut selectors = FxHashMap::default();
        for (rank, ConstructorDecl { name, fields }) in decl.constructors().iter().enumerate() {
            let (mut body, mut own) = (made.clone(), BTreeSet::new());
            for (field, written) in fields.iter().rev() {
                let held = self.read(decl, written)?;
                // This refuses a type that has grown too large to be used.
                body = Type::function(held.clone(), body).substitute(&mut |_| None)?;
                let Some(field) = field else { continue };
                // Constructors can share a field, if it has one type.
                match selectors.insert(&field.text, held.clone()) {
                    _ if !own.insert(&field.text) => return Err(defined_twice(field)),
                    Some(earlier) if earlier == held => {}
                    _ => {
                        let selector = scheme(decl, Type::function(made.clone(), held));
                        let implementation = Implementation::Field(ty.clone(), field.text.clone());
                        self.define(field, selector, implementation)?;
                    }
                }
            }
            let variant = ty.variant(rank).ok_or_else(internal_error)?;
            self.define(name, scheme(decl, body), Implementation::Variant(variant))?;
        }
        Ok(())
    }

    /// They are kept as a tuple. A type that is unknown here can be that of no number.
    fn define_defaults(&mut self, name: &Name, types: &[TypeExpr]) -> Result {
        let read = |written| signature::read(written, &[], &|name| declared_type(self, name)).ok();
        let known = Type::tuple(types.iter().filter_map(read).take(MAX_DEFAULTS).collect());
        self.define(name, Scheme::closing(&known)?, Implementation::Type)
    }
}

impl Scope for Declared<'_> {
    fn find(&self, name: &str) -> Result<Option<Shared<Definition>>> {
        match self.defined.get(name) {
            Some(own) => Ok(Some(own.clone())),
            None => self.outer.find(name),
        }
    }

    fn names(&self) -> Vec<String> {
        let mut names = Vec::from_iter(self.defined.keys().map(ArcStr::to_string));
        names.sort();
        names.extend(self.outer.names());
        names
    }

    fn library(&self) -> &'static dyn Library {
        self.outer.library()
    }

    fn has_named_a_bus(&self) -> bool {
        self.outer.has_named_a_bus()
    }

    fn file_defining(&self, name: &str) -> Option<Elsewhere> {
        self.outer.file_defining(name)
    }
}

impl Checker<'_> {
    /// The type that a signature gives, at fresh variables.
    pub(super) fn written_type(&mut self, written: &Signature) -> Result<Type> {
        let scheme = signature::scheme(written, &|name| declared_type(self.scope, name))?;
        Ok(self.solver.instantiate(&scheme)?.0)
    }

    /// The types that the `default` in force names for numbers.
    pub(super) fn preferred_types(&self) -> Vec<Type> {
        let find = || self.scope.find(DEFAULTS).ok().flatten();
        let defaults = self.solver.has_open_numbers().then(find).flatten();
        let types = defaults.iter().flat_map(|it| it.scheme.body.spine().1);
        types.cloned().collect()
    }
}

fn declared_type(scope: &dyn Scope, name: &str) -> Result<Option<Scheme>> {
    Ok(scope.find(&type_key(name))?.map(|it| it.scheme.clone()))
}

pub(super) fn defined_twice(name: &Name) -> Error {
    let written = name.text.rsplit(' ').next().unwrap_or_default();
    Error::of(NameError::DefinedTwice {
        name: written.to_owned(),
    })
    .at(name.span)
}

fn scheme(decl: &TypeDecl, body: Type) -> Scheme {
    Scheme {
        parameters: vec![Classes::empty(); decl.parameters.len()],
        body,
    }
}

/// The type, applied to its parameters.
fn applied(decl: &TypeDecl, ty: &Shared<DataType>) -> Type {
    let parameters = (0..decl.parameters.len() as u32).map(Type::Parameter);
    parameters.fold(Type::Declared(ty.clone()), Type::apply)
}

fn data_type(
    decl: &TypeDecl,
    constructors: &[ConstructorDecl],
    derived: &[Name],
) -> Result<DataType> {
    let has_fields = constructors.iter().any(|it| !it.fields.is_empty());
    let derive = |Name { text, span }: &Name| {
        let class = text.to_string();
        let refusal = match Classes::named(text).filter(|&it| Classes::DERIVABLE.contains(it)) {
            None => TypeError::NotDerivable { class },
            Some(it) if has_fields && Classes::OF_ENUMERATIONS.contains(it) => {
                TypeError::NotAnEnumeration { class }
            }
            Some(it) => return Ok(it),
        };
        Err(Error::of(refusal).at(*span))
    };
    let shape = |ConstructorDecl { name, fields }: &ConstructorDecl| Shape {
        name: name.text.clone(),
        types: (fields.iter())
            .map(|(_, written)| signature::read(written, &[], &|_| Ok(None)).ok())
            .collect(),
        fields: (fields.iter())
            .map(|(field, _)| field.as_ref().map(|it| it.text.clone()).unwrap_or_default())
            .collect(),
    };
    Ok(DataType {
        name: decl.name().into(),
        classes: derived.iter().map(derive).collect::<Result<_>>()?,
        shapes: constructors.iter().map(shape).collect(),
    })
}

type Synonym<'a> = (&'a TypeDecl, &'a TypeExpr);

/// Each synonym after those that it uses.
fn in_order_of_use<'a>(synonyms: &[Synonym<'a>]) -> Result<Vec<Synonym<'a>>> {
    let mut uses = DiGraph::<Synonym, ()>::new();
    let nodes: Vec<_> = synonyms.iter().map(|&it| uses.add_node(it)).collect();
    let names = synonyms.iter().map(|(decl, _)| decl.name());
    let named: FxHashMap<_, _> = names.zip(nodes.iter().copied()).collect();
    for ((_, written), &user) in synonyms.iter().zip(&nodes) {
        written.each_part(&mut |part| {
            if let Some(&used) = named.get(part.head.text.as_str()) {
                uses.add_edge(used, user, ());
            }
        });
    }
    let order = toposort(&uses, None).map_err(|circle| {
        let (decl, _) = uses[circle.node_id()];
        let name = decl.name().to_owned();
        Error::of(TypeError::CircularSynonym { name }).at(decl.key.span)
    })?;
    Ok(order.into_iter().map(|node| uses[node]).collect())
}
