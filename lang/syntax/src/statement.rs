//! Cuts a file into blocks, and blocks into statements, so that a fault fails only one statement.

use std::collections::BTreeSet;
use std::hash::{DefaultHasher, Hash, Hasher};

use arcstr::ArcStr;
use tidal_action::{MAX_SOURCE_BYTES, Source};
use tidal_pattern::error::{LimitError, SyntaxError};
use tidal_pattern::{Error, Span};

use crate::ast::{
    Clause, Decl, Expr, ExprKind, MatchPattern, Name, Qualifier, Signature, TypeExpr, cover,
    defined_names, type_key,
};
use crate::parser::{Parser, merge_clauses};
use crate::token::{Token, TokenKind};
use crate::{free_names, left_over, lexer};

/// The name under which `instance Tidally` keeps its stream. No definition can have it.
pub const TIDALLY: &str = "Tidally";

/// The unit of a file that runs, or fails, by itself.
pub struct Statement {
    /// What it was parsed as.
    pub form: StatementForm,
    /// The text that it stands in.
    pub source: Source,
    /// Where it stands there.
    pub span: Span,
    /// A hash that is the same for statements that differ only in spacing and comments.
    pub fingerprint: u64,
    /// The text of each token.
    pub words: Vec<ArcStr>,
    /// The same text read as several statements, which take its place if it does not work as one.
    pub pieces: Vec<Statement>,
}

/// The forms that a statement can have.
pub enum StatementForm {
    /// An action, or a bare value.
    Expr(Expr),
    /// A `let`, or declarations without one.
    Definitions(Vec<Decl>),
    /// `name <- action`
    Bind(MatchPattern, Expr),
    /// A line for GHCi, without its colon.
    GhciCommand(ArcStr),
    /// An import or the like, which changes nothing since the whole library is in scope.
    Preamble,
    /// Something that could not be parsed.
    Broken(Error),
}

impl Statement {
    /// A statement that stands for a fault which is not in any tokens.
    pub fn broken(error: Error, source: &Source, span: Span) -> Self {
        let mut hasher = DefaultHasher::new();
        error.kind().hash(&mut hasher);
        let (words, pieces) = (Vec::new(), Vec::new());
        Self {
            form: StatementForm::Broken(error),
            source: source.clone(),
            span,
            fingerprint: hasher.finish(),
            words,
            pieces,
        }
    }

    /// For `import Sound.Tidal.Scales`, `Scales`.
    pub fn import(&self) -> Option<ArcStr> {
        match self.words.as_slice() {
            [import, module, ..] if import == "import" && module != "qualified" => {
                module.rsplit('.').next().map(ArcStr::from)
            }
            _ => None,
        }
    }

    /// For `import qualified Data.Set as S`, `S` and `Set`.
    pub fn alias(&self) -> Option<(ArcStr, ArcStr)> {
        let mut words = self.words.iter().filter(|word| *word != "qualified");
        match [(); 4].map(|()| words.next()) {
            [Some(import), Some(module), Some(word), Some(alias)]
                if import == "import" && word == "as" =>
            {
                Some((alias.clone(), module.rsplit('.').next()?.into()))
            }
            _ => None,
        }
    }

    /// The names that it uses without defining them.
    pub fn free_names(&self) -> BTreeSet<ArcStr> {
        match &self.form {
            StatementForm::Expr(expr) | StatementForm::Bind(_, expr) => free_names::of_expr(expr),
            StatementForm::Definitions(decls) => free_names::of_decls(decls),
            StatementForm::GhciCommand(_) | StatementForm::Preamble | StatementForm::Broken(_) => {
                BTreeSet::new()
            }
        }
    }

    /// The names that it defines, or if it is broken, the ones that it was probably meant to.
    pub fn defined_names(&self) -> Vec<ArcStr> {
        let mut names = Vec::new();
        match &self.form {
            StatementForm::Definitions(decls) => {
                names.extend(defined_names(decls).iter().map(|name| name.text.clone()))
            }
            StatementForm::Bind(match_pattern, _) => {
                match_pattern.each_name(&mut |name| names.push(name.text.clone()))
            }
            StatementForm::Broken(_) if self.declares_a_type() => {
                names.extend(self.words.get(1).map(|name| type_key(name)));
                for pair in self.words.windows(2).filter(|_| self.words[0] != "type") {
                    match [pair[0].as_str(), pair[1].as_str()] {
                        ["=" | "|", name] | [name, "::"] => names.push(name.into()),
                        _ => {}
                    }
                }
            }
            StatementForm::Broken(_) => {
                let is_let = self.words.first().is_some_and(|word| word == "let");
                let before_equals = self.words.windows(2).filter(|pair| pair[1] == "=");
                if is_let {
                    names.extend(self.words.get(1).cloned());
                    names.extend(before_equals.map(|pair| pair[0].clone()));
                } else if self
                    .words
                    .iter()
                    .take_while(|word| *word != "do")
                    .any(|word| word == "=")
                {
                    names.extend(self.words.first().cloned());
                }
            }
            StatementForm::Expr(_) | StatementForm::GhciCommand(_) | StatementForm::Preamble => {}
        }
        names
    }

    fn declares_a_type(&self) -> bool {
        (self.words.first())
            .is_some_and(|word| matches!(word.as_str(), "data" | "newtype" | "type"))
    }
}

/// Reads a file. `is_action` says whether a name, such as `d1` or `hush`, starts a statement.
pub fn statements(source: &Source, is_action: &dyn Fn(&str) -> bool) -> Vec<Statement> {
    Splitter { source, is_action }.file(|token, _| token.starts_block)
}

/// Reads a module, in which a blank line ends no declaration whose next line is indented.
pub fn declarations(source: &Source, is_action: &dyn Fn(&str) -> bool) -> Vec<Statement> {
    Splitter { source, is_action }
        .file(|token, margin| token.starts_block && token.column <= margin && !token.continues())
}

/// The statements with all their definitions as one group, in the place of the last statement.
pub fn as_module(statements: Vec<Statement>) -> Vec<Statement> {
    let (pieces, mut others): (Vec<_>, Vec<_>) = (statements.into_iter())
        .partition(|statement| matches!(statement.form, StatementForm::Definitions(_)));
    others.extend(group(&pieces).map(|whole| Statement { pieces, ..whole }));
    others
}

/// Reads all of `source` as one expression.
pub fn expression(source: &Source) -> Result<Expr, Error> {
    whole(source, expr_with_wheres)
}

/// Reads all of `source` as a type.
pub fn signature(source: &Source) -> Result<Signature, Error> {
    whole(source, |parser| parser.signature())
}

fn whole<T>(source: &Source, parse: fn(&mut Parser) -> Result<T, Error>) -> Result<T, Error> {
    let tokens = lex(source)?;
    let mut parser = Parser::new(source, &tokens, None);
    let parsed = parse(&mut parser)?;
    parser.finish().map(|()| parsed)
}

fn lex(source: &Source) -> Result<Vec<Token>, Error> {
    if source.text().len() > MAX_SOURCE_BYTES {
        return Err(Error::of(LimitError::SourceTooLong {
            megabytes: MAX_SOURCE_BYTES >> 20,
        })
        .at(source.span(0..0)));
    }
    Ok(lexer::tokens(source))
}

fn expr_with_wheres(parser: &mut Parser) -> Result<Expr, Error> {
    let expr = parser.expr()?;
    add_wheres(parser, expr)
}

fn add_wheres(parser: &mut Parser, expr: Expr) -> Result<Expr, Error> {
    let (decls, span) = (parser.wheres()?, expr.span);
    Ok(if decls.is_empty() {
        expr
    } else {
        Expr::new(ExprKind::Let(decls, expr.into()), span)
    })
}

struct Splitter<'a> {
    source: &'a Source,
    is_action: &'a dyn Fn(&str) -> bool,
}

/// A statement and the tokens that it was read from.
type ParsedStatement<'t> = (Statement, &'t [Token]);

impl Splitter<'_> {
    /// `starts_block` is given a token, and the column at which the block before it began.
    fn file(&self, starts_block: fn(&Token, u32) -> bool) -> Vec<Statement> {
        let source = self.source;
        let tokens = match lex(source) {
            Ok(tokens) => tokens,
            Err(error) => return vec![Statement::broken(error, source, source.span(0..0))],
        };
        let (mut statements, mut rest) = (Vec::new(), &tokens[..]);
        while let Some((first, others)) = rest.split_first() {
            let goes_on = |token: &&Token| !starts_block(token, first.column);
            let block;
            (block, rest) = rest.split_at(1 + others.iter().take_while(goes_on).count());
            let block = left_over::without(source, block, &|token| self.surely_starts(token));
            statements.extend(self.block(&block));
        }
        statements
    }

    fn block(&self, tokens: &[Token]) -> Vec<Statement> {
        let mut margin = u32::MAX;
        let mut read: Vec<ParsedStatement> = Vec::new();
        let mut rest = tokens;
        while let Some(first) = rest.first() {
            margin = margin.min(first.column);
            let (statement, length) = self.statement(rest, margin);
            read.push((statement, &rest[..length]));
            rest = &rest[length..];
        }
        let mut statements = Vec::new();
        let mut read = read.into_iter().peekable();
        let mut start = 0;
        while let Some(first) = read.next() {
            let mut run = vec![first];
            while let Some(next) = read.next_if(|next| self.may_join(&run, next)) {
                run.push(next);
            }
            let end = start + run.iter().map(|(_, tokens)| tokens.len()).sum::<usize>();
            statements.extend(self.join(run, &tokens[start..end]));
            start = end;
        }
        statements
    }

    fn statement(&self, tokens: &[Token], margin: u32) -> (Statement, usize) {
        let mut parser = Parser::new(self.source, tokens, Some(margin));
        let (form, length) = match &tokens[0].kind {
            TokenKind::GhciCommand(line) => (StatementForm::GhciCommand(line.clone()), 1),
            TokenKind::Reserved("import" | "module") => {
                (StatementForm::Preamble, self.extent(tokens, margin))
            }
            TokenKind::Reserved("instance") if self.is_tidally(tokens) => {
                let length = self.extent(tokens, margin);
                parser = Parser::new(self.source, &tokens[2..length.max(2)], None);
                (
                    instance(&mut parser, tokens[1].span).unwrap_or_else(StatementForm::Broken),
                    length,
                )
            }
            TokenKind::Reserved(keyword @ ("class" | "instance")) => {
                let error =
                    Error::of(SyntaxError::UnsupportedDeclaration { keyword }).at(tokens[0].span);
                (StatementForm::Broken(error), self.extent(tokens, margin))
            }
            _ => match form(&mut parser) {
                Ok(form) => (form, parser.position()),
                Err(error) => {
                    // Parse its own lines again, so that the error does not point into the next statement.
                    let length = self.extent(tokens, margin);
                    parser = Parser::new(self.source, &tokens[..length], Some(margin));
                    (
                        StatementForm::Broken(form(&mut parser).err().unwrap_or(error)),
                        length,
                    )
                }
            },
        };
        (self.finish(form, &tokens[..length], &parser.layout), length)
    }

    fn is_tidally(&self, tokens: &[Token]) -> bool {
        matches!(tokens, [_, class, next, ..] if self.word(class) == TIDALLY && next.is("where"))
    }

    /// How many tokens belong to a statement that cannot be parsed.
    fn extent(&self, tokens: &[Token], margin: u32) -> usize {
        let mut open_brackets = 0;
        let next = tokens.windows(2).position(|pair| {
            let [last, token] = pair else { return false };
            open_brackets += i32::from(last.opens_bracket()) - i32::from(last.closes_bracket());
            let unfinished = open_brackets > 0
                || matches!(
                    last.kind,
                    TokenKind::Operator(_) | TokenKind::Reserved("," | "=")
                );
            let at_margin = token.starts_line && token.column <= margin && !token.continues();
            at_margin && (!unfinished || self.surely_starts(token))
        });
        next.map_or(tokens.len(), |index| index + 1)
    }

    fn surely_starts(&self, token: &Token) -> bool {
        match &token.kind {
            TokenKind::Name(name) => (self.is_action)(name),
            TokenKind::GhciCommand(_) | TokenKind::Reserved("let" | "do" | "import") => true,
            _ => false,
        }
    }

    fn may_join(&self, run: &[ParsedStatement], (next, next_tokens): &ParsedStatement) -> bool {
        let Some((last, last_tokens)) = run.last() else {
            return false;
        };
        let is_bare = |tokens: &[Token]| {
            !matches!(
                tokens[0].kind,
                TokenKind::Reserved("let" | "instance" | "default")
            )
        };
        match (&last.form, &next.form) {
            (StatementForm::Definitions(_), StatementForm::Definitions(_)) => {
                is_bare(last_tokens) && is_bare(next_tokens)
            }
            (
                StatementForm::Expr(_) | StatementForm::Broken(_),
                StatementForm::Expr(_) | StatementForm::Broken(_),
            ) => !self.surely_starts(&next_tokens[0]),
            _ => false,
        }
    }

    /// GHCi reads neighbouring definitions as one group, and neighbouring lines as one expression.
    fn join(&self, run: Vec<ParsedStatement>, tokens: &[Token]) -> Vec<Statement> {
        let pieces: Vec<Statement> = run
            .into_iter()
            .map(|(statement, tokens)| self.with_pieces(statement, tokens))
            .collect();
        if pieces.len() == 1 {
            return pieces;
        }
        if matches!(pieces[0].form, StatementForm::Definitions(_)) {
            // The signature and the equations of one function stay together.
            let functions: Vec<Statement> = pieces
                .chunk_by(|a, b| a.words[0] == b.words[0])
                .filter_map(group)
                .collect();
            let whole = group(&functions).filter(|_| functions.len() > 1);
            return match whole {
                Some(whole) => vec![Statement {
                    pieces: functions,
                    ..whole
                }],
                None => functions,
            };
        }
        let mut parser = Parser::new(self.source, tokens, None);
        match expr_with_wheres(&mut parser) {
            Ok(expr) if parser.position() == tokens.len() => {
                vec![Statement {
                    pieces,
                    ..self.finish(StatementForm::Expr(expr), tokens, &parser.layout)
                }]
            }
            _ => pieces,
        }
    }

    /// Adds the other ways to read a statement, which are tried if it does not work.
    fn with_pieces(&self, statement: Statement, tokens: &[Token]) -> Statement {
        let mut statement = self.with_swallowed(statement, tokens);
        let is_group = matches!(
            statement.form,
            StatementForm::Definitions(_) | StatementForm::Broken(_)
        ) && tokens[0].is("let");
        if is_group
            && statement.pieces.is_empty()
            && tokens
                .get(1)
                .is_some_and(|first| !first.is("let") && !first.is("{"))
        {
            let each = self.block(&tokens[1..]).into_iter().flat_map(|group| {
                if group.pieces.is_empty() {
                    vec![group]
                } else {
                    group.pieces
                }
            });
            statement.pieces = each.collect();
            let is_definition = |piece: &Statement| !piece.defined_names().is_empty();
            if statement.pieces.len() < 2 || !statement.pieces.iter().all(is_definition) {
                statement.pieces.clear();
            }
        }
        statement
    }

    /// A line that ends in `$` or `#` swallows the statement below, and so does any line above an
    /// indented one. If the two do not work as one, a fault in one must not fail the other.
    fn with_swallowed(&self, mut statement: Statement, tokens: &[Token]) -> Statement {
        let has_block = tokens
            .iter()
            .any(|token| token.is("do") || token.is("let") || token.is("="));
        let swallows = |last: &Token, next: &Token| {
            let unfinished = matches!(last.kind, TokenKind::Operator(_) | TokenKind::Reserved("="));
            let stands_apart = !has_block || unfinished && next.column <= tokens[0].column;
            stands_apart && next.starts_line && self.surely_starts(next)
        };
        let parts: Vec<&[Token]> = tokens
            .chunk_by(|last, next| !swallows(last, next))
            .collect();
        if parts.len() > 1
            && matches!(
                statement.form,
                StatementForm::Expr(_) | StatementForm::Definitions(_)
            )
        {
            statement.pieces = parts
                .into_iter()
                .flat_map(|part| self.block(part))
                .collect();
        }
        statement
    }

    fn finish(&self, form: StatementForm, tokens: &[Token], layout: &[usize]) -> Statement {
        let words: Vec<ArcStr> = tokens.iter().map(|token| self.word(token)).collect();
        let mut hasher = DefaultHasher::new();
        (&words, layout).hash(&mut hasher);
        let span = tokens
            .iter()
            .map(|token| token.span)
            .reduce(cover)
            .unwrap_or(self.source.span(0..0));
        Statement {
            form,
            source: self.source.clone(),
            span,
            fingerprint: hasher.finish(),
            words,
            pieces: Vec::new(),
        }
    }

    fn word(&self, token: &Token) -> ArcStr {
        match &token.kind {
            TokenKind::Name(text) | TokenKind::Constructor(text) | TokenKind::Operator(text) => {
                text.clone()
            }
            _ => self.source.slice(token.span).into(),
        }
    }
}

/// Several statements of definitions as one.
fn group(statements: &[Statement]) -> Option<Statement> {
    let (first, last) = (statements.first()?, statements.last()?);
    let decls = statements
        .iter()
        .flat_map(|statement| match &statement.form {
            StatementForm::Definitions(decls) => decls.as_slice(),
            _ => &[],
        });
    let mut hasher = DefaultHasher::new();
    statements
        .iter()
        .for_each(|statement| statement.fingerprint.hash(&mut hasher));
    Some(Statement {
        form: StatementForm::Definitions(merge_clauses(decls.cloned().collect())),
        source: first.source.clone(),
        span: cover(first.span, last.span),
        fingerprint: hasher.finish(),
        words: statements
            .iter()
            .flat_map(|statement| statement.words.clone())
            .collect(),
        pieces: Vec::new(),
    })
}

/// What follows `instance Tidally`. It defines `tidal`, and [`TIDALLY`] as the same.
fn instance(parser: &mut Parser, span: Span) -> Result<StatementForm, Error> {
    let mut decls = parser.wheres()?;
    parser.finish()?;
    if !matches!(defined_names(&decls)[..], [only] if only.text == "tidal") {
        return Err(Error::of(SyntaxError::BadInstance).at(span));
    }
    let name = |text: &str| Name {
        text: text.into(),
        span,
    };
    let stream = Expr::variable(name("tidal"));
    let body = TypeExpr {
        head: name("Stream"),
        arguments: Vec::new(),
    };
    let signature = Signature {
        constraints: Vec::new(),
        body,
    };
    decls.push(Decl::Signature(vec![name("tidal")], signature));
    decls.push(Decl::Function(
        name(TIDALLY),
        vec![Clause::plain(Vec::new(), stream)],
    ));
    Ok(StatementForm::Definitions(decls))
}

fn form(parser: &mut Parser) -> Result<StatementForm, Error> {
    let form = if let Some(decl) = parser.type_decl()? {
        StatementForm::Definitions(vec![decl])
    } else if parser.is_at_decl() {
        StatementForm::Definitions(vec![parser.decl()?])
    } else {
        match parser.qualifier()? {
            Qualifier::Expr(expr) => StatementForm::Expr(add_wheres(parser, expr)?),
            Qualifier::Bind(match_pattern, action) => StatementForm::Bind(match_pattern, action),
            Qualifier::Let(decls) => StatementForm::Definitions(decls),
        }
    };
    parser.finish().map(|()| form)
}
