//! The ABNF form of SRGS.

use super::cursor::Cursor;
use super::expansion::Rules;
use super::header::HeaderLine;
use super::infix::{self, Token};
use super::srgs;
use crate::formats::source::Fault;

/// What ends a token without quotes.
const RESERVED: &str = ";=|*+?<>()[]{}$!/\"";

/// The declarations that a grammar has at most once.
const SINGLE: [&str; 5] = ["language", "mode", "root", "tag-format", "base"];

pub(super) fn read(text: &str, rules: &mut Rules<'_>) -> Vec<Fault> {
    let mut cursor = Cursor::new(text);
    if let Err(fault) = header(&mut cursor, rules) {
        return vec![fault];
    }
    let mut declared = Vec::new();
    let faults = infix::statements(&mut cursor, token, rules, |cursor, rules| statement(cursor, rules, &mut declared));
    srgs::check_language(rules, 0, "`language en-US;`");
    faults
}

fn header(cursor: &mut Cursor<'_>, rules: &mut Rules<'_>) -> Result<(), Fault> {
    let Some(header) = HeaderLine::find(cursor.text) else {
        rules.warn(0, "the header `#ABNF 1.0;` is missing");
        return Ok(());
    };
    if !header.format.eq_ignore_ascii_case("ABNF") {
        return Err((header.at, "this is no ABNF header, which is `#ABNF 1.0;`".into()));
    }
    if let Some((at, version)) = header.version.filter(|(_, version)| !matches!(*version, "1.0" | "1")) {
        return Err((at, format!("SRGS has only the version 1.0, and this is {version}").into()));
    }
    cursor.at = header.end;
    if !header.is_regular("1.0", 1) || !cursor.rest().starts_with('\n') {
        rules.warn(header.at, "the first line should be just `#ABNF 1.0;`, with any encoding before the ;");
    }
    Ok(())
}

fn statement<'s>(cursor: &mut Cursor<'s>, rules: &mut Rules<'_>, declared: &mut Vec<&'s str>) -> Result<(), Fault> {
    let start = cursor.at;
    let keyword = name(cursor);
    cursor.skip_blanks()?;
    if matches!(keyword, "" | "public" | "private") && cursor.rest().starts_with('$') {
        let at = cursor.at;
        srgs::begin_rule(rules, at, rule_name(cursor)?, keyword == "public")?;
        return infix::rule_body(cursor, token, rules);
    }
    if declared.contains(&keyword) {
        return Err((start, format!("`{keyword}` is declared twice").into()));
    }
    declared.extend(SINGLE.contains(&keyword).then_some(keyword));
    let is_late = rules.document.rules().next().is_some();
    if is_late && keyword == "mode" {
        return Err((start, "`mode` must come before the rules".into()));
    }
    declaration(start, keyword, cursor, rules)?;
    if is_late {
        rules.warn(start, "declarations belong before the rules");
    }
    cursor.expect(';', "after the declaration")
}

fn declaration(start: usize, keyword: &str, cursor: &mut Cursor<'_>, rules: &mut Rules<'_>) -> Result<(), Fault> {
    let at = cursor.at;
    match keyword {
        "language" => rules.document.header.language = Some(value(cursor, rules, "en-US", language)?.to_owned()),
        "mode" => {
            let mode = value(cursor, rules, "voice", |cursor| Ok(name(cursor)))?;
            srgs::set_mode(rules, at, mode)?
        }
        "root" => {
            let root = value(cursor, rules, "$name", rule_name)?.trim_start_matches(['$', '#']);
            rules.document.root = Some((root.to_owned(), at))
        }
        "tag-format" => rules.document.header.tag_format = Some(value(cursor, rules, "<URI>", uri)?.to_owned()),
        "base" => rules.document.base = Some(value(cursor, rules, "<URI>", uri)?.to_owned()),
        "lexicon" => _ = value(cursor, rules, "<URI>", |cursor| Ok(typed_uri(cursor)?.0))?,
        "meta" | "http-equiv" => {
            let name = quoted(cursor)?;
            let at = cursor.at;
            cursor.skip_blanks()?;
            if cursor.take_while(char::is_alphabetic) != "is" {
                return Err((at, "expected `is` between the name and the content".into()));
            }
            let content = quoted(cursor)?;
            if (keyword, name) == ("meta", "base") {
                rules.document.base.get_or_insert(content.to_owned());
            }
        }
        "" if cursor.rest().starts_with('{') => rules.document.header.tags.push(tag(cursor)?.to_owned()),
        _ => return Err((start, "expected a declaration, or a rule such as `public $name = words;`".into())),
    }
    Ok(())
}

/// A declaration's value as `specified` reads it, which looks like `form`. It may also be in quotes, or have no marks.
fn value<'s>(
    cursor: &mut Cursor<'s>,
    rules: &mut Rules<'_>,
    form: &str,
    specified: impl Fn(&mut Cursor<'s>) -> Result<&'s str, Fault>,
) -> Result<&'s str, Fault> {
    let at = cursor.at;
    let lacks_marks = form.starts_with(['$', '<']) && cursor.peek().is_some_and(char::is_alphabetic);
    let loose = match cursor.peek() {
        Some(quote @ ('"' | '\'')) => cursor.short(quote, "<>", "text")?,
        _ if lacks_marks => cursor.take_narrowed_while(|c| !c.is_whitespace() && !";<>".contains(c)),
        _ => return specified(cursor),
    };
    rules.warn(at, format!("this value should be written like {form}"));
    Ok(loose)
}

fn token<'s>(cursor: &mut Cursor<'s>) -> Result<Token<'s>, Fault> {
    let at = cursor.at;
    Ok(match cursor.peek() {
        Some('$') if cursor.rest().starts_with("$<") => {
            cursor.pass_operator();
            let (uri, media_type) = typed_uri(cursor)?;
            Token::Uri(uri, media_type)
        }
        Some('$') => Token::Rule(rule_name(cursor)?),
        Some('"') => Token::Quoted(cursor.between("\"", "\"", "quoted token")?.into()),
        Some('{') => Token::Tag(tag(cursor)?.into()),
        Some('!') => {
            cursor.pass_operator();
            language(cursor).map(|_| Token::Language)?
        }
        Some('<') => {
            let text = cursor.short('>', "<;", "repeat")?.trim();
            let with_probability = text.strip_suffix('/').and_then(|text| text.split_once('/'));
            let (count, probability) = with_probability.map_or((text, None), |(count, it)| (count, Some(it)));
            Token::Repeat(srgs::repeat(count.trim(), probability).map_err(|message| (at, message.into()))?)
        }
        Some('*' | '+' | '?') => {
            return Err(cursor.stray("repeats are <0->, <1-> and <0-1>, and a word needs quotes"));
        }
        Some('}') => return Err(cursor.stray("a tag that has one is written {!{ ... }!}")),
        _ => match cursor.bare_word(RESERVED) {
            "" => return Err(cursor.stray("quote it if it is a word")),
            word => Token::Bare(word),
        },
    })
}

fn name<'s>(cursor: &mut Cursor<'s>) -> &'s str {
    let name = cursor.take_narrowed_while(srgs::is_name_character);
    // The colon of `$city:"name"` starts a value.
    let name_alone = name.strip_suffix(':').filter(|_| cursor.peek() == Some('"'));
    name_alone.inspect(|_| cursor.at -= 1).unwrap_or(name)
}

fn rule_name<'s>(cursor: &mut Cursor<'s>) -> Result<&'s str, Fault> {
    let at = cursor.at;
    let name = cursor.eat('$').then(|| name(cursor));
    name.filter(|name| !name.is_empty()).ok_or((at, "expected $ and a rule's name".into()))
}

fn language<'s>(cursor: &mut Cursor<'s>) -> Result<&'s str, Fault> {
    let code = Some(name(cursor)).filter(|code| !code.is_empty());
    code.ok_or((cursor.at, "expected a language, such as en-US".into()))
}

fn tag<'s>(cursor: &mut Cursor<'s>) -> Result<&'s str, Fault> {
    match [("{!{", "}!}"), ("{", "}")].into_iter().find(|(open, _)| cursor.rest().starts_with(open)) {
        Some((open, close)) => cursor.between(open, close, "tag"),
        None => cursor.short('}', "", "tag"),
    }
}

fn uri<'s>(cursor: &mut Cursor<'s>) -> Result<&'s str, Fault> {
    if !cursor.rest().starts_with('<') {
        return Err((cursor.at, "expected a URI in < >".into()));
    }
    cursor.short('>', "<", "URI")
}

/// `<URI>`, or `<URI>~<media type>`.
fn typed_uri<'s>(cursor: &mut Cursor<'s>) -> Result<(&'s str, Option<&'s str>), Fault> {
    Ok((uri(cursor)?, cursor.eat('~').then(|| uri(cursor)).transpose()?))
}

fn quoted<'s>(cursor: &mut Cursor<'s>) -> Result<&'s str, Fault> {
    cursor.skip_blanks()?;
    let quote = ["\"", "'"].into_iter().find(|quote| cursor.rest().starts_with(quote));
    let quote = quote.ok_or((cursor.at, "expected a text in quotes".into()))?;
    cursor.between(quote, quote, "text")
}
