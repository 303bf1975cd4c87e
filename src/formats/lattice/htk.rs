//! HTK's standard lattice format (SLF), with the words on the links or on the nodes.
//!
//! ```text
//! VERSION=1.0
//! N=2 L=1
//! I=0 t=0.00
//! I=1 t=0.30
//! J=0 S=0 E=1 W=go a=-20.25 l=-1.5
//! ```

use std::collections::BTreeSet;
use std::str::FromStr;

use rustc_hash::FxHashMap;

use super::{Builder, Labels, Named, is_cost};
use crate::Result;
use crate::formats::source::{Fault, SourceText};
use crate::formats::text;

/// The number of a state that comes before the start, whose own word needs an arc too.
const BEFORE_START: u32 = u32::MAX;

pub(super) fn read(source: &SourceText, labels: Labels<'_>) -> Result<Vec<Named>> {
    let read = || {
        let (mut lattices, mut listed) = (Vec::new(), Listed::default());
        for (at, line) in source.lines().filter(|(_, line)| !line.starts_with('#') && *line != ".") {
            let line = Line::split(at, line)?;
            // A header after nodes or links starts another lattice.
            if !line.has(&["I", "J"]) && listed.has_body() {
                lattices.push(std::mem::take(&mut listed).finish(labels)?);
            }
            listed.add(line)?;
        }
        lattices.push(listed.finish(labels)?);
        Ok(lattices)
    };
    read().map_err(|(at, message): Fault| source.error(at, message))
}

/// The fields of a line, each with its offset.
#[derive(Default)]
struct Line<'s> {
    at: usize,
    fields: Vec<(usize, &'s str, String)>,
}

impl<'s> Line<'s> {
    fn split(at: usize, line: &'s str) -> Result<Self, Fault> {
        let (mut fields, mut rest) = (Vec::new(), line);
        while !rest.is_empty() && !rest.starts_with('#') {
            let here = at + line.len() - rest.len();
            let field = rest.split_once('=').filter(|(name, _)| !name.contains(char::is_whitespace));
            let (name, after) = field.ok_or((here, "a field of an HTK lattice is NAME=VALUE".into()))?;
            let (value, after) = value(after);
            fields.push((here, name, value));
            rest = after.trim_start();
        }
        Ok(Self { at, fields })
    }

    /// `names` are the short and the long name of one field.
    fn field(&self, names: &[&str]) -> Option<(usize, &str)> {
        self.fields.iter().find(|(_, name, _)| names.contains(name)).map(|(at, _, value)| (*at, value.as_str()))
    }

    fn has(&self, names: &[&str]) -> bool {
        self.field(names).is_some()
    }

    fn text(&self, names: &[&str]) -> Option<String> {
        self.field(names).map(|(_, text)| text.to_owned())
    }

    fn number<T: FromStr>(&self, names: &[&str]) -> Result<Option<T>, Fault> {
        let parse = |(at, text): (usize, &str)| {
            text.parse().map_err(|_| (at, format!("{} cannot be '{text}'", names[0]).into()))
        };
        self.field(names).map(parse).transpose()
    }

    fn node(&self, names: &[&str]) -> Result<u32, Fault> {
        let node = self.number(names)?.filter(|&node| node != BEFORE_START);
        node.ok_or_else(|| (self.at, format!("this line needs {}= and the number of a node", names[0]).into()))
    }
}

/// The value that this text starts with, and the rest. HTK quotes a value or escapes its signs, and writes each byte
/// beyond ASCII in octal. Other tools write `'em` as it is, so a quote counts only if it is closed at the field's end.
fn value(text: &str) -> (String, &str) {
    let quoted = text.chars().next().filter(|c| "\"'".contains(*c)).and_then(|quote| {
        let (inside, rest) = text[1..].split_once(quote)?;
        (!inside.contains('=') && rest.chars().next().is_none_or(char::is_whitespace)).then_some((inside, rest))
    });
    let (value, rest) = quoted.unwrap_or_else(|| text.split_at(text.find(char::is_whitespace).unwrap_or(text.len())));
    let (mut bytes, mut left) = (Vec::new(), value.as_bytes());
    while let [first, after @ ..] = left {
        let (byte, after) = match (first, after) {
            (b'\\', [a @ b'0'..=b'3', b @ b'0'..=b'7', c @ b'0'..=b'7', after @ ..]) => {
                ([a, b, c].iter().fold(0, |high, &digit| high * 8 + (digit - b'0')), after)
            }
            (b'\\', [escaped, after @ ..]) => (*escaped, after),
            _ => (*first, after),
        };
        bytes.push(byte);
        left = after;
    }
    (text::decode_line(&bytes).into_owned(), rest)
}

struct Link {
    at: usize,
    from: u32,
    to: u32,
    word: Option<String>,
    /// The acoustic, language and pronunciation scores.
    scores: [Option<f64>; 3],
}

/// The lines of one lattice.
#[derive(Default)]
struct Listed<'s> {
    header: Line<'s>,
    nodes: FxHashMap<u32, Option<String>>,
    links: Vec<Link>,
}

impl<'s> Listed<'s> {
    fn has_body(&self) -> bool {
        !self.nodes.is_empty() || !self.links.is_empty()
    }

    fn add(&mut self, line: Line<'s>) -> Result<(), Fault> {
        let word = line.text(&["W", "WORD"]);
        if line.has(&["J"]) {
            let (from, to) = (line.node(&["S", "START"])?, line.node(&["E", "END"])?);
            let scores = [line.number(&["a", "acoustic"])?, line.number(&["l", "language"])?, line.number(&["r"])?];
            self.links.push(Link { at: line.at, from, to, word, scores });
        } else if line.has(if line.has(&["I"]) { &["L"] } else { &["S", "SUBLAT"] }) {
            return Err((
                line.at,
                "lcfst reads no sub-lattices; HTK's HLRescore writes the lattice without them".into(),
            ));
        } else if line.has(&["I"]) {
            self.nodes.insert(line.node(&["I"])?, word);
        } else {
            self.header.at = line.at;
            self.header.fields.extend(line.fields);
        }
        Ok(())
    }

    fn finish(self, labels: Labels<'_>) -> Result<Named, Fault> {
        let header = &self.header;
        if let Some(count) = header.number::<usize>(&["L", "LINKS"])?.filter(|&count| count != self.links.len()) {
            return Err((
                header.at,
                format!("the HTK lattice should have {count} links, and has {}", self.links.len()).into(),
            ));
        }
        let scale = |name| Ok::<_, Fault>(header.number::<f64>(&[name])?.unwrap_or(1.0));
        let scales = [scale("acscale")?, scale("lmscale")?, scale("prscale")?];
        let (base, penalty) = (header.number::<f64>(&["base"])?, header.number::<f64>(&["wdpenalty"])?);
        // Scores are natural logarithms unless another base is given. The base 0 means that they are no logarithms.
        let ln = |score: f64| base.map_or(score, |base| if base == 0.0 { score.ln() } else { score * base.ln() });
        let word_of = |node| self.nodes.get(&node).and_then(Option::as_deref).unwrap_or_default();

        let mut builder = Builder::new(BEFORE_START, labels);
        for Link { at, from, to, word, scores } in &self.links {
            let word = word.as_deref().unwrap_or(word_of(*to));
            let penalty = penalty.filter(|&it| it != 0.0 && !matches!(word, "" | "!NULL")).map(ln);
            let scaled = scores.iter().zip(scales).filter_map(|(score, scale)| Some(scale * ln((*score)?)));
            let cost = -scaled.chain(penalty).sum::<f64>();
            if !is_cost(cost) {
                return Err((*at, "with the header's base and scales, this link's scores give no cost".into()));
            }
            builder.arc(*from, word, *to, cost);
        }
        for start in self.outer_nodes("start", |link| link.to)? {
            builder.arc(BEFORE_START, word_of(start), start, 0.0);
        }
        self.outer_nodes("end", |link| link.from)?.into_iter().for_each(|end| builder.ending(end, 0.0));
        Ok((header.text(&["U", "UTTERANCE"]), builder.lattice))
    }

    /// The node that the header names so, or else those that are at this side of no link.
    fn outer_nodes(&self, name: &str, side: impl Fn(&Link) -> u32) -> Result<BTreeSet<u32>, Fault> {
        if self.header.has(&[name]) {
            return Ok([self.header.node(&[name])?].into());
        }
        let mut nodes = BTreeSet::from_iter(self.links.iter().flat_map(|link| [link.from, link.to]));
        // A node with no link is no path, unless it is the whole lattice.
        nodes.extend(self.nodes.keys().filter(|_| self.nodes.len() == 1));
        self.links.iter().for_each(|link| _ = nodes.remove(&side(link)));
        if nodes.is_empty() {
            Err((self.header.at, format!("the HTK lattice has no {name} node").into()))
        } else {
            Ok(nodes)
        }
    }
}
