//! Writes random calls of library functions, from their types alone.

use fastrand::Rng;
use tidal_lang::Topic;

const CONTROLS: &str = "Pattern ValueMap";
/// What a type variable may stand for.
const ITEMS: [&str; 5] = ["ValueMap", "Double", "Int", "Time", "String"];

/// Ready-made arguments, by type, separated by `;`. Other types are built from these.
const ARGUMENTS: &[(&str, &str)] = &[
    ("Int", "1; 2; 3; 5"),
    ("Time", "0.25; 1/3; 0.75; 1; 1.5; 2; 3"),
    ("Double", "0.2; 0.5; 0.9"),
    ("Note", "0; 7"),
    ("Context", "Context []"),
    ("Word8", "1; 2"),
    ("Bool", "True; False"),
    ("Value", "VF 1; VF 2"),
    ("String", r#""a"; "b"; "up"; "n"; "s"; "x 0 1x"; "1 2""#),
    (
        "(Time, Time)",
        "(0, 0.5); (0.25, 0.75); (1/3, 1); (0.5, 1.5); (0, 2)",
    ),
    (
        "Arc",
        "Arc 0 0.5; Arc 0.25 0.75; Arc (1/3) 1; Arc 0.5 1.5; Arc 0 2",
    ),
    (
        "Pattern Int",
        r#"2; 3; "<2 3>"; "1 3"; "0 [2 1] 4"; "3 2/2"; "[1, 2]"; irand 3 |+ 1"#,
    ),
    (
        "Pattern Time",
        r#"0.25; 2; 1.5; "<0.5 2>"; "0.25 1 0.75"; "{1 2 0.5}%2"; "-1 2"; range 0.5 2 saw"#,
    ),
    (
        "Pattern Double",
        r#"0.5; "0.2 0.9"; "<0.1 0.6>/2 0.4 1"; segment 3 rand; sine; rand"#,
    ),
    ("Pattern Note", r#"2; "c'maj e"; "0 <3 5>/2 7""#),
    (
        "Pattern Bool",
        r#""t f t"; "t(3,8)"; "<t f> t"; "t/2 f"; "t"; brand"#,
    ),
    (
        "Pattern String",
        r#""a b"; "<a b> a/2 b"; "up <down converge>"; "major minor"; "1 2""#,
    ),
    (
        CONTROLS,
        r#"s "a b c"; s "a [b <c d>]*2"; s "{a b c}%4, d?"; s "a/2 b"; slow 1.5 (s "a b");
        n "c'maj e'min" # s "a"; s "a(3,8)" # n "1 2 3"; s "a b" # speed sine;
        s "a b" # pF "a" 0.5; s "a b" # pI "a" 2; s "a b" # pB "a" "t"; s "a b" # pR "a" 0.5; 0.25 ~> s "a b""#,
    ),
    (
        "Pattern (Map String (Value, Value))",
        r#"pure (Map.singleton "n" (VN 0, VN 2))"#,
    ),
    ("Sequence Bool", r#""t f f t f"; "t(3,8)""#),
    ("Sequence Int", r#""0 [2 4] 0 <5 7>"; "1 ~ 2!2 1@2""#),
    ("Sequence String", r#""a [b a] b c"; "a b*2 ~ a?""#),
    ("Pattern (Map String Int)", r#"pure (Map.singleton "n" 1)"#),
    ("String -> ValueMap", r#"mS "s"; mF "n""#),
    ("Int -> Bool", "even; (> 0)"),
    ("Time -> Bool", "(< 1.3); (> 0.5) . cyclePos"),
    ("Time -> Time", "(+ 0.25); (* 2)"),
    (
        "Maybe Arc -> Maybe Arc -> Maybe Arc",
        "const; flip const; liftA2 sect",
    ),
];

/// A library function that gives a pattern.
pub(super) struct Function {
    pub(super) name: String,
    signature: String,
}

impl Function {
    pub(super) fn all() -> Vec<Self> {
        let functions = Topic::all().into_iter().map(|topic| Self {
            name: topic.names[0].clone(),
            signature: topic.signature.rsplit("=> ").next().unwrap().to_owned(),
        });
        functions
            // Older forms, which take a stream's name and drop it.
            .filter(|it| !it.signature.starts_with("ID -> "))
            .filter(|it| it.types(|_| "Int").pop().unwrap().starts_with("Pattern "))
            .collect()
    }

    /// Those of its arguments and its result, with `item` for the variables and without synonyms.
    fn types(&self, mut item: impl FnMut(&str) -> &'static str) -> Vec<String> {
        let mut plain = String::new();
        for piece in self
            .signature
            .split_inclusive(|c: char| !c.is_alphanumeric())
        {
            let word = piece.trim_end_matches(|c: char| !c.is_alphanumeric());
            plain += match word {
                "ControlPattern" => CONTROLS,
                "Rational" => "Time",
                "Integer" => "Int",
                _ if word.starts_with(char::is_lowercase) => item(word),
                _ => word,
            };
            plain += &piece[word.len()..];
        }
        split(&plain, " -> ").into_iter().map(Into::into).collect()
    }

    /// Whether it can take a control pattern last, and give one.
    pub(super) fn transforms(&self) -> bool {
        (self.types(|_| "ValueMap")).ends_with(&[CONTROLS.into(), CONTROLS.into()])
    }
}

pub(super) struct Writer<'a> {
    pub(super) random: Rng,
    /// The functions that are put around control patterns among the arguments.
    pub(super) transforms: &'a [&'a Function],
}

impl Writer<'_> {
    /// A call with its result's type, with `depth` more functions around its control patterns. It
    /// may not suit the function's constraints. `None` if an argument's type is unknown here.
    pub(super) fn call(&mut self, function: &Function, depth: usize) -> Option<(String, String)> {
        let mut items = [(); 26].map(|()| ITEMS[self.random.usize(..ITEMS.len())]);
        if self.random.bool() {
            items = [if depth > 0 { ITEMS[0] } else { items[0] }; 26];
        }
        let mut types = function.types(|name| items[usize::from(name.as_bytes()[0] - b'a')]);
        let result = types.pop()?;
        Some((self.apply(function, &types, depth)?, result))
    }

    fn apply(&mut self, function: &Function, types: &[String], depth: usize) -> Option<String> {
        let mut text = format!("({})", function.name);
        for ty in types {
            text += &format!(" ({})", self.value(ty, depth)?);
        }
        Some(text)
    }

    fn transform(&mut self) -> Option<String> {
        let function = self.random.choice(self.transforms)?;
        let types = function.types(|_| "ValueMap");
        self.apply(function, &types[..types.len() - 2], 0)
    }

    fn value(&mut self, ty: &str, depth: usize) -> Option<String> {
        if ty == CONTROLS && depth > 0 {
            return Some(format!(
                "{} $ {}",
                self.transform()?,
                self.value(ty, depth - 1)?
            ));
        }
        if let Some((_, choices)) = ARGUMENTS.iter().find(|(known, _)| *known == ty) {
            let choice = self.random.choice(choices.split(';').collect::<Vec<_>>())?;
            return Some(format!("{} :: {ty}", choice.trim()));
        }
        if let [from, to @ ..] = &split(ty, " -> ")[..]
            && !to.is_empty()
        {
            return self.function(from, &to.join(" -> "), depth);
        }
        let inside = &ty[1..ty.len() - 1];
        let (types, [open, close]) = match ty.split_once(' ') {
            _ if ty.starts_with('[') => (vec![inside; self.random.usize(2..4)], ["[", "]"]),
            _ if ty.starts_with('(') => (split(inside, ", "), ["(", ")"]),
            Some(("Maybe", item)) => (vec![item], ["Just (", ")"]),
            Some(("Pattern", item)) => (vec![item; 3], ["fastFromList [", "]"]),
            _ => return None,
        };
        let items: Option<Vec<_>> = types.iter().map(|ty| self.value(ty, 0)).collect();
        Some(format!("{open}{}{close}", items?.join(", ")))
    }

    fn function(&mut self, from: &str, to: &str, depth: usize) -> Option<String> {
        if from != to {
            return Some(format!("const ({})", self.value(to, 0)?));
        }
        let choices: &[&str] = match from {
            CONTROLS if depth > 0 => return self.transform(),
            _ if from.starts_with("Pattern ") => &["rev", "fast 2", "slow 1.5", "(0.25 ~>)"],
            _ if from.starts_with('[') => &["reverse"],
            _ => &["id"],
        };
        self.random.choice(choices).map(ToString::to_string)
    }
}

/// Splits at each `separator` that is outside all brackets.
fn split<'a>(text: &'a str, separator: &str) -> Vec<&'a str> {
    let (mut pieces, mut start) = (Vec::new(), 0);
    for (at, _) in text.match_indices(separator) {
        if text[..at].matches(['(', '[']).count() == text[..at].matches([')', ']']).count() {
            pieces.push(&text[start..at]);
            start = at + separator.len();
        }
    }
    pieces.push(&text[start..]);
    pieces
}
