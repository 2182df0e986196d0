//! Recognises Strudel, which is Tidal in JavaScript, and writes the same in our way.

use tidal_action::Source;
use tidal_pattern::Control;

use super::Remedy;
use crate::Expression;

/// How deep calls may stand in calls.
const MAX_DEPTH: usize = 16;

const THIS_IS_STRUDEL: &str = "This is written as in Strudel";

pub(super) fn remedy(statement: &str) -> Option<Remedy> {
    let text = statement.trim_end().trim_end_matches(';');
    if let Some(tempo) = text
        .strip_prefix("setcpm(")
        .and_then(|it| it.strip_suffix(')'))
    {
        return Some(with_ours(statement, format!("setcps ({tempo}/60)")));
    }
    let (stream, code, is_marked) = match text.split_once('$') {
        Some(("", code)) if code.starts_with(':') => ("d1", &code[1..], true),
        Some((stream, code)) if !stream.contains('(') => (stream.trim(), code, false),
        _ => ("d1", text, false),
    };
    let mut reader = Reader {
        rest: code,
        is_foreign: false,
    };
    let ours = reader.chain(0).filter(|_| reader.rest.trim().is_empty());
    if !(is_marked || ours.is_some() && reader.is_foreign) {
        return None;
    }
    let plays = |ours: &Code| {
        let expression =
            Expression::evaluate_with(Source::new("", &ours.text), |error, _, _| error);
        expression.is_ok_and(|it| it.controls().is_some())
    };
    Some(match ours.filter(plays) {
        Some(ours) => with_ours(statement, format!("{stream} $ {}", ours.text)),
        None => {
            let example =
                r#"`s("bd sn").fast(2).room(0.3)` is `d1 $ fast 2 $ s "bd sn" # room 0.3`"#;
            (format!("{THIS_IS_STRUDEL}. Here, {example}."), None)
        }
    })
}

fn with_ours(statement: &str, ours: String) -> Remedy {
    let hint = format!("{THIS_IS_STRUDEL}. Here it is `{ours}`.");
    (hint, Some((0..statement.len(), ours)))
}

/// Some of our code, and how tightly it holds together.
struct Code {
    text: String,
    hold: Hold,
}

#[derive(PartialEq, PartialOrd)]
enum Hold {
    /// With `$`, or a lambda.
    Loose,
    /// An application, or controls joined by `#`.
    Controls,
    Word,
}

impl Code {
    fn holding(self, hold: Hold) -> String {
        match self.hold >= hold {
            true => self.text,
            false => format!("({})", self.text),
        }
    }
}

struct Reader<'a> {
    rest: &'a str,
    /// Whether anything has been met that is not also Haskell as people write it.
    is_foreign: bool,
}

impl<'a> Reader<'a> {
    /// A value and the methods that are called on it.
    fn chain(&mut self, depth: usize) -> Option<Code> {
        let mut code = self.value(depth)?;
        while self.take(".") {
            let name = self.run_of(is_in_name)?;
            let call = call(name, self.arguments(depth)?);
            self.is_foreign = true;
            code = match matches!(name, "s" | "sound") || Control::find(name).is_some() {
                true => Code {
                    text: format!("{} # {call}", code.holding(Hold::Controls)),
                    hold: Hold::Controls,
                },
                false => Code {
                    text: format!("{call} $ {}", code.text),
                    hold: Hold::Loose,
                },
            };
        }
        Some(code)
    }

    fn value(&mut self, depth: usize) -> Option<Code> {
        let code = |text, hold| Some(Code { text, hold });
        if depth >= MAX_DEPTH {
            return None;
        }
        if let Some(quote) = ["\"", "'", "`"].into_iter().find(|quote| self.take(quote)) {
            let inside;
            (inside, self.rest) = self.rest.split_once(quote)?;
            return code(format!("\"{}\"", inside.replace('\n', " ")), Hold::Word);
        }
        if let Some(number) = self.run_of(|c| c.is_ascii_digit() || ".-/ ".contains(c)) {
            let number = number.trim().replace("-.", "-0.");
            let zero = if number.starts_with('.') { "0" } else { "" };
            let hold = if number.contains(['-', '/']) {
                Hold::Loose
            } else {
                Hold::Word
            };
            return code(format!("{zero}{number}"), hold);
        }
        let name = self.run_of(is_in_name)?;
        if self.take("=>") {
            return code(
                format!("\\{name} -> {}", self.chain(depth + 1)?.text),
                Hold::Loose,
            );
        }
        if !self.rest.starts_with('(') {
            return code(name.to_owned(), Hold::Word);
        }
        let arguments = self.arguments(depth)?;
        let of_list = match name {
            "stack" | "cat" | "slowcat" | "fastcat" => name,
            "seq" | "sequence" => "fastcat",
            _ => return code(call(name, arguments), Hold::Controls),
        };
        self.is_foreign |= arguments.len() > 1;
        let items = Vec::from_iter(arguments.into_iter().map(|item| item.text));
        code(format!("{of_list} [{}]", items.join(", ")), Hold::Controls)
    }

    fn arguments(&mut self, depth: usize) -> Option<Vec<Code>> {
        self.rest = self.rest.strip_prefix('(')?;
        let mut arguments = Vec::new();
        while !self.take(")") {
            arguments.push(self.chain(depth + 1)?);
            if !self.take(",") && !self.rest.starts_with(')') {
                return None;
            }
        }
        Some(arguments)
    }

    fn take(&mut self, sign: &str) -> bool {
        self.rest = self.rest.trim_start();
        let after = self.rest.strip_prefix(sign);
        self.rest = after.unwrap_or(self.rest);
        after.is_some()
    }

    fn run_of(&mut self, fits: fn(char) -> bool) -> Option<&'a str> {
        let run;
        (run, self.rest) =
            (self.rest).split_at(self.rest.find(|c| !fits(c)).unwrap_or(self.rest.len()));
        Some(run).filter(|run| !run.is_empty())
    }
}

fn is_in_name(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

fn call(name: &str, arguments: Vec<Code>) -> String {
    let arguments = arguments.into_iter().map(|it| it.holding(Hold::Word));
    Vec::from_iter([name.to_owned()].into_iter().chain(arguments)).join(" ")
}
