//! Pairs brackets, so that one that is missing or left over disturbs as few others as can be.

use super::lexer::{Lexeme, Token};

/// How many open brackets one that closes may look back over.
const REACH: usize = 8;

/// For each token that is a bracket with a partner, the place of that.
pub(super) fn partners(lexemes: &[Lexeme]) -> Vec<Option<usize>> {
    let mut partners = vec![None; lexemes.len()];
    let mut open: Vec<usize> = Vec::new();
    for (place, lexeme) in lexemes.iter().enumerate() {
        let wanted = Token::Open(match lexeme.token {
            Token::Close(')') => '(',
            Token::Close(']') => '[',
            Token::Close(_) => '{',
            Token::Open(_) => {
                open.push(place);
                continue;
            }
            _ => continue,
        });
        let mut within_reach = (0..open.len()).rev().take(REACH);
        let Some(depth) = within_reach.find(|&it| lexemes[open[it]].token == wanted) else {
            continue;
        };
        // In the middle of a function it is more likely one too many than the end of that function.
        let is_function = |&it: &usize| lexemes[it].token == Token::Open('{');
        let ends_function = open[depth + 1..].iter().any(is_function);
        if !ends_function
            || lexeme.indent <= lexemes[open[depth]].indent
                && ends_line_of_closers(&lexemes[..=place])
        {
            (partners[place], partners[open[depth]]) = (Some(open[depth]), Some(place));
            open.truncate(depth);
        }
    }
    partners
}

/// Whether the last token has only closing brackets before it on its line.
fn ends_line_of_closers(lexemes: &[Lexeme]) -> bool {
    let back = lexemes.iter().rev().take(REACH);
    back.take_while(|it| matches!(it.token, Token::Close(_)))
        .any(|it| it.starts_line)
}
