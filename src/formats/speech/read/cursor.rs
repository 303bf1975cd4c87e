//! Scanning what JSGF and ABNF have in common: the header, comments and delimited text.

use crate::formats::source::Fault;

/// A first line such as `#JSGF V1.0 UTF-8 en;`.
pub(super) struct HeaderLine<'s> {
    pub at: usize,
    /// From the `#` up to the `;`, or else to the end of the line.
    text: &'s str,
    pub is_closed: bool,
}

impl<'s> HeaderLine<'s> {
    /// Its `n`th word, with the offset.
    pub fn field(&self, n: usize) -> Option<(usize, &'s str)> {
        let field = self.text.split_whitespace().nth(n)?;
        Some((self.at + (field.as_ptr() as usize - self.text.as_ptr() as usize), field))
    }

    pub fn end(&self) -> usize {
        self.at + self.text.len() + usize::from(self.is_closed)
    }
}

/// The header, if the first thing that is no comment starts with `#`.
pub(super) fn header(text: &str) -> Option<HeaderLine<'_>> {
    let mut cursor = Cursor { text, at: 0 };
    cursor.skip_blanks().ok().filter(|()| cursor.rest().starts_with('#'))?;
    let at = cursor.at;
    Some(HeaderLine { at, text: cursor.take_while(|c| c != ';' && c != '\n'), is_closed: cursor.eat(";") })
}

#[derive(Clone)]
pub(super) struct Cursor<'s> {
    pub text: &'s str,
    pub at: usize,
}

impl<'s> Cursor<'s> {
    pub fn rest(&self) -> &'s str {
        &self.text[self.at..]
    }

    pub fn eat(&mut self, expected: &str) -> bool {
        let found = self.rest().starts_with(expected);
        self.at += if found { expected.len() } else { 0 };
        found
    }

    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'s str {
        let rest = self.rest();
        let length = rest.find(|c| !wanted(c)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    /// Skips white space and comments.
    pub fn skip_blanks(&mut self) -> Result<(), Fault> {
        loop {
            self.take_while(is_blank);
            if self.eat("//") {
                self.take_while(|c| c != '\n');
            } else if self.rest().starts_with("/*") {
                self.between("/*", "*/", "comment")?;
            } else {
                return Ok(());
            }
        }
    }

    /// Skips blanks, and then this text, which must come next.
    pub fn expect(&mut self, expected: &str, context: &str) -> Result<(), Fault> {
        let at = self.at;
        self.skip_blanks()?;
        if self.eat(expected) { Ok(()) } else { Err((at, format!("expected {expected} {context}").into())) }
    }

    /// The text after `open`, which is next, up to `close`.
    pub fn between(&mut self, open: &str, close: &str, what: &str) -> Result<&'s str, Fault> {
        let (at, rest) = (self.at, &self.rest()[open.len()..]);
        let length = rest.find(close);
        self.at = length.map_or(self.text.len(), |length| at + open.len() + length + close.len());
        length.map(|length| &rest[..length]).ok_or_else(|| (at, format!("this {what} is not closed by {close}").into()))
    }

    /// The text after `open`, which is next, up to `close` on the same line and before any `stop`.
    pub fn short(&mut self, open: char, close: char, stop: fn(char) -> bool, what: &str) -> Result<&'s str, Fault> {
        let at = self.at;
        self.at += open.len_utf8();
        let text = self.take_while(|c| c != close && c != '\n' && !stop(c));
        if !self.rest().starts_with(close) {
            return Err((at, format!("this {what} is not closed by {close}").into()));
        }
        self.at += close.len_utf8();
        Ok(text)
    }

    /// A token without quotes: up to white space, a comment or one of `reserved`. It may be empty.
    pub fn bare_word(&mut self, reserved: &str) -> &'s str {
        let rest = self.rest();
        let ends = |&(at, c): &(usize, char)| {
            let is_comment = || rest[at..].starts_with("//") || rest[at..].starts_with("/*");
            !c.is_alphanumeric() && (is_blank(c) || c.is_control() || reserved.contains(c) || is_comment())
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

fn is_blank(c: char) -> bool {
    c.is_whitespace() || c == '\u{feff}'
}
