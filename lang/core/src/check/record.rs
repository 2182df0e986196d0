//! Record syntax, which is rewritten as plain uses of a constructor.

use tidal_lang_syntax::ast::{Clause, Expr, ExprKind, MatchPattern, MatchPatternKind, Name};
use tidal_pattern::error::NameError;
use tidal_pattern::{Error, Result, Span};

use crate::scope::Library;

/// Spells record syntax as a plain use of the constructor.
pub(super) fn positional(
    library: &dyn Library,
    base: &Expr,
    fields: &[(Name, Expr)],
    span: Span,
) -> Result<Expr> {
    let Some((first, _)) = fields.first() else {
        return Ok(base.clone());
    };
    // A pattern is no record here, but people's helpers give one a new `query` as if it were.
    if let [(_, answer)] = fields
        && first.text == "query"
    {
        let new = Expr::call_library("pattern", vec![answer.clone()], span);
        return Ok(Expr::call_library("const", vec![new, base.clone()], span));
    }
    let constructor = library.constructor_with_field(&first.text).ok_or_else(|| {
        Error::of(NameError::UnknownField {
            field: first.text.to_string(),
        })
        .at(first.span)
    })?;
    if let Some((stray, _)) = fields
        .iter()
        .find(|(name, _)| !constructor.fields.contains(&name.text.as_str()))
    {
        return Err(Error::of(NameError::FieldOfAnotherRecord {
            constructor: constructor.name,
            field: stray.text.to_string(),
        })
        .at(stray.span));
    }
    let given = |field: &str| {
        fields
            .iter()
            .find(|(name, _)| name.text == field)
            .map(|(_, value)| value.clone())
    };
    // With a space in it, the name of a kept field can hide none of the user's.
    let kept = |field: &str| Name {
        text: format!("old {field}").into(),
        span,
    };
    let build = |arguments| Expr::call_library(constructor.name, arguments, span);
    if matches!(&base.kind, ExprKind::Variable(name) if name == constructor.name) {
        let required = |field: &&str| {
            given(field)
                .or_else(|| omitted(field, span))
                .ok_or_else(|| {
                    Error::of(NameError::MissingField {
                        field: field.to_string(),
                    })
                    .at(span)
                })
        };
        return constructor
            .fields
            .iter()
            .map(required)
            .collect::<Result<_>>()
            .map(build);
    }
    let arguments = constructor
        .fields
        .iter()
        .map(|field| given(field).unwrap_or_else(|| Expr::variable(kept(field))));
    let parts = constructor.fields.iter().map(|field| MatchPattern {
        kind: MatchPatternKind::Variable(kept(field)),
        span,
    });
    let old = MatchPatternKind::Constructor(
        Name {
            text: constructor.name.into(),
            span,
        },
        parts.collect(),
    );
    let clause = Clause::plain(
        vec![MatchPattern { kind: old, span }],
        build(arguments.collect()),
    );
    Ok(Expr::new(
        ExprKind::Case(base.clone().into(), vec![clause]),
        span,
    ))
}

/// What stands for a field that targets gained over the versions, and that files leave out.
fn omitted(field: &str, span: Span) -> Option<Expr> {
    let name = match field {
        "oBusPort" | "oWindow" => "Nothing",
        "oHandshake" => "False",
        _ => return None,
    };
    Some(Expr::new(ExprKind::Library(name), span))
}

/// `Pattern {at = f, period = n}` as `Pattern f n`; none for any other record.
pub(super) fn pattern_of_2010(
    base: &Expr,
    fields: &[(Name, Expr)],
    span: Span,
) -> Option<Result<Expr>> {
    if !matches!(&base.kind, ExprKind::Variable(name) if name == "Pattern") {
        return None;
    }
    let field = |wanted: &str| {
        let found = fields.iter().find(|(name, _)| name.text == wanted);
        found.map(|(_, value)| value.clone())
    };
    Some(match (field("at"), field("period"), fields.len()) {
        (Some(at), Some(period), 2) => {
            let call = ExprKind::Apply(base.clone().into(), vec![at, period]);
            Ok(Expr::new(call, span))
        }
        _ => Err(Error::of(NameError::PatternFields).at(span)),
    })
}
