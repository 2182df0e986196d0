//! `let`, `where` and top-level definitions: ordering them, and making them polymorphic.

use std::borrow::Cow;
use std::sync::Arc as Shared;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;
use tidal_lang_syntax::ast::{Clause, Decl, Expr, ExprKind, Name, Signature};
use tidal_lang_syntax::fixity::Fixity;
use tidal_lang_syntax::free_names;
use tidal_pattern::error::NameError;
use tidal_pattern::memory::Holder;
use tidal_pattern::{Error, Result, budget};

use super::{Checker, Local, Meaning, constrained, mismatch};
use crate::eval::term::{Code, Group, TermKind};
use crate::types::Type;

/// One name and all that is declared about it.
struct Binding<'a> {
    name: Name,
    clauses: Cow<'a, [Clause]>,
    signature: Option<&'a Signature>,
    fixity: Fixity,
}

impl Checker<'_> {
    /// Checks declarations and brings them into scope. Each group uses only itself and earlier ones.
    pub(super) fn decls(&mut self, decls: &[Decl]) -> Result<Vec<Shared<Group>>> {
        if decls.is_empty() {
            return Ok(Vec::new());
        }
        let mut bindings = bindings(decls);
        let mut positions = FxHashMap::default();
        for (position, Binding { name, .. }) in bindings.iter().enumerate() {
            if positions.insert(name.text.clone(), position).is_some() {
                return Err(Error::of(NameError::DefinedTwice {
                    name: name.text.to_string(),
                })
                .at(name.span)
                .with_hint("Remove one, or put a blank line between them."));
            }
        }
        for decl in decls {
            let (Decl::Signature(names, _) | Decl::Fixity(names, _)) = decl else {
                continue;
            };
            for &position in names.iter().filter_map(|name| positions.get(&name.text)) {
                match decl {
                    Decl::Signature(_, signature) => bindings[position].signature = Some(signature),
                    Decl::Fixity(_, fixity) => bindings[position].fixity = *fixity,
                    _ => {}
                }
            }
        }
        let mut uses = DiGraph::<(), ()>::new();
        let nodes: Vec<NodeIndex> = bindings.iter().map(|_| uses.add_node(())).collect();
        for (binding, &node) in bindings.iter().zip(&nodes) {
            for &used in free_names::of_clauses(&binding.clauses)
                .iter()
                .filter_map(|name| positions.get(name))
            {
                uses.add_edge(node, nodes[used], ());
            }
        }
        let check_group = |members: Vec<NodeIndex>| {
            let recursive = members.len() > 1 || uses.contains_edge(members[0], members[0]);
            let members: Vec<&Binding> =
                members.iter().map(|node| &bindings[node.index()]).collect();
            self.group(&members, recursive)
        };
        kosaraju_scc(&uses).into_iter().map(check_group).collect()
    }

    fn group(&mut self, bindings: &[&Binding], recursive: bool) -> Result<Shared<Group>> {
        budget::spend(bindings.len() as u64)?;
        let group = self.new_id();
        let local = |binding: &Binding, meaning| Local {
            name: binding.name.text.clone(),
            fixity: binding.fixity,
            meaning,
        };
        self.solver.enter();
        let pending = self.pending.len();
        let types: Vec<Type> = bindings
            .iter()
            .map(|binding| self.declared_type(binding))
            .collect::<Result<_>>()?;
        let members = self.scoped(|checker| {
            for (index, (binding, ty)) in bindings
                .iter()
                .zip(&types)
                .enumerate()
                .filter(|_| recursive)
            {
                checker.locals.push(local(
                    binding,
                    Meaning::Sibling {
                        group,
                        index,
                        ty: ty.clone(),
                    },
                ));
            }
            let each = bindings.iter().zip(&types);
            each.map(|(binding, ty)| {
                checker.function(&binding.clauses, binding.name.span, ty, None)
            })
            .collect::<Result<Vec<_>>>()
        })?;
        self.settle_pending(pending)?;
        let span = bindings[0].name.span;
        let (schemes, variables) = self
            .solver
            .generalise(&types)
            .map_err(|cause| mismatch::unsettled(cause, span))?;
        let parameters = constrained(variables, &schemes[0]);
        for (index, (binding, scheme)) in bindings.iter().zip(schemes).enumerate() {
            self.locals.push(local(
                binding,
                Meaning::Member {
                    group,
                    index,
                    scheme,
                },
            ));
        }
        let is_value = |member: &Code| !matches!(member.kind, TermKind::Lambda(_));
        Ok(Shared::new(Group {
            holder: Holder::current().filter(|_| recursive && members.iter().any(is_value)),
            id: group,
            parameters,
            members,
            recursive,
        }))
    }

    /// A signature narrows a type. Unlike in Haskell, one that is too general is no error.
    fn declared_type(&mut self, binding: &Binding) -> Result<Type> {
        match binding.signature {
            Some(written) => self.written_type(written),
            None => Ok(self.solver.fresh()),
        }
    }
}

fn bindings(decls: &[Decl]) -> Vec<Binding<'_>> {
    let mut bindings = Vec::new();
    let mut add = |name: &Name, clauses| {
        bindings.push(Binding {
            name: name.clone(),
            clauses,
            signature: None,
            fixity: Fixity::DEFAULT,
        });
    };
    for decl in decls {
        match decl {
            Decl::Function(name, clauses) => add(name, Cow::Borrowed(clauses.as_slice())),
            // `(a, b) = e` is a hidden name for `e`, and a `case` on that for each of `a` and `b`.
            Decl::Destructure(match_pattern, clause) => {
                let span = match_pattern.span;
                let whole = Name {
                    text: format!("whole {}", span.start).into(),
                    span,
                };
                add(&whole, Cow::Borrowed(std::slice::from_ref(clause)));
                match_pattern.each_name(&mut |name| {
                    let pick =
                        Clause::plain(vec![match_pattern.clone()], Expr::variable(name.clone()));
                    let case = ExprKind::Case(Expr::variable(whole.clone()).into(), vec![pick]);
                    add(
                        name,
                        Cow::Owned(vec![Clause::plain(Vec::new(), Expr::new(case, span))]),
                    );
                });
            }
            Decl::Signature(..) | Decl::Fixity(..) | Decl::Type(_) | Decl::Defaults(..) => {}
        }
    }
    bindings
}
