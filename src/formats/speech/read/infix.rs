//! The statements and rule expansions of JSGF and ABNF, which differ mostly in their tokens.

use std::borrow::Cow;

use super::cursor::Cursor;
use super::expansion::{Repeat, Rules};
use super::notation;
use crate::formats::source::{Fault, MOST_ERRORS};
use crate::formats::{GrammarFormat, weight};

#[derive(Debug, PartialEq)]
pub(super) enum Token<'s> {
    /// A word without quotes.
    Bare(&'s str),
    Quoted(Cow<'s, str>),
    Rule(&'s str),
    Uri(&'s str, Option<&'s str>),
    Tag(Cow<'s, str>),
    Weight(f64),
    Repeat(Repeat),
    /// ABNF's `!fr-CA`, which only a recognizer's pronunciations care about.
    Language,
    /// One of `( ) [ ] | = ;`.
    Mark(char),
    End,
}

/// Reads one of a format's own tokens, at a character that starts no shared one.
pub(super) type Lexer = for<'s> fn(&mut Cursor<'s>) -> Result<Token<'s>, Fault>;

pub(super) fn next<'s>(cursor: &mut Cursor<'s>, lexer: Lexer) -> Result<(usize, Token<'s>), Fault> {
    cursor.skip_blanks()?;
    let at = cursor.at;
    let token = match cursor.peek() {
        None => Token::End,
        Some(mark @ ('(' | ')' | '[' | ']' | '|' | '=' | ';')) => {
            cursor.pass_operator();
            Token::Mark(mark)
        }
        Some('/') => {
            let text = cursor.short('/', "|;", "weight")?;
            Token::Weight(weight::parse(text).map_err(|message| (at, message.into()))?)
        }
        Some(_) => match cursor.typographic_quote() {
            Some(words) => Token::Quoted(words.into()),
            None => lexer(cursor)?,
        },
    };
    Ok((at, token))
}

/// Reads statements to the end of the file. After a fault it goes on behind the next `;`.
pub(super) fn statements<'s>(
    cursor: &mut Cursor<'s>,
    lexer: Lexer,
    rules: &mut Rules<'_>,
    mut statement: impl FnMut(&mut Cursor<'s>, &mut Rules<'_>) -> Result<(), Fault>,
) -> Vec<Fault> {
    let mut faults = Vec::new();
    while faults.len() < MOST_ERRORS {
        faults.extend(cursor.skip_blanks().err());
        let start = cursor.at;
        if cursor.rest().is_empty() {
            break;
        }
        if cursor.eat(';') {
            rules.warn(start, "this ; ends no statement, and is skipped");
        } else if cursor.eat('#') {
            cursor.take_while(|c| c != '\n');
            rules.warn(start, "the line is skipped from this # on; comments start with //");
        } else if let Err(fault) = statement(cursor, rules) {
            faults.push(fault);
            cursor.at = start;
            while !matches!(next(cursor, lexer), Ok((_, Token::Mark(';') | Token::End))) {}
        }
    }
    cursor.look_alike_warnings().for_each(|(at, message)| rules.warn(at, message));
    faults
}

/// What came last in the current alternative.
#[derive(Clone, Copy, PartialEq)]
enum Last {
    Nothing,
    Weight,
    Item,
    Tag,
    Repeat,
}

/// Reads a rule from its `=` to its `;`.
pub(super) fn rule_body(cursor: &mut Cursor<'_>, lexer: Lexer, rules: &mut Rules<'_>) -> Result<(), Fault> {
    cursor.expect('=', "after the rule's name")?;
    let is_jsgf = rules.document.format == GrammarFormat::Jsgf;
    let mut open: Vec<(usize, char)> = Vec::new();
    let (mut last, mut last_at, mut just_opened) = (Last::Nothing, cursor.at, false);
    loop {
        if rules.is_too_large() {
            cursor.at = cursor.text.len();
            return Ok(());
        }
        let end_of_last = cursor.at;
        let (at, token) = next(cursor, lexer)?;
        let is_empty = matches!(last, Last::Nothing | Last::Weight);
        let is_empty_group =
            std::mem::replace(&mut just_opened, token == Token::Mark('(')) && token == Token::Mark(')');
        let before = std::mem::replace(&mut last, Last::Item);
        match token {
            Token::Bare(word) => {
                if word.starts_with('#') && is_heading(cursor.text, at) {
                    rules.doubt(at, "within a rule, this line is read as words; comments start with //");
                }
                notation::bare_word(at, word, !is_empty, cursor, rules)?;
            }
            Token::Quoted(words) => {
                if words.contains('\n') && words.contains([';', '=']) {
                    rules.warn(at, "this quoted token runs into another rule; is a quote missing?");
                }
                rules.token(at, &words)?;
            }
            Token::Rule(name) => rules.reference(at, name),
            Token::Uri(uri, media_type) => rules.reference_to_uri(at, uri, media_type),
            Token::Weight(_) if before != Last::Nothing => {
                return Err((at, "a weight stands at the start of an alternative; is a | missing?".into()));
            }
            Token::Weight(weight) => {
                rules.weigh(weight);
                last = Last::Weight;
            }
            Token::Tag(text) => {
                if is_jsgf && (is_empty || before == Last::Repeat) {
                    rules.warn(at, "in JSGF a tag follows a word, a rule, a group or another tag");
                }
                rules.tag(at, &text, is_jsgf && !is_empty);
                last = Last::Tag;
            }
            Token::Repeat(_) | Token::Language if is_empty => {
                return Err((at, "there is nothing before this that it could apply to".into()));
            }
            Token::Repeat(repeat) => {
                if before == Last::Repeat || (is_jsgf && before == Last::Tag) {
                    rules.warn(at, "two operators in a row need parentheses around the first");
                }
                rules.repeat(at, repeat);
                last = Last::Repeat;
            }
            Token::Language => last = before,
            Token::Mark(mark @ ('(' | '[')) => {
                open.push((at, mark));
                rules.open(at);
                last = Last::Nothing;
            }
            Token::Mark('=') => return Err((last_at, "a ; is missing before this rule, or = needs quotes".into())),
            Token::End | Token::Mark(';') if !open.is_empty() => {
                let (at, mark) = open[open.len() - 1];
                return Err((at, format!("this {mark} is not closed").into()));
            }
            Token::End => return Err((end_of_last, "the rule needs a ; at its end".into())),
            Token::Mark(_) if is_empty && (is_jsgf || !is_empty_group) => {
                return Err((
                    at,
                    format!("an alternative is empty; for no word at all, write {}", rules.document.spell("NULL"))
                        .into(),
                ));
            }
            Token::Mark('|') => {
                rules.next_alternative();
                last = Last::Nothing;
            }
            Token::Mark(';') => {
                rules.end_rule();
                return Ok(());
            }
            Token::Mark(mark) => close(at, mark, open.pop(), rules)?,
        }
        last_at = at;
    }
}

/// Whether this `#` starts a line of text that has no operator.
fn is_heading(text: &str, at: usize) -> bool {
    let line = || text[at..].lines().next().unwrap_or_default();
    text[..at].trim_end_matches([' ', '\t']).ends_with('\n')
        && line().contains(char::is_lowercase)
        && !line().contains([';', '|', '<', '$', '{'])
}

fn close(at: usize, mark: char, opener: Option<(usize, char)>, rules: &mut Rules<'_>) -> Result<(), Fault> {
    match (opener, mark) {
        (Some((_, '(')), ')') => rules.close(),
        (Some((at, '[')), ']') => {
            rules.close();
            rules.repeat(at, Repeat::OPTIONAL);
        }
        (Some((_, opener)), _) => return Err((at, format!("this {mark} cannot close the {opener} before it").into())),
        (None, _) => return Err((at, format!("this {mark} closes nothing").into())),
    }
    Ok(())
}
