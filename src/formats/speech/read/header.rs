//! The first line of JSGF and ABNF, such as `#JSGF V1.0 UTF-8 en;`.

use super::cursor::Cursor;

/// A part of the line, with its offset in the file.
type Field<'s> = Option<(usize, &'s str)>;

pub(super) struct HeaderLine<'s> {
    pub at: usize,
    pub end: usize,
    /// `JSGF` or `ABNF`, in any case.
    pub format: &'s str,
    /// Without any `V`.
    pub version: Field<'s>,
    pub encoding: Field<'s>,
    pub locale: Field<'s>,
    /// From the `#` up to the `;`, or else to the end of the line.
    text: &'s str,
    is_closed: bool,
}

impl<'s> HeaderLine<'s> {
    /// The header, if nothing but comments and other lines with `#` come before it.
    pub fn find(file: &'s str) -> Option<Self> {
        let mut cursor = Cursor::new(file);
        loop {
            cursor.skip_blanks().ok()?;
            let at = cursor.at;
            cursor.eat('#').then(|| cursor.take_while(|c| c == ' '))?;
            let format = cursor.rest().get(..4).filter(|it| ["JSGF", "ABNF"].contains(&&*it.to_ascii_uppercase()));
            let after = cursor.rest().get(4..).unwrap_or_default().trim_start_matches([' ', '\t']);
            let version = after.strip_prefix(['V', 'v']).unwrap_or(after).trim_start_matches([' ', '\t']);
            // A heading may start with the format's name too.
            match format.filter(|_| version.starts_with(|c: char| c.is_ascii_digit() || c == ';' || c == '\n')) {
                Some(format) => {
                    cursor.at = file.len() - version.len();
                    return Some(Self::from_version_on(cursor, at, format));
                }
                None => _ = cursor.take_while(|c| c != '\n'),
            }
        }
    }

    fn from_version_on(mut cursor: Cursor<'s>, at: usize, format: &'s str) -> Self {
        let file = cursor.text;
        let fields = cursor.take_narrowed_while(|c| c != ';' && c != '\n').split_whitespace();
        let mut fields = fields.map(|field| (field.as_ptr() as usize - file.as_ptr() as usize, field));
        let (version, encoding, locale) = (fields.next(), fields.next(), fields.next());
        let (text, is_closed) = (&file[at..cursor.at], cursor.eat(';'));
        Self { at, end: cursor.at, format, version, encoding, locale, text, is_closed }
    }

    /// Whether it starts the file, and is spelt as specified: with this version, and at most so many more fields.
    pub fn is_regular(&self, version: &str, more: usize) -> bool {
        let mut fields = self.text.split_whitespace();
        let has_name = fields.next().is_some_and(|name| name[1..] == *self.format);
        let has_version = fields.next().is_some_and(|it| it.eq_ignore_ascii_case(version));
        self.at == 0 && self.is_closed && has_name && has_version && fields.count() <= more
    }
}
