//! Record syntax, which is rewritten as plain uses of a constructor.

use tidal_lang_syntax::ast::{Clause, Expr, ExprKind, MatchPattern, MatchPatternKind, Name};
use tidal_pattern::error::NameError;
use tidal_pattern::{ArcStr, Error, Result, Span};

use crate::eval::definition::Implementation;
use crate::eval::value::Constructor;
use crate::scope::Scope;
use crate::types::data::Shape;

/// A pattern is held in a form of its own, but can be made and matched as Tidal's record.
pub(super) static PATTERN: Constructor = Constructor {
    name: "Pattern",
    rank: 0,
    fields: &["query", "steps", "pureValue"],
};

/// A constructor that record syntax can mean.
struct Record {
    shape: Shape,
    /// The constructor as a function.
    maker: ExprKind,
}

impl From<&Constructor> for Record {
    fn from(constructor: &Constructor) -> Self {
        let fields = constructor.fields.iter().copied().map(ArcStr::from);
        Self {
            shape: Shape {
                name: constructor.name.into(),
                fields: fields.collect(),
                types: Vec::new(),
            },
            maker: ExprKind::Library(constructor.name),
        }
    }
}

impl From<&Shape> for Record {
    fn from(shape: &Shape) -> Self {
        Self {
            shape: shape.clone(),
            maker: ExprKind::Variable(shape.name.clone()),
        }
    }
}

impl Record {
    /// The constructor called `name`, if it is one.
    fn named(scope: &dyn Scope, name: &str) -> Result<Option<Self>> {
        if !name.starts_with(char::is_uppercase) {
            return Ok(None);
        }
        Ok(scope.find(name)?.and_then(|it| match &it.implementation {
            Implementation::Variant(variant) => Some(variant.shape().into()),
            Implementation::Constructor(constructor) => Some((*constructor).into()),
            _ => is_pattern(name).then(|| (&PATTERN).into()),
        }))
    }

    /// The constructors that have this field.
    fn with_field(scope: &dyn Scope, field: &Name) -> Result<Vec<Self>> {
        let name = field.text.as_str();
        let found = scope.strict().unwrap_or(scope).find(name);
        if let Ok(Some(found)) = &found
            && let Implementation::Field(ty, _) = &found.implementation
        {
            let shapes = ty.shapes.iter().filter(|it| it.position(name).is_some());
            return Ok(shapes.map(Self::from).collect());
        }
        let of_pattern = PATTERN.fields.contains(&name).then_some(&PATTERN);
        match of_pattern.or_else(|| scope.library().constructor_with_field(name)) {
            Some(constructor) => Ok(vec![constructor.into()]),
            None => {
                let unknown = NameError::UnknownField {
                    field: name.to_owned(),
                };
                Err(found.err().unwrap_or(Error::of(unknown)).or_at(field.span))
            }
        }
    }

    /// What is given for each of its fields, in their order.
    fn arrange<T: Clone>(&self, given: &[(Name, T)]) -> Result<Vec<Option<T>>> {
        let mut arranged = vec![None; self.shape.fields.len()];
        for (field, value) in given {
            let stray = || NameError::FieldOfAnotherRecord {
                constructor: self.shape.name.to_string(),
                field: field.text.to_string(),
            };
            let position = self.shape.position(&field.text);
            let position = position.ok_or_else(|| Error::of(stray()).at(field.span))?;
            arranged[position].get_or_insert_with(|| value.clone());
        }
        Ok(arranged)
    }

    fn call(&self, arguments: Vec<Expr>, span: Span) -> Expr {
        let maker = Expr::new(self.maker.clone(), span);
        match arguments.is_empty() {
            true => maker,
            false => Expr::new(ExprKind::Apply(maker.into(), arguments), span),
        }
    }

    fn make(&self, fields: &[(Name, Expr)], span: Span) -> Result<Expr> {
        let is_library = matches!(self.maker, ExprKind::Library(_));
        let required = |(given, field): (Option<Expr>, &ArcStr)| {
            let given = given.or_else(|| omitted(field, span).filter(|_| is_library));
            given.ok_or_else(|| {
                let field = field.to_string();
                Error::of(NameError::MissingField { field }).at(span)
            })
        };
        let each = self.arrange(fields)?.into_iter().zip(&self.shape.fields);
        Ok(self.call(each.map(required).collect::<Result<_>>()?, span))
    }

    /// The alternative of a `case` that gives these fields new values.
    fn update(&self, fields: &[(Name, Expr)], span: Span) -> Result<Clause> {
        // With a space in it, the name of a kept field can hide none of the user's.
        let kept = self.shape.fields.iter().map(|field| Name {
            text: format!("old {field}").into(),
            span,
        });
        let arguments = (self.arrange(fields)?.into_iter().zip(kept.clone()))
            .map(|(given, kept)| given.unwrap_or_else(|| Expr::variable(kept)));
        let name = Name {
            text: self.shape.name.clone(),
            span,
        };
        let kind = MatchPatternKind::Constructor(name, kept.map(MatchPattern::variable).collect());
        let new = self.call(arguments.collect(), span);
        Ok(Clause::plain(vec![MatchPattern { kind, span }], new))
    }
}

pub(super) fn is_pattern(constructor: &str) -> bool {
    constructor.rsplit('.').next() == Some(PATTERN.name)
}

/// Spells record syntax as a plain use of the constructor.
pub(super) fn positional(
    scope: &dyn Scope,
    base: &Expr,
    fields: &[(Name, Expr)],
    span: Span,
) -> Result<Expr> {
    let Some((first, _)) = fields.first() else {
        return Ok(base.clone());
    };
    if let ExprKind::Variable(name) = &base.kind
        && let Some(record) = Record::named(scope, name)?
    {
        return record.make(fields, span);
    }
    let records = Record::with_field(scope, first)?;
    // Helpers for older Tidals, whose patterns had no other field, may change the type of the events.
    if let ([(_, answer)], [only]) = (fields, &records[..])
        && first.text == "query"
        && is_pattern(&only.shape.name)
    {
        let new = Expr::call_library("pattern", vec![answer.clone()], span);
        return Ok(Expr::call_library("const", vec![new, base.clone()], span));
    }
    let (clauses, faults): (Vec<_>, Vec<_>) = (records.iter())
        .map(|record| record.update(fields, span))
        .partition(Result::is_ok);
    let clauses = if clauses.is_empty() { faults } else { clauses };
    let clauses = clauses.into_iter().collect::<Result<_>>()?;
    Ok(Expr::new(
        ExprKind::Case(base.clone().into(), clauses),
        span,
    ))
}

/// What a record's match pattern asks of each field of its constructor, if that is known.
pub(super) fn match_patterns(
    scope: &dyn Scope,
    constructor: &Name,
    fields: &[(Name, MatchPattern)],
) -> Result<Vec<MatchPattern>> {
    let Some(record) = Record::named(scope, &constructor.text)? else {
        return Ok(Vec::new());
    };
    let anything = MatchPattern {
        kind: MatchPatternKind::Wildcard,
        span: constructor.span,
    };
    let given = record.arrange(fields)?.into_iter();
    Ok(given
        .map(|it| it.unwrap_or_else(|| anything.clone()))
        .collect())
}

/// What stands for a field that targets and patterns gained over the versions, and that files leave out.
fn omitted(field: &str, span: Span) -> Option<Expr> {
    let name = match field {
        "oBusPort" | "oWindow" | "steps" | "pureValue" => "Nothing",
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
