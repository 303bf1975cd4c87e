//! Scanning what JSGF and ABNF have in common: comments, operators and delimited text.

use crate::formats::dialects;
use crate::formats::source::Fault;

pub(super) struct Cursor<'s> {
    pub text: &'s str,
    pub at: usize,
    /// Whether other tools' notation and look-alike signs are read as they were meant.
    pub reads_dialects: bool,
    /// Whether that includes the full-width signs that words often have.
    has_full_width_groups: bool,
    /// Each look-alike sign that has been read as an operator, at its first place.
    look_alikes: Vec<(usize, char)>,
}

impl<'s> Cursor<'s> {
    pub fn new(text: &'s str) -> Self {
        let (reads_dialects, has_full_width_groups) =
            (!text.contains(dialects::PLAIN_WORDS), dialects::has_full_width_groups(text));
        Self { text, at: 0, reads_dialects, has_full_width_groups, look_alikes: Vec::new() }
    }

    pub fn rest(&self) -> &'s str {
        &self.text[self.at..]
    }

    /// The next character, or the operator that it stands for.
    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next().map(|c| self.narrow(c))
    }

    fn narrow(&self, c: char) -> char {
        let is_in_word = || dialects::is_common_in_words(c) && !self.has_full_width_groups;
        if c.is_ascii() || !self.reads_dialects || is_in_word() { c } else { dialects::narrow(c) }
    }

    /// Passes the next character, which is an operator or stands for one.
    pub fn pass_operator(&mut self) {
        let Some(sign) = self.rest().chars().next() else { return };
        if !sign.is_ascii() && self.look_alikes.iter().all(|&(_, known)| known != sign) {
            self.look_alikes.push((self.at, sign));
        }
        self.at += sign.len_utf8();
    }

    /// Passes this operator, if it comes next.
    pub fn eat(&mut self, operator: char) -> bool {
        (self.peek() == Some(operator)).then(|| self.pass_operator()).is_some()
    }

    pub fn look_alike_warnings(&self) -> impl Iterator<Item = Fault> {
        self.look_alikes.iter().map(|&(at, sign)| {
            let plain = if dialects::is_typographic_quote(sign) { '"' } else { dialects::narrow(sign) };
            let code = u32::from(sign);
            (at, format!("{sign} (U+{code:04X}) is read as {plain}; {}", dialects::HOW_TO_KEEP).into())
        })
    }

    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'s str {
        let rest = self.rest();
        let length = rest.find(|c| !wanted(c)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    /// The same, but `wanted` sees a full-width operator as the plain one.
    pub fn take_narrowed_while(&mut self, wanted: impl Fn(char) -> bool) -> &'s str {
        let rest = self.rest();
        let length = rest.find(|c| !wanted(self.narrow(c))).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    /// Skips white space and comments.
    pub fn skip_blanks(&mut self) -> Result<(), Fault> {
        loop {
            self.take_while(is_blank);
            if self.rest().starts_with("//") {
                self.take_while(|c| c != '\n');
            } else if self.rest().starts_with("/*") {
                self.between("/*", "*/", "comment")?;
            } else {
                return Ok(());
            }
        }
    }

    /// Skips blanks, and then this operator, which must come next.
    pub fn expect(&mut self, operator: char, context: &str) -> Result<(), Fault> {
        let at = self.at;
        self.skip_blanks()?;
        if self.eat(operator) { Ok(()) } else { Err((at, format!("expected {operator} {context}").into())) }
    }

    /// The text after `open`, which is next, up to `close`.
    pub fn between(&mut self, open: &str, close: &str, what: &str) -> Result<&'s str, Fault> {
        let (at, rest) = (self.at, &self.rest()[open.len()..]);
        let length = rest.find(close);
        self.at = length.map_or(self.text.len(), |length| at + open.len() + length + close.len());
        length.map(|length| &rest[..length]).ok_or_else(|| (at, format!("this {what} is not closed by {close}").into()))
    }

    /// The text after the next operator, up to `close` on the same line and before any of `stops`.
    pub fn short(&mut self, close: char, stops: &str, what: &str) -> Result<&'s str, Fault> {
        let at = self.at;
        self.pass_operator();
        let text = self.take_narrowed_while(|c| c != close && c != '\n' && !stops.contains(c));
        if self.eat(close) { Ok(text) } else { Err((at, format!("this {what} is not closed by {close}").into())) }
    }

    /// The text between typographic quotes, if one comes next and another follows a later word of the alternative.
    pub fn typographic_quote(&mut self) -> Option<&'s str> {
        let inside = self.rest().strip_prefix(dialects::is_typographic_quote).filter(|_| self.reads_dialects)?;
        let is_quote = |c| c == '"' || dialects::is_typographic_quote(c);
        let (length, close) = inside.char_indices().find(|&(_, c)| is_quote(c) || "|;\n".contains(c))?;
        (is_quote(close) && inside[..length].contains(is_blank)).then(|| {
            self.pass_operator();
            self.at += length + close.len_utf8();
            &inside[..length]
        })
    }

    /// A token without quotes: up to white space, a comment, a quoted token or one of `reserved`. It may be empty.
    pub fn bare_word(&mut self, reserved: &str) -> &'s str {
        let rest = self.rest();
        let ends = |&(at, c): &(usize, char)| {
            let is_comment = || rest[at..].starts_with("//") || rest[at..].starts_with("/*");
            let is_quoted = || c == '"' && opens_quoted_token(&rest[at + 1..]);
            let is_reserved = || reserved.contains(self.narrow(c));
            !c.is_alphanumeric() && (is_blank(c) || c.is_control() || is_reserved() || is_comment() || is_quoted())
        };
        let length = rest.char_indices().find(ends).map_or(rest.len(), |(at, _)| at);
        self.at += length;
        &rest[..length]
    }

    /// Passes the next character, and says that it has no place here.
    pub fn stray(&mut self, hint: &str) -> Fault {
        let (at, found) = (self.at, self.rest().chars().next().unwrap_or(' '));
        self.at = (at + found.len_utf8()).min(self.text.len());
        if found.is_control() {
            return (at, format!("the control character {} cannot stand here", found.escape_unicode()).into());
        }
        (at, format!("{found} cannot stand here; {hint}").into())
    }
}

/// Whether a quote within a word starts a token, given what follows it. That of `12"` or of a Hebrew acronym does not.
fn opens_quoted_token(after: &str) -> bool {
    let is_hebrew = |c| ('א'..='ת').contains(&c);
    let is_closed = after.chars().find(|&c| "\"|;\n".contains(c)) == Some('"');
    is_closed && !after.starts_with(|c| is_blank(c) || is_hebrew(c) || ")]".contains(c))
}

fn is_blank(c: char) -> bool {
    c.is_whitespace() || c == '\u{feff}'
}
