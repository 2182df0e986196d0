//! Finds what a text defines by its tokens alone.

use tidal_action::Source;

use super::lexer::{self, Lexeme, Token};

/// The SynthDefs and aliases that a file seems to define, found without running it.
pub fn names_in(source: &Source) -> Vec<String> {
    let lexemes = lexer::tokens(source.text());
    let synths = synth_defs(&lexemes);
    let aliases = first_arguments(&lexemes, Token::Name("addSynth"));
    let mut names = Vec::from_iter(synths.chain(aliases).map(str::to_owned));
    names.sort();
    names.dedup();
    names
}

pub(super) fn synth_defs<'a>(lexemes: &[Lexeme<'a>]) -> impl Iterator<Item = &'a str> {
    first_arguments(lexemes, Token::Class("SynthDef"))
}

/// The plain names that calls of `callee` start with.
fn first_arguments<'a>(lexemes: &[Lexeme<'a>], callee: Token<'a>) -> impl Iterator<Item = &'a str> {
    let calls = (0..lexemes.len()).filter(move |&place| lexemes[place].token == callee);
    calls.filter_map(|place| {
        let says_nothing = |it: &Token| {
            matches!(
                it,
                Token::Mark(".") | Token::Name("new") | Token::Key("name")
            )
        };
        let after = lexemes[place + 1..].iter().map(|it| it.token);
        let mut after = after.filter(|it| !says_nothing(it));
        match [after.next()?, after.next()?, after.next()?] {
            [_, _, Token::Operator(_)] => None,
            [Token::Open('('), Token::Symbol(name) | Token::Text(name), _] => Some(name),
            _ => None,
        }
    })
}
