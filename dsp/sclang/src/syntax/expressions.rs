//! Reads expressions. All operators bind alike, from left to right, and less tightly than calls.

use tidal_pattern::Result;

use super::lexer::{Token, escaped};
use super::parser::Parser;
use super::{Expr, Function, Kind, Literal, Message, Parameter, Parameters};

/// The arguments that `_` stands for. No variable can have these names.
const HOLES: [&str; 8] = ["_0", "_1", "_2", "_3", "_4", "_5", "_6", "_7"];

const COMMA: Token = Token::Mark(",");

impl<'a> Parser<'a> {
    pub(super) fn expression(&mut self) -> Result<Expr<'a>> {
        let (start, holes) = (self.at, self.holes);
        if self.peek() == Token::Mark("#") && matches!(self.ahead(1), Token::Name(_)) {
            return self.unpacking();
        }
        let left = self.operations(Token::End)?;
        if !self.eat(Token::Mark("=")) {
            return Ok(self.with_holes_filled(start, left, holes));
        }
        let value = self.nested(Self::expression)?;
        Ok(match left.kind {
            Kind::Variable(_) | Kind::Environment(_) => {
                let exprs = &self.trees.exprs;
                self.expr(start, Kind::Assign(exprs.alloc(left), exprs.alloc(value)))
            }
            Kind::Message(getter) => {
                let name = match getter.name {
                    "at" => "put",
                    "copySeries" => "putSeries",
                    name => self.trees.texts.alloc_str(&format!("{name}_")),
                };
                let setter = Message::new(name, [&getter.operands[..], &[value]].concat());
                self.with_holes_filled(start, self.message(start, setter), holes)
            }
            _ => return Err(self.expected("a variable before the `=`").at(left.span)),
        })
    }

    fn unpacking(&mut self) -> Result<Expr<'a>> {
        let start = self.at;
        self.at += 1;
        let names = self.parameters(Token::Mark("="))?;
        if !self.eat(Token::Mark("=")) {
            return Err(self.expected("`=`"));
        }
        let value = self.nested(Self::expression)?;
        let names = self.trees.unpackings.alloc(names);
        Ok(self.expr(start, Kind::Unpack(names, self.trees.exprs.alloc(value))))
    }

    /// Makes a function of `body` if it has any `_` past the first `holes`, and is more than just that.
    fn with_holes_filled(&mut self, start: usize, body: Expr<'a>, holes: usize) -> Expr<'a> {
        if self.holes == holes || matches!(body.kind, Kind::Variable(_)) {
            return body;
        }
        let names = &HOLES[holes..std::mem::replace(&mut self.holes, holes)];
        let named = names.iter().map(|&name| Parameter {
            name,
            default: None,
        });
        let function = self.trees.functions.alloc(Function {
            parameters: Parameters {
                named: named.collect(),
                rest: None,
            },
            body: self.trees.exprs.alloc_extend([body]),
        });
        self.expr(start, Kind::Function(function))
    }

    /// Operands with any operators between them but `closer`.
    pub(super) fn operations(&mut self, closer: Token) -> Result<Expr<'a>> {
        let start = self.at;
        let mut left = self.operand()?;
        while let token @ (Token::Operator(name) | Token::Key(name)) = self.peek()
            && token != closer
        {
            self.at += 1;
            let adverb = match (self.peek(), self.ahead(1)) {
                (Token::Mark("."), Token::Name(name)) => Some(Literal::Symbol(name)),
                (Token::Mark("."), Token::Int(depth)) => Some(Literal::Int(depth)),
                _ => None,
            };
            self.at += 2 * usize::from(adverb.is_some());
            let (right_start, holes) = (self.at, self.holes);
            let right = self.operand()?;
            let mut operands = vec![left, self.with_holes_filled(right_start, right, holes)];
            operands.extend(adverb.map(|it| self.expr(start, Kind::Literal(it))));
            left = self.message(start, Message::new(name, operands));
        }
        Ok(left)
    }

    /// A value, with the calls and indices that follow it.
    fn operand(&mut self) -> Result<Expr<'a>> {
        let start = self.at;
        let mut operand = self.primary()?;
        loop {
            let message = match (self.peek(), self.ahead(1)) {
                (Token::Mark("."), Token::Name(name)) => {
                    self.at += 2;
                    self.call(Message::new(name, [operand]))?
                }
                (Token::Mark("."), Token::Open('(')) => {
                    self.at += 1;
                    self.call(Message::new("value", [operand]))?
                }
                (Token::Mark("."), Token::Open('[')) => {
                    self.at += 1;
                    self.index(operand)?
                }
                (Token::Open('['), _) if self.goes_on() => self.index(operand)?,
                _ => return Ok(operand),
            };
            operand = self.message(start, message);
        }
    }

    /// Whether the bracket that comes next belongs to what is before it. Outside functions, one at the
    /// start of a line more likely follows a missing `;`.
    fn goes_on(&self) -> bool {
        let lexeme = &self.lexemes[self.at];
        let follows_class = matches!(
            self.lexemes[self.at - 1].token,
            Token::Class(_) | Token::Name("new")
        );
        !lexeme.starts_line || follows_class || self.is_in_function && lexeme.indent > 0
    }

    fn has_arguments(&self) -> bool {
        self.peek() == Token::Open('{') || self.peek() == Token::Open('(') && self.goes_on()
    }

    /// Adds any arguments in brackets, and any functions after those.
    fn call(&mut self, mut message: Message<'a>) -> Result<Message<'a>> {
        if self.peek() == Token::Open('(') && self.goes_on() {
            self.items(|it| {
                if let Token::Key(name) = it.peek() {
                    it.at += 1;
                    message.keywords.push((name, it.item()?));
                } else if it.eat(Token::Operator("*")) {
                    message.spread = Some(it.item()?);
                } else {
                    message.operands.push(it.item()?);
                }
                Ok(())
            })?;
            if self.starts_line() && !self.is_in_function {
                return Ok(message);
            }
        }
        while self.peek() == Token::Open('{') {
            message.operands.push(self.function()?);
        }
        Ok(message)
    }

    /// Has `read` take each of the things that stand between commas in the next bracket.
    fn items(&mut self, mut read: impl FnMut(&mut Self) -> Result) -> Result {
        self.bracketed(|it, end| {
            while it.at < end {
                read(it)?;
                if !it.eat(COMMA) {
                    break;
                }
            }
            Ok(())
        })
    }

    /// What stands between two commas may be several statements.
    fn item(&mut self) -> Result<Expr<'a>> {
        let start = self.at;
        let mut statements = vec![self.expression()?];
        while self.eat(Token::Mark(";")) && !matches!(self.peek(), COMMA | Token::Close(_)) {
            statements.push(self.expression()?);
        }
        Ok(match statements[..] {
            [only] => only,
            _ => self.expr(
                start,
                Kind::Block(self.trees.exprs.alloc_extend(statements)),
            ),
        })
    }

    /// The items of the next bracket. A key and its value are two.
    fn array(&mut self) -> Result<Expr<'a>> {
        let (start, mut items) = (self.at, Vec::new());
        self.items(|it| {
            if let Token::Key(name) = it.peek() {
                items.push(it.literal(Literal::Symbol(name)));
            }
            items.push(it.item()?);
            if it.eat(Token::Mark(":")) {
                items.push(it.item()?);
            }
            Ok(())
        })?;
        Ok(self.expr(start, Kind::Array(self.trees.exprs.alloc_extend(items))))
    }

    fn has_outermost(&self, end: usize, fits: impl Fn(usize, Token) -> bool) -> bool {
        (self.outermost(self.at + 1, end)).any(|place| fits(place, self.lexemes[place].token))
    }

    fn index(&mut self, array: Expr<'a>) -> Result<Message<'a>> {
        if self.has_outermost(self.end_of_bracket()?, |_, it| it == Token::Mark("..")) {
            let [first, second, last] = self.range()?;
            return Ok(Message::new("copySeries", [array, first, second, last]));
        }
        let mut message = Message::new("at", [array]);
        self.items(|it| it.item().map(|index| message.operands.push(index)))?;
        Ok(message)
    }

    /// `first, second .. last` in a bracket, with nil for each that is left out.
    fn range(&mut self) -> Result<[Expr<'a>; 3]> {
        let dots = Token::Mark("..");
        self.bracketed(|it, end| {
            let nil = it.expr(it.at, Kind::Literal(Literal::Nil));
            let first = if it.peek() == dots {
                nil
            } else {
                it.expression()?
            };
            let second = if it.eat(COMMA) { it.expression()? } else { nil };
            if !it.eat(dots) {
                return Err(it.expected("`..`"));
            }
            Ok([
                first,
                second,
                if it.at == end { nil } else { it.expression()? },
            ])
        })
    }

    /// A block, a range or an Event.
    pub(super) fn round_brackets(&mut self) -> Result<Expr<'a>> {
        let (start, end) = (self.at, self.end_of_bracket()?);
        let is_one =
            !self.has_outermost(end, |place, it| it == Token::Mark(";") && place + 1 < end);
        let has = |mark| is_one && self.has_outermost(end, |_, it| it == Token::Mark(mark));
        if has("..") {
            let range = Message::new("series", self.range()?);
            Ok(self.message(start, range))
        } else if has(":") || is_one && matches!(self.ahead(1), Token::Key(_) | Token::Close(_)) {
            let event = self.expr(start, Kind::Literal(Literal::Class("Event")));
            let event = Message::new("newFrom", [event, self.array()?]);
            Ok(self.message(start, event))
        } else {
            let statements = self.bracketed(|it, end| Ok(it.statements(end)))?;
            Ok(self.expr(start, Kind::Block(statements)))
        }
    }

    /// Takes the next token, which stands for `value`.
    fn literal(&mut self, value: Literal<'a>) -> Expr<'a> {
        self.at += 1;
        self.expr(self.at - 1, Kind::Literal(value))
    }

    fn primary(&mut self) -> Result<Expr<'a>> {
        let start = self.at;
        let value = match self.peek() {
            Token::Int(number) => Literal::Int(number),
            Token::Float(number) => Literal::Float(number),
            Token::Symbol(name) => Literal::Symbol(name),
            Token::Char(character) => Literal::Char(character),
            Token::Name("nil") => Literal::Nil,
            Token::Name("true") => Literal::Bool(true),
            Token::Name("false") => Literal::Bool(false),
            Token::Text(_) => return Ok(self.text()),
            Token::Open('(') => return self.round_brackets(),
            Token::Open('[') => return self.array(),
            Token::Open(_) => return self.function(),
            Token::Class(name) => return self.class(name),
            Token::Name(name) if name != "var" && name != "arg" => {
                self.at += 1;
                if !self.has_arguments() {
                    return Ok(self.expr(start, Kind::Variable(name)));
                }
                let call = self.call(Message::new(name, []))?;
                return Ok(self.message(start, call));
            }
            Token::Mark(mark @ ("~" | "_" | "#" | "`")) | Token::Operator(mark @ "-") => {
                self.at += 1;
                return self.nested(|it| it.prefixed(start, mark));
            }
            _ => return Err(self.expected("a value")),
        };
        Ok(self.literal(value))
    }

    /// What follows `mark`.
    fn prefixed(&mut self, start: usize, mark: &str) -> Result<Expr<'a>> {
        let kind = match mark {
            "~" => Kind::Environment(self.name()?),
            "_" => {
                let name = HOLES
                    .get(self.holes)
                    .ok_or_else(|| self.expected("no further `_`"))?;
                self.holes += 1;
                Kind::Variable(name)
            }
            "`" => {
                let value = self.primary()?;
                return Ok(self.message(start, Message::new("asRef", [value])));
            }
            _ => match (mark, self.primary()?) {
                ("#", literal) => literal.kind,
                (
                    _,
                    Expr {
                        kind: Kind::Literal(Literal::Int(it)),
                        ..
                    },
                ) => Kind::Literal(Literal::Int(it.wrapping_neg())),
                (
                    _,
                    Expr {
                        kind: Kind::Literal(Literal::Float(it)),
                        ..
                    },
                ) => Kind::Literal(Literal::Float(-it)),
                (_, value) => return Ok(self.message(start, Message::new("neg", [value]))),
            },
        };
        Ok(self.expr(start, kind))
    }

    fn class(&mut self, name: &'a str) -> Result<Expr<'a>> {
        let (start, class) = (self.at, self.literal(Literal::Class(name)));
        let message = if self.peek() == Token::Open('[') {
            Message::new("newFrom", [class, self.array()?])
        } else if self.has_arguments() {
            self.call(Message::new("new", [class]))?
        } else {
            return Ok(class);
        };
        Ok(self.message(start, message))
    }

    /// Texts in a row are one.
    fn text(&mut self) -> Expr<'a> {
        let (start, mut text) = (self.at, String::new());
        while let Token::Text(written) = self.peek() {
            self.at += 1;
            let mut characters = written.chars();
            while let Some(character) = characters.next() {
                text.extend(match character {
                    '\\' => characters.next().map(escaped),
                    _ => Some(character),
                });
            }
        }
        self.expr(
            start,
            Kind::Literal(Literal::Text(self.trees.texts.alloc_str(&text))),
        )
    }
}
