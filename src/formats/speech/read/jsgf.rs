//! The JSpeech Grammar Format, version 1.0 (W3C Note, 2000).

use std::borrow::Cow;

use super::Import;
use super::cursor::Cursor;
use super::expansion::{Repeat, Rules};
use super::header::HeaderLine;
use super::infix::{self, Token};
use crate::formats::source::Fault;

/// What ends a token without quotes.
const RESERVED: &str = ";=|*+<>()[]{}";

pub(super) fn read(text: &str, rules: &mut Rules<'_>) -> Vec<Fault> {
    let mut cursor = Cursor::new(text);
    if let Err(fault) = header(&mut cursor, rules) {
        return vec![fault];
    }
    let first_statement = cursor.at;
    let faults = infix::statements(&mut cursor, token, rules, statement);
    if rules.document.header.name.is_none() {
        rules.warn(first_statement, "the grammar has no name; it should start with `grammar NAME;`");
    }
    faults
}

fn header(cursor: &mut Cursor<'_>, rules: &mut Rules<'_>) -> Result<(), Fault> {
    let Some(header) = HeaderLine::find(cursor.text) else {
        rules.warn(0, "the header `#JSGF V1.0;` is missing");
        return Ok(());
    };
    if !header.format.eq_ignore_ascii_case("JSGF") {
        return Err((header.at, "this is no JSGF header, which is `#JSGF V1.0;`".into()));
    }
    if let Some((at, version)) = header.version.filter(|(_, version)| !matches!(*version, "1.0" | "1")) {
        return Err((at, format!("JSGF has only the version V1.0, and this is V{version}").into()));
    }
    if !header.is_regular("V1.0", 2) {
        rules.warn(header.at, "the file should start with `#JSGF V1.0;`, with any encoding and locale before the ;");
    }
    rules.document.header.language = header.locale.map(|(_, locale)| locale.replace('_', "-"));
    cursor.at = header.end;
    Ok(())
}

fn statement(cursor: &mut Cursor<'_>, rules: &mut Rules<'_>) -> Result<(), Fault> {
    let start = cursor.at;
    let keyword = cursor.bare_word(RESERVED);
    cursor.skip_blanks()?;
    if matches!(keyword, "grammar" | "import") && rules.document.rules().next().is_some() {
        rules.warn(start, format!("`{keyword}` belongs before the rules"));
    }
    let at = cursor.at;
    match keyword {
        "grammar" => {
            let name = Some(cursor.bare_word(RESERVED)).filter(|name| !name.is_empty());
            let name = name.ok_or((at, "expected the grammar's name".into()))?;
            if rules.document.header.name.replace(name.to_owned()).is_some() {
                return Err((start, "the grammar is named twice; each grammar needs a file of its own".into()));
            }
            cursor.expect(';', "after the grammar's name")
        }
        "import" if cursor.peek() == Some('<') => {
            let parts =
                rule_name(cursor)?.rsplit_once('.').filter(|(grammar, rule)| !grammar.is_empty() && !rule.is_empty());
            let (grammar, rule) = parts.ok_or((at, "an import is <grammar.rule> or <grammar.*>".into()))?;
            let rule = (rule != "*").then(|| rule.to_owned());
            rules.document.imports.push(Import { at, grammar: grammar.to_owned(), rule });
            cursor.expect(';', "after the import")
        }
        "" | "public" | "private" if cursor.peek() == Some('<') => {
            let name = rule_name(cursor)?;
            if keyword == "private" {
                rules.warn(start, "JSGF has no `private`; a rule is private unless it is `public`");
            }
            if name.contains(|c: char| c == '.' || c.is_whitespace()) {
                rules.warn(at, "the name that a rule is defined by should have no dot and no space");
            }
            rules.begin_rule(at, name, keyword == "public")?;
            infix::rule_body(cursor, token, rules)
        }
        "public" | "import" => Err((at, format!("expected a name in < > after `{keyword}`").into())),
        _ => Err((start, "expected a rule, such as `public <name> = words;`".into())),
    }
}

fn rule_name<'s>(cursor: &mut Cursor<'s>) -> Result<&'s str, Fault> {
    let at = cursor.at;
    let name = cursor.short('>', "<{", "rule name")?.trim();
    // PocketSphinx allows spaces in a name. With an operator too, it is likelier that the name has not ended there.
    if name.is_empty() || (name.contains(char::is_whitespace) && name.contains(['=', '|', ';'])) {
        return Err((at, "a rule's name is one word in < >; is the > missing?".into()));
    }
    Ok(name)
}

fn token<'s>(cursor: &mut Cursor<'s>) -> Result<Token<'s>, Fault> {
    let repeat = |least| Token::Repeat(Repeat { least, most: None, probability: None });
    Ok(match cursor.peek() {
        Some('<') => Token::Rule(rule_name(cursor)?),
        Some('"') => Token::Quoted(escaped(cursor, '"', "quoted token")?),
        Some('{') if cursor.rest().starts_with('{') => Token::Tag(escaped(cursor, '}', "tag")?),
        Some('{') => Token::Tag(cursor.short('}', "", "tag")?.into()),
        _ if cursor.eat('*') => repeat(0),
        _ if cursor.eat('+') => repeat(1),
        _ => match cursor.bare_word(RESERVED) {
            "" => return Err(cursor.stray("quote it if it is a word")),
            word => Token::Bare(word),
        },
    })
}

/// The text after the next character up to `close`. A backslash protects that, or another backslash.
fn escaped<'s>(cursor: &mut Cursor<'s>, close: char, what: &str) -> Result<Cow<'s, str>, Fault> {
    let at = cursor.at;
    cursor.at += 1;
    let mut text = Cow::Borrowed(cursor.take_while(|c| c != close && c != '\\'));
    while cursor.eat('\\') {
        let protected = cursor.rest().chars().next().filter(|&c| c == close || c == '\\');
        cursor.at += usize::from(protected.is_some());
        text.to_mut().push(protected.unwrap_or('\\'));
        text.to_mut().push_str(cursor.take_while(|c| c != close && c != '\\'));
    }
    if cursor.rest().is_empty() {
        return Err((at, format!("this {what} is not closed by {close}").into()));
    }
    cursor.at += 1;
    Ok(text)
}
