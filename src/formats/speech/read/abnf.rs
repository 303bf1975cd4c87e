//! The ABNF form of SRGS.

use super::cursor::{self, Cursor};
use super::expansion::Rules;
use super::infix::{self, Token};
use super::srgs;
use crate::formats::source::Fault;

/// What ends a token without quotes.
const RESERVED: &str = ";=|*+?<>()[]{}$!/\"";

/// The declarations that a grammar has at most once.
const SINGLE: [&str; 5] = ["language", "mode", "root", "tag-format", "base"];

pub(super) fn read(text: &str, rules: &mut Rules<'_>) -> Vec<Fault> {
    let mut cursor = Cursor { text, at: 0 };
    if let Err(fault) = header(&mut cursor, rules) {
        return vec![fault];
    }
    let mut declared = Vec::new();
    let faults = infix::statements(&mut cursor, token, |cursor| statement(cursor, rules, &mut declared));
    srgs::check_language(rules, 0, "`language en-US;`");
    faults
}

fn header(cursor: &mut Cursor<'_>, rules: &mut Rules<'_>) -> Result<(), Fault> {
    let Some(header) = cursor::header(cursor.text) else {
        rules.warn(0, "the header `#ABNF 1.0;` is missing");
        return Ok(());
    };
    if !header.field(0).is_some_and(|(_, name)| name.eq_ignore_ascii_case("#ABNF")) {
        return Err((header.at, "this is no ABNF header, which is `#ABNF 1.0;`; comments start with //".into()));
    }
    cursor.at = header.end();
    let fills_first_line = header.at == 0 && header.is_closed && cursor.rest().starts_with('\n');
    match header.field(1) {
        Some((_, "1.0")) if fills_first_line && header.field(3).is_none() => {}
        None | Some((_, "1.0")) => {
            rules.warn(header.at, "the first line should be just `#ABNF 1.0;`, with any encoding before the ;");
        }
        Some((at, version)) => {
            return Err((at, format!("SRGS has only the version 1.0, and this is {version}").into()));
        }
    }
    Ok(())
}

fn statement<'s>(cursor: &mut Cursor<'s>, rules: &mut Rules<'_>, declared: &mut Vec<&'s str>) -> Result<(), Fault> {
    let start = cursor.at;
    let keyword = cursor.take_while(srgs::is_name_character);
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
    cursor.expect(";", "after the declaration")
}

fn declaration(start: usize, keyword: &str, cursor: &mut Cursor<'_>, rules: &mut Rules<'_>) -> Result<(), Fault> {
    let (at, document) = (cursor.at, &mut rules.document);
    match keyword {
        "language" => document.header.language = Some(language(cursor)?.to_owned()),
        "mode" => srgs::set_mode(rules, at, cursor.take_while(srgs::is_name_character))?,
        "root" => document.root = Some((rule_name(cursor)?.to_owned(), at)),
        "tag-format" => document.header.tag_format = Some(uri(cursor)?.to_owned()),
        "base" => document.base = Some(uri(cursor)?.to_owned()),
        "lexicon" => _ = typed_uri(cursor)?,
        "meta" | "http-equiv" => {
            let name = quoted(cursor)?;
            cursor.expect("is", "between the name and the content")?;
            let content = quoted(cursor)?;
            if (keyword, name) == ("meta", "base") {
                document.base.get_or_insert(content.to_owned());
            }
        }
        "" if cursor.rest().starts_with('{') => document.header.tags.push(tag(cursor)?.to_owned()),
        _ => return Err((start, "expected a declaration, or a rule such as `public $name = words;`".into())),
    }
    Ok(())
}

fn token<'s>(cursor: &mut Cursor<'s>) -> Result<Token<'s>, Fault> {
    let at = cursor.at;
    Ok(match cursor.rest().as_bytes() {
        [b'$', b'<', ..] => {
            cursor.at += 1;
            let (uri, media_type) = typed_uri(cursor)?;
            Token::Uri(uri, media_type)
        }
        [b'$', ..] => Token::Rule(rule_name(cursor)?),
        [b'"', ..] => Token::Words(cursor.between("\"", "\"", "quoted token")?.into()),
        [b'{', ..] => Token::Tag(tag(cursor)?.into()),
        [b'!', ..] => {
            cursor.at += 1;
            language(cursor).map(|_| Token::Language)?
        }
        [b'<', ..] => {
            let text = cursor.short('<', '>', |c| "<;".contains(c), "repeat")?.trim();
            let with_probability = text.strip_suffix('/').and_then(|text| text.split_once('/'));
            let (count, probability) = with_probability.map_or((text, None), |(count, it)| (count, Some(it)));
            Token::Repeat(srgs::repeat(count.trim(), probability).map_err(|message| (at, message.into()))?)
        }
        [b'*' | b'+' | b'?', ..] => {
            return Err(cursor.stray("repeats are <0->, <1-> and <0-1>, and a word needs quotes"));
        }
        [b'}', ..] => return Err(cursor.stray("a tag that has one is written {!{ ... }!}")),
        _ => match cursor.bare_word(RESERVED) {
            "" => return Err(cursor.stray("quote it if it is a word")),
            word => Token::Words(word.into()),
        },
    })
}

fn rule_name<'s>(cursor: &mut Cursor<'s>) -> Result<&'s str, Fault> {
    let at = cursor.at;
    let name = cursor.eat("$").then(|| cursor.take_while(srgs::is_name_character));
    name.filter(|name| !name.is_empty()).ok_or((at, "expected $ and a rule's name".into()))
}

fn language<'s>(cursor: &mut Cursor<'s>) -> Result<&'s str, Fault> {
    let code = Some(cursor.take_while(srgs::is_name_character)).filter(|code| !code.is_empty());
    code.ok_or((cursor.at, "expected a language, such as en-US".into()))
}

fn tag<'s>(cursor: &mut Cursor<'s>) -> Result<&'s str, Fault> {
    let (open, close) = if cursor.rest().starts_with("{!{") { ("{!{", "}!}") } else { ("{", "}") };
    cursor.between(open, close, "tag")
}

fn uri<'s>(cursor: &mut Cursor<'s>) -> Result<&'s str, Fault> {
    if !cursor.rest().starts_with('<') {
        return Err((cursor.at, "expected a URI in < >".into()));
    }
    cursor.short('<', '>', |c| c == '<', "URI")
}

/// `<URI>`, or `<URI>~<media type>`.
fn typed_uri<'s>(cursor: &mut Cursor<'s>) -> Result<(&'s str, Option<&'s str>), Fault> {
    Ok((uri(cursor)?, cursor.eat("~").then(|| uri(cursor)).transpose()?))
}

fn quoted<'s>(cursor: &mut Cursor<'s>) -> Result<&'s str, Fault> {
    cursor.skip_blanks()?;
    let quote = ["\"", "'"].into_iter().find(|quote| cursor.rest().starts_with(quote));
    let quote = quote.ok_or((cursor.at, "expected a text in quotes".into()))?;
    cursor.between(quote, quote, "text")
}
