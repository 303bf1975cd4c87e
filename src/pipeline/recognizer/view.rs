//! An answer that borrows its sentence and its names, and writes itself as text.
//!
//! Making the strings of an [`Answer`] and going through serde takes longer than finding the answer does. Here the names
//! are in JSON's quotes already, and text that needs no escape is copied whole.

use std::fmt;
use std::ops::Range;

use super::{Answer, Capture, Details, Reason, Rejection, Span};
use crate::approx::Meaning;
use crate::automata::division::Division;
use crate::pipeline::Named;
use crate::support::Rows;

/// Texts with numbers, such as a machine's tags, each also as a JSON string.
pub(super) struct Labels {
    texts: Vec<String>,
    quoted: Rows<u8>,
}

impl Labels {
    pub fn new(texts: Vec<String>) -> Self {
        Self { quoted: texts.iter().map(|text| serde_json::to_vec(text).expect("text is JSON")).collect(), texts }
    }

    pub fn get(&self, number: u32) -> &str {
        &self.texts[number as usize]
    }
}

/// An [`Answer`] that lasts only until the next sentence. [`Recognizer::answer_lines`](super::Recognizer::answer_lines)
/// gives these.
pub struct AnswerView<'a>(pub(super) View<'a>);

pub(super) enum View<'a> {
    OfMachine(MachineView<'a>),
    /// Templates and corrections take longer to find than an answer takes to make.
    Made(&'a Answer),
}

impl AnswerView<'_> {
    /// Whether the machine accepts the sentence.
    pub fn is_accepted(&self) -> bool {
        match &self.0 {
            View::OfMachine(view) => view.is_accepted(),
            View::Made(answer) => answer.accepted,
        }
    }

    /// The answer, to keep.
    pub fn to_answer(&self) -> Answer {
        match &self.0 {
            View::OfMachine(view) => view.to_answer(),
            View::Made(answer) => Answer::clone(answer),
        }
    }

    /// Appends what serde would write of the [`Answer`] in JSON, with no newline.
    pub fn write_json(&self, out: &mut Vec<u8>) {
        match &self.0 {
            View::OfMachine(view) => view.write_json(out),
            View::Made(answer) => serde_json::to_writer(out, answer).expect("memory takes any answer"),
        }
    }

    /// Appends what the [`Answer`] displays as: its fields with tabs between, and no newline.
    pub fn write_fields(&self, out: &mut Vec<u8>) {
        match &self.0 {
            View::OfMachine(view) => view.write_fields(out),
            View::Made(answer) => out.extend_from_slice(answer.to_string().as_bytes()),
        }
    }
}

pub(super) struct MachineView<'a> {
    pub(super) sentence: &'a str,
    pub(super) division: &'a Division,
    /// For each byte of the sentence and its end, how many characters come before. It is empty if those are the same.
    pub(super) characters: &'a [u32],
    /// The word at which it failed, counted from zero, and why.
    pub(super) failure: Option<(usize, Reason)>,
    pub(super) cost: Option<f64>,
    pub(super) brackets: Option<String>,
    pub(super) meaning: &'a Meaning,
    pub(super) details: Details,
    pub(super) tags: &'a Labels,
    /// The rules that are captured, if any are.
    pub(super) rules: Option<&'a Labels>,
}

impl MachineView<'_> {
    fn is_accepted(&self) -> bool {
        self.failure.is_none()
    }

    pub fn to_answer(&self) -> Answer {
        if let Some((at, reason)) = self.failure {
            let word = self.word(at).map(str::to_owned);
            return Answer::new(self.sentence, Some(Rejection { failed_at: at + 1, word, reason }));
        }
        let Meaning { tags, captures, .. } = self.meaning;
        let texts =
            |places: Range<usize>| Vec::from_iter(tags[places].iter().map(|it| self.tags.get(it.tag).to_owned()));
        let spans = tags.iter().map(|it| {
            let (Range { start, end }, text) = self.place(&it.words);
            Span { tag: self.tags.get(it.tag).to_owned(), start, end, text: text.to_owned() }
        });
        let captures = self.rules.map(|rules| {
            Vec::from_iter(captures.iter().map(|it| {
                let ((Range { start, end }, text), rule) = (self.place(&it.words), rules.get(it.rule).to_owned());
                Capture { rule, start, end, text: text.to_owned(), tags: texts(it.tags.clone()) }
            }))
        });
        Answer {
            cost: self.cost,
            tags: self.details.tags.then(|| texts(0..tags.len())),
            brackets: self.brackets.clone(),
            spans: self.details.spans.then(|| spans.collect()),
            captures,
            ..Answer::new(self.sentence, None)
        }
    }

    fn write_json(&self, out: &mut Vec<u8>) {
        let is_plain = !needs_escapes(self.sentence);
        out.extend_from_slice(b"{\"sentence\":");
        write_text(self.sentence, is_plain, out);
        if let Some((at, reason)) = self.failure {
            out.extend_from_slice(b",\"accepted\":false,\"failed_at\":");
            write_number(at + 1, out);
            out.extend_from_slice(b",\"word\":");
            match self.word(at) {
                Some(word) => write_text(word, is_plain, out),
                None => out.extend_from_slice(b"null"),
            }
            out.extend_from_slice(b",\"reason\":");
            write_text(reason.name(), true, out);
            return out.push(b'}');
        }
        out.extend_from_slice(b",\"accepted\":true");
        if let Some(cost) = self.cost {
            out.extend_from_slice(b",\"cost\":");
            serde_json::to_writer(&mut *out, &cost).expect("memory takes any number");
        }
        if self.details.tags {
            out.extend_from_slice(b",\"tags\":");
            self.write_tags(0..self.meaning.tags.len(), out);
        }
        if let Some(brackets) = &self.brackets {
            out.extend_from_slice(b",\"brackets\":");
            write_text(brackets, false, out);
        }
        self.write_spans_and_captures([b",\"spans\":", b",\"captures\":"], is_plain, out);
        out.push(b'}');
    }

    fn write_fields(&self, out: &mut Vec<u8>) {
        out.extend_from_slice(if self.is_accepted() { b"accept\t" } else { b"reject\t" });
        if !self.is_accepted() {
            return out.extend_from_slice(self.sentence.as_bytes());
        }
        let has_offsets = self.details.spans || self.rules.is_some();
        out.extend(self.sentence.bytes().map(|byte| if has_offsets && byte == b'\t' { b' ' } else { byte }));
        if self.details.tags {
            out.push(b'\t');
            self.write_tags(0..self.meaning.tags.len(), out);
        }
        if let Some(brackets) = &self.brackets {
            out.push(b'\t');
            out.extend_from_slice(brackets.as_bytes());
        }
        self.write_spans_and_captures([b"\t", b"\t"], has_offsets && !needs_escapes(self.sentence), out);
    }

    /// Writes those of the two lists that are wanted, each behind its separator.
    #[inline]
    fn write_spans_and_captures(&self, separators: [&[u8]; 2], is_plain: bool, out: &mut Vec<u8>) {
        if self.details.spans {
            out.extend_from_slice(separators[0]);
            write_list(&self.meaning.tags, out, |span, out| {
                out.extend_from_slice(b"{\"tag\":");
                out.extend_from_slice(&self.tags.quoted[span.tag]);
                self.write_place(&span.words, is_plain, out);
                out.push(b'}');
            });
        }
        if let Some(rules) = self.rules {
            out.extend_from_slice(separators[1]);
            write_list(&self.meaning.captures, out, |capture, out| {
                out.extend_from_slice(b"{\"rule\":");
                out.extend_from_slice(&rules.quoted[capture.rule]);
                self.write_place(&capture.words, is_plain, out);
                out.extend_from_slice(b",\"tags\":");
                self.write_tags(capture.tags.clone(), out);
                out.push(b'}');
            });
        }
    }

    fn write_tags(&self, places: Range<usize>, out: &mut Vec<u8>) {
        write_list(&self.meaning.tags[places], out, |it, out| out.extend_from_slice(&self.tags.quoted[it.tag]));
    }

    #[inline]
    fn write_place(&self, words: &Range<usize>, is_plain: bool, out: &mut Vec<u8>) {
        let (characters, text) = self.place(words);
        out.extend_from_slice(b",\"start\":");
        write_number(characters.start, out);
        out.extend_from_slice(b",\"end\":");
        write_number(characters.end, out);
        out.extend_from_slice(b",\"text\":");
        write_text(text, is_plain, out);
    }

    /// The characters and the text from the first of some words to the last.
    #[inline]
    fn place(&self, words: &Range<usize>) -> (Range<usize>, &str) {
        let bytes = self.division.bytes_of(words);
        let character = |byte: usize| self.characters.get(byte).map_or(byte, |&count| count as usize);
        (character(bytes.start)..character(bytes.end), &self.sentence[bytes])
    }

    fn word(&self, at: usize) -> Option<&str> {
        self.division.places.get(at).map(|bytes| &self.sentence[bytes.clone()])
    }
}

/// It looks at every byte, since the compiler can then take many at once.
fn needs_escapes(text: &str) -> bool {
    text.bytes().fold(false, |found, byte| found | (byte < b' ') | (byte == b'"') | (byte == b'\\'))
}

/// Writes a JSON string. One that `is_plain` is known to need no escapes.
#[inline]
fn write_text(text: &str, is_plain: bool, out: &mut Vec<u8>) {
    if is_plain {
        out.push(b'"');
        out.extend_from_slice(text.as_bytes());
        out.push(b'"');
    } else {
        serde_json::to_writer(out, text).expect("memory takes any text");
    }
}

#[inline]
fn write_number(number: usize, out: &mut Vec<u8>) {
    out.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
}

#[inline]
fn write_list<T>(items: &[T], out: &mut Vec<u8>, mut write: impl FnMut(&T, &mut Vec<u8>)) {
    out.push(b'[');
    for (at, item) in items.iter().enumerate() {
        if at > 0 {
            out.push(b',');
        }
        write(item, out);
    }
    out.push(b']');
}

impl fmt::Debug for AnswerView<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_answer().fmt(f)
    }
}
