//! Splitting NLTK text into tokens. Automata and lexicalized grammars are written in the same ones.

use super::categories::Categories;
use super::odd_names::OddNames;
use super::printed::{PrintedHeader, UNLABELLED, string_literal};
use crate::feature::graph::Code;
use crate::formats::dialects;
use crate::formats::source::{Fault, MOST_ERRORS, SourceText};
use crate::{Error, Result};

const NAMELESS: &str = "a rule's category needs a name, and no space before its [";
const ESCAPED_QUOTE: &str = "a backslash escapes a quote only under the header that NLTK prints, `Grammar with ...`; \
                             keep that, or put the word between the other kind of quote";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::formats) enum Token<'t> {
    Name(&'t str),
    Quoted(&'t str),
    Weight(f64),
    Arrow,
    Bar,
    Percent,
    /// One of the signs that the format has asked for.
    Mark(char),
    /// The end of a line that is not continued, or of the text.
    End,
}

/// A token and its offset.
pub(in crate::formats) type Placed<'t> = (usize, Token<'t>);

pub(in crate::formats) struct Lexer<'t> {
    text: &'t str,
    at: usize,
    marks: &'static str,
    odd_names: OddNames<'t>,
    /// Whether a backslash protects the quote after it.
    has_escapes: bool,
    /// In a feature grammar, this has the features of the names that have been read.
    pub categories: Option<Categories<'t>>,
}

impl<'t> Lexer<'t> {
    pub fn new(text: &'t str, has_features: bool) -> Self {
        Self {
            text,
            at: 0,
            marks: "",
            odd_names: OddNames::none(),
            has_escapes: false,
            categories: has_features.then(Categories::default),
        }
    }

    /// For the rules of a grammar, which NLTK may have printed.
    pub fn for_rules(text: &'t str, has_features: bool, is_printed: bool) -> Self {
        let odd_names = match (has_features, is_printed) {
            (true, _) => OddNames::none(),
            (false, true) => OddNames::All,
            (false, false) => OddNames::defined_in(text),
        };
        Self { odd_names, has_escapes: is_printed, ..Self::new(text, has_features) }
    }

    /// Reads the start symbol of this header, and goes on behind it.
    pub fn printed_start(&mut self, header: &PrintedHeader) -> Result<&'t str, Fault> {
        let name = match &mut self.categories {
            Some(categories) => {
                categories.start_rule();
                categories.read(self.text, header.start.start)?.0
            }
            None if header.start.is_empty() => UNLABELLED,
            None => &self.text[header.start.clone()],
        };
        self.at = header.start.end;
        self.at += self.rest_of_line().len();
        if name.is_empty() || name.starts_with('?') { Err((header.start.start, NAMELESS.into())) } else { Ok(name) }
    }

    pub fn with_marks(self, marks: &'static str) -> Self {
        Self { marks, ..self }
    }

    /// Reads statements to the end of the text, and reports the first few that are at fault.
    pub fn statements(
        &mut self,
        source: &SourceText,
        mut read: impl FnMut(&mut Self) -> Result<(), Fault>,
    ) -> Result<()> {
        let mut errors = Vec::new();
        while !self.is_done() && errors.len() < MOST_ERRORS {
            if let Err(fault) = read(self) {
                errors.push(fault);
                // Where statements span lines, the next one cannot be found.
                if !self.marks.is_empty() {
                    break;
                }
                self.recover();
            }
        }
        if errors.is_empty() { Ok(()) } else { Err(Error::Syntax(source.diagnostics(errors))) }
    }

    /// Passes this mark, if it comes next on the line.
    pub fn eat(&mut self, mark: char) -> bool {
        let after = self.rest().trim_start_matches(is_blank).strip_prefix(mark);
        after.inspect(|after| self.at = self.text.len() - after.len()).is_some()
    }

    /// Whether a rule or a directive comes next, and no blank line or further alternative.
    pub fn is_at_statement(&mut self) -> Result<bool, Fault> {
        self.skip_blanks().map(|()| !self.is_done() && !self.rest().starts_with(['|', '\n']))
    }

    /// In a feature grammar, the features of the rule that ends here.
    pub fn features(&mut self, at: usize) -> Result<Option<Code>, Fault> {
        self.categories.as_mut().map(|categories| categories.end_rule(at)).transpose()
    }

    pub fn is_done(&self) -> bool {
        self.at == self.text.len()
    }

    fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    fn rest_of_line(&self) -> &'t str {
        let rest = self.rest();
        &rest[..memchr::memchr(b'\n', rest.as_bytes()).unwrap_or(rest.len())]
    }

    /// After a fault, moves to the start of the next rule.
    fn recover(&mut self) {
        let mut continued = !self.text[..self.at].ends_with('\n');
        while continued && !self.is_done() {
            let line = self.rest_of_line();
            continued = line.trim_end().ends_with('\\');
            self.at = (self.at + line.len() + 1).min(self.text.len());
        }
    }

    pub fn next(&mut self) -> Result<Placed<'t>, Fault> {
        self.skip_blanks()?;
        let (start, rest) = (self.at, self.rest());
        let Some(first) = rest.chars().next() else { return Ok((start, Token::End)) };
        if let Some(name) = self.odd_names.at(self.text, start) {
            self.at += name.len();
            return Ok((start, Token::Name(name)));
        }
        // A fault leaves the lexer inside its line.
        self.at += first.len_utf8();
        let (length, token) = match first {
            '\n' => (1, Token::End),
            _ if self.marks.contains(first) => (1, Token::Mark(first)),
            '|' => (1, Token::Bar),
            '%' => (1, Token::Percent),
            '→' => (first.len_utf8(), Token::Arrow),
            '-' if rest.starts_with("->") => (2, Token::Arrow),
            '\'' | '"' => {
                let word = if self.has_escapes { string_literal(rest) } else { enclosed(rest, first) };
                let word = word.ok_or_else(|| (start, format!("this {first} is not closed on its line").into()))?;
                if word.ends_with('\\')
                    && rest[word.len() + 2..].starts_with(|c: char| c.is_alphanumeric() || c == first)
                {
                    return Err((start + word.len(), ESCAPED_QUOTE.into()));
                }
                (word.len() + 2, Token::Quoted(word))
            }
            '[' if self.categories.is_some() && enclosed(rest, ']').is_some_and(|it| weight(it.trim()).is_ok()) => {
                return Err((start, "a feature grammar has no weights".to_owned().into()));
            }
            _ if self.categories.is_some() && (first.is_alphanumeric() || "_[(?".contains(first)) => {
                let (name, end) = self.categories.get_or_insert_default().read(self.text, start)?;
                if name.is_empty() || name.starts_with('?') {
                    return Err((start, NAMELESS.to_owned().into()));
                }
                (end - start, Token::Name(name))
            }
            '[' => {
                let number = enclosed(rest, ']').ok_or((start, "this [ is not closed on its line".into()))?;
                (number.len() + 2, Token::Weight(weight(number.trim()).map_err(|message| (start, message.into()))?))
            }
            _ if self.categories.is_some() => return Err((start, stray(first).into())),
            _ => match name(rest, self.marks) {
                "" => return Err((start, stray(first).into())),
                name if name.len() > 1 && name.ends_with('+') => {
                    return Err((start + name.len() - 1, stray('+').into()));
                }
                name => (name.len(), Token::Name(name)),
            },
        };
        self.at = start + length;
        Ok((start, token))
    }

    fn skip_blanks(&mut self) -> Result<(), Fault> {
        loop {
            self.at = self.text.len() - self.rest().trim_start_matches(is_blank).len();
            match self.rest().as_bytes().first() {
                Some(b'#') if self.odd_names.at(self.text, self.at).is_none() => self.at += self.rest_of_line().len(),
                Some(b'\\') => {
                    self.at += 1;
                    let after = self.rest_of_line().trim_start_matches(is_blank);
                    if !after.is_empty() && !after.starts_with('#') {
                        return Err((self.at - 1, "a \\ continues a rule, and must end its line".to_owned().into()));
                    }
                    // Comment lines do not end the rule.
                    loop {
                        self.at = (self.at + self.rest_of_line().len() + 1).min(self.text.len());
                        if !self.rest().trim_start_matches(is_blank).starts_with('#') {
                            break;
                        }
                    }
                }
                _ => return Ok(()),
            }
        }
    }
}

/// White space within a line, with the invisible characters that editors and old tools leave behind.
fn is_blank(c: char) -> bool {
    c != '\n' && (c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}'))
}

/// What stands between the first character and `close`, on one line.
fn enclosed(text: &str, close: char) -> Option<&str> {
    let inside = &text[1..];
    let end = inside.find([close, '\n'])?;
    inside[end..].starts_with(close).then(|| &inside[..end])
}

/// More than NLTK's reader allows, so that the names which NLTK itself makes can be read: `PRP$`,
/// `S@$@A`, `NP+NN` and `S|<NP-VP>`.
fn name<'t>(text: &'t str, marks: &str) -> &'t str {
    let ends = |&(at, c): &(usize, char)| match c {
        'A'..='Z' | 'a'..='z' | '0'..='9' | '_' => false,
        ' ' => true,
        '-' => text[at..].starts_with("->"),
        '|' => !text[at..].starts_with("|<"),
        _ => c == '\n' || is_blank(c) || c.is_control() || marks.contains(c) || "'\"[]#\\(){}*?;→‘’“”„«»｜".contains(c),
    };
    let plain = text.bytes().take_while(|byte| byte.is_ascii_alphanumeric() || *byte == b'_').count();
    let mut rest = text[plain..].char_indices().map(|(at, c)| (plain + at, c));
    &text[..rest.find(ends).map_or(text.len(), |(at, _)| at)]
}

/// Whether this is one name to the lexer, whatever else the file has.
pub(super) fn is_plain_name(text: &str) -> bool {
    name(text, "") == text && !text.ends_with('+')
}

fn weight(text: &str) -> Result<f64, String> {
    let has_digits = |digits: &str| digits.bytes().any(|byte| matches!(byte, b'1'..=b'9'));
    let mantissa = text.split(['e', 'E']).next().unwrap_or_default();
    match text.parse::<f64>() {
        Ok(weight) if weight < 0.0 => {
            Err(format!("the weight {text} is negative; give a probability, not its logarithm"))
        }
        Ok(weight) if weight.is_normal() || (weight == 0.0 && !has_digits(mantissa)) => Ok(weight.abs()),
        Ok(_) => Err(format!("the weight {text} is out of range")),
        Err(_) if text.replace(',', ".").parse::<f64>().is_ok() => {
            Err(format!("the weight {text} has a comma; write it with a decimal point"))
        }
        Err(_) if text.contains(['=', '+', '?']) => {
            Err(format!("[{text}] looks like features, but only a weight can stand here"))
        }
        Err(_) => Err(format!("the weight [{text}] is not a number")),
    }
}

fn stray(c: char) -> String {
    match c {
        '‘' | '’' | '“' | '”' | '„' | '«' | '»' => {
            format!("{c} is a typographic quote; words stand between ' or \"")
        }
        '(' | ')' | '{' | '}' | '*' | '+' | '?' => {
            format!("NLTK grammars have no {c} operator; write a rule for it, or quote it if it is a word")
        }
        _ if dialects::narrow(c) != c => format!("{c} is a full-width sign; write {}", dialects::narrow(c)),
        _ if c.is_control() => {
            format!("the control character U+{:04X} cannot stand here; is this a text file?", c as u32)
        }
        _ => format!("{c} cannot stand here; quote it if it is a word"),
    }
}
