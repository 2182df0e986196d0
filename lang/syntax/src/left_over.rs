//! The lines that remain of a statement whose first line has been commented out. They belong to
//! nothing: were they to join the statement above, muting one stream would change another.

use tidal_action::Source;

use crate::lexer;
use crate::token::{Token, TokenKind};

/// How many words, at most, tell which stream a statement is for: `xfadeIn 1 4`.
const HEAD_WORDS: usize = 3;

/// How far a statement has got.
#[derive(Default)]
struct Progress {
    open_brackets: usize,
    needs_operand: bool,
}

impl Progress {
    fn pass(&mut self, token: &Token) {
        self.open_brackets += usize::from(token.opens_bracket());
        self.open_brackets = (self.open_brackets).saturating_sub(token.closes_bracket().into());
        self.needs_operand = needs_operand(token);
    }
}

fn needs_operand(token: &Token) -> bool {
    matches!(token.kind, TokenKind::Operator(_)) || token.is("=")
}

/// A block without such lines. `starts` says whether a token surely starts a statement.
pub(crate) fn without(
    source: &Source,
    block: &[Token],
    starts: &dyn Fn(&Token) -> bool,
) -> Vec<Token> {
    let mut kept: Vec<Token> = Vec::new();
    // Where the last statement that was kept begins, and the one that is being left out.
    let (mut above, mut left_out) = (0, None);
    for token in block {
        if token.starts_line
            && let Some((head, progress)) = commented_out(source, token, starts)
        {
            left_out = (!is_other_first_line(source, &kept[above..], &head)).then_some(progress);
        }
        left_out.take_if(|progress| !goes_on(progress, token, starts));
        match &mut left_out {
            Some(progress) => progress.pass(token),
            None => {
                if token.starts_line && starts(token) {
                    above = kept.len();
                }
                kept.push(token.clone());
            }
        }
    }
    kept
}

fn goes_on(progress: &Progress, token: &Token, starts: &dyn Fn(&Token) -> bool) -> bool {
    match token.starts_line {
        true if starts(token) => false,
        _ if progress.open_brackets > 0 => true,
        _ if token.closes_bracket() || token.is(",") => false,
        true => progress.needs_operand || matches!(token.kind, TokenKind::Operator(_)),
        false => true,
    }
}

/// The statement that starts in the comments just above `token`: its head, and how far they take it.
fn commented_out(
    source: &Source,
    token: &Token,
    starts: &dyn Fn(&Token) -> bool,
) -> Option<(Vec<String>, Progress)> {
    let lines = source.text()[..token.span.start as usize].rsplit('\n');
    let comments = (lines.skip(1)).map_while(|line| line.trim_start().strip_prefix("--"));
    let mut later = Vec::new();
    for comment in comments {
        let comment = Source::in_library(comment);
        let mut tokens = lexer::tokens(&comment);
        if is_first_line(&comment, &tokens, starts) {
            let (head, mut progress) = (head(&comment, &tokens), Progress::default());
            (tokens.iter().chain(later.iter().rev())).for_each(|token| progress.pass(token));
            return Some((head, progress));
        }
        tokens.reverse();
        later.append(&mut tokens);
    }
    None
}

/// Prose such as `-- all the drums` starts with an action's name too, but has no `$`.
fn is_first_line(source: &Source, tokens: &[Token], starts: &dyn Fn(&Token) -> bool) -> bool {
    match tokens {
        [first, ..] if !starts(first) => false,
        [only] => source
            .slice(only.span)
            .ends_with(|c: char| c.is_ascii_digit()),
        [first, rest @ ..] if first.is("let") => rest.iter().any(|token| token.is("=")),
        _ => tokens.iter().any(|token| token.is_operator("$")),
    }
}

fn head(source: &Source, tokens: &[Token]) -> Vec<String> {
    let words = tokens.iter().take_while(|token| !needs_operand(token));
    (words.take(HEAD_WORDS))
        .map(|token| source.slice(token.span).to_owned())
        .collect()
}

/// Whether a comment with this head is only another first line for the statement `above`: that is for
/// the same stream, or cannot do without the lines below.
fn is_other_first_line(source: &Source, above: &[Token], commented: &[String]) -> bool {
    let Some(last) = above.last() else {
        return false;
    };
    let has_pattern = |token: &Token| needs_operand(token) || token.opens_bracket();
    needs_operand(last)
        || !above.iter().any(has_pattern) && !last.is("do")
        || head(source, above) == commented
}
