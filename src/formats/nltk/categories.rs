//! The categories of a feature grammar: `VP[NUM=?n, +AUX, SEM=<?v(?obj)>]/NP`.

use rustc_hash::FxHashMap;
use unicode_normalization::char::is_combining_mark;

use crate::feature::graph::{Code, FALSE, HOLE, Heap, Node, SLASH, Symbols, TRUE, TYPE};
use crate::formats::source::Fault;

/// As in NLTK.
const DEEPEST: usize = 100;

type Read<T> = Result<T, Fault>;

#[derive(Default)]
pub(in crate::formats) struct Categories<'t> {
    pub symbols: Symbols,
    heap: Heap,
    /// The categories of the rule so far.
    roots: Vec<u32>,
    /// Variables belong to a rule, and numbered structures to a category.
    variables: FxHashMap<&'t str, u32>,
    numbered: FxHashMap<&'t str, u32>,
    text: &'t str,
    at: usize,
    depth: usize,
}

impl<'t> Categories<'t> {
    pub fn start_rule(&mut self) {
        self.roots.clear();
        self.variables.clear();
        self.heap.clear();
    }

    /// The graph of what has been read. The left side stays, for another alternative.
    pub fn end_rule(&mut self, at: usize) -> Read<Code> {
        let code = self.heap.save_whole(&self.roots).map_err(|_| (at, "this rule nests too deep".into()));
        self.roots.truncate(1);
        code
    }

    /// Reads the structure at an offset, and gives any name that it has and its end.
    pub fn read(&mut self, text: &'t str, at: usize) -> Read<(&'t str, usize)> {
        (self.text, self.at, self.depth) = (text, at, 0);
        self.numbered.clear();
        let (node, name) = self.structure()?;
        self.roots.push(node);
        Ok((name, self.at))
    }

    fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    fn take(&mut self, length: usize) -> &'t str {
        self.at += length;
        &self.text[self.at - length..self.at]
    }

    fn eat(&mut self, sign: &str) -> bool {
        self.rest().starts_with(sign).then(|| self.at += sign.len()).is_some()
    }

    /// Skips blanks, and line ends that have a backslash before them.
    fn skip(&mut self) -> &mut Self {
        let blanks = |text: &'t str| text.trim_start_matches(|c: char| c.is_whitespace() && c != '\n');
        let mut rest = blanks(self.rest());
        while let Some(next) = rest.strip_prefix('\\').and_then(|it| blanks(it).strip_prefix('\n')) {
            rest = blanks(next);
        }
        self.at = self.text.len() - rest.len();
        self
    }

    fn expected<T>(&self, what: &str) -> Read<T> {
        let hint =
            if self.rest().is_empty() || self.rest().starts_with('\n') { " before the end of the line" } else { "" };
        Err((self.at, format!("expected {what}{hint}").into()))
    }

    fn structure(&mut self) -> Read<(u32, &'t str)> {
        let (node, start) = (self.heap.add(Node::Variable), self.at);
        if let Some(number) = self.number() {
            if self.numbered.insert(number, node).is_some() {
                return Err((start, format!("({number}) names two structures of this category").into()));
            }
            self.skip();
        }
        let name = self.take(name_length(self.rest()));
        let mut arcs = FxHashMap::default();
        if !name.is_empty() {
            arcs.insert(TYPE, if name.starts_with('?') { self.variable(name) } else { self.text_atom(name) });
        }
        if self.eat("[") {
            if name.is_empty() && !self.skip().has_features() {
                return self.sequence(node, "[", "]").map(|()| (node, name));
            }
            self.features(&mut arcs)?;
        } else if name.is_empty() {
            return self.expected("a category");
        }
        let end = self.at;
        if self.skip().eat("/") {
            let slash = self.skip().nested(|it| Ok(it.structure()?.0))?;
            if arcs.insert(SLASH, slash).is_some() {
                return Err((end, "this category has two slashes".into()));
            }
        } else {
            self.at = end;
        }
        arcs.entry(SLASH).or_insert_with(|| self.heap.add(Node::Atom(FALSE)));
        Ok((self.heap.fill(node, arcs, false), name))
    }

    /// A structure's number, in parentheses.
    fn number(&mut self) -> Option<&'t str> {
        let length = number_length(self.rest())?;
        Some(self.take(length).trim_matches(['(', ')']))
    }

    /// Whether the brackets that have just opened hold features, and not a list.
    fn has_features(&self) -> bool {
        let after = self.rest()[feature_length(self.rest())..].trim_start();
        self.rest().starts_with([']', '+', '-']) || after.starts_with('=') || after.starts_with("->")
    }

    fn features(&mut self, arcs: &mut FxHashMap<u32, u32>) -> Read<()> {
        while !self.skip().eat("]") {
            let sign = [("+", TRUE), ("-", FALSE)].into_iter().find(|(sign, _)| self.eat(sign));
            let (start, name) = (self.at, self.take(feature_length(self.rest())));
            if name.is_empty() {
                return self.expected("a feature or ]");
            }
            let feature = self.symbols.features.insert(name).0;
            if feature != TYPE && !self.symbols.is_named(feature) {
                return Err((start, "the only special features are *type* and *slash*".into()));
            }
            let value = match sign {
                Some((_, atom)) => self.heap.add(Node::Atom(atom)),
                None if self.skip().rest().starts_with("->") => self.value()?,
                None if self.eat("=") && feature == SLASH => self.skip().nested(|it| Ok(it.structure()?.0))?,
                None if self.text[..self.at].ends_with('=') => self.skip().value()?,
                None if name.parse::<f64>().is_ok() => return Err((start, "a feature grammar has no weights".into())),
                None => return self.expected(&format!("= after {name}, or + or - before it")),
            };
            if arcs.insert(feature, value).is_some() {
                return Err((start, format!("this structure has {name} twice").into()));
            }
            if !self.skip().eat(",") && !self.rest().starts_with(']') {
                return self.expected(", or ]");
            }
        }
        Ok(())
    }

    fn nested(&mut self, read: impl FnOnce(&mut Self) -> Read<u32>) -> Read<u32> {
        if self.depth == DEEPEST {
            return Err((self.at, format!("features nest more than {DEEPEST} deep").into()));
        }
        self.depth += 1;
        read(self).inspect(|_| self.depth -= 1)
    }

    fn value(&mut self) -> Read<u32> {
        let (start, rest) = (self.at, self.rest());
        let numbered = rest[number_length(rest).unwrap_or(0)..].trim_start_matches(' ');
        if numbered[name_length(numbered)..].starts_with('[') {
            return self.nested(|it| Ok(it.structure()?.0));
        }
        if self.eat("->") {
            let Some(number) = self.skip().number() else { return self.expected("a structure's number, as in (1)") };
            let undefined = || (start, format!("no structure before this in the category is named ({number})").into());
            return self.numbered.get(number).copied().ok_or_else(undefined);
        }
        for (open, close) in [("(", ")"), ("{", "}")] {
            if self.eat(open) {
                let node = self.heap.add(Node::Variable);
                return self.nested(|it| it.sequence(node, open, close).map(|()| node));
            }
        }
        if rest.trim_start_matches(['u', 'U', 'r', 'R']).starts_with(['\'', '"']) {
            return self.string();
        }
        if self.eat("<") {
            return self.formula();
        }
        let atom = match self.take(name_length(rest)) {
            "" | "?" => return Err((start, "expected a value".into())),
            name if name.starts_with('?') => return Ok(self.variable(name)),
            name @ ("True" | "False" | "None") => self.symbols.atoms.insert(name).0,
            name => match name.parse::<num_bigint::BigInt>().ok().filter(|_| name.len() < 100 && !name.contains('_')) {
                Some(number) => self.symbols.atoms.insert(&number.to_string()).0,
                None => self.symbols.text(name),
            },
        };
        Ok(self.heap.add(Node::Atom(atom)))
    }

    fn string(&mut self) -> Read<u32> {
        let start = self.at;
        let is_raw = self.take(self.rest().find(['\'', '"']).unwrap_or(0)).contains(['r', 'R']);
        let (quote, mut text) = (self.take(1), String::new());
        while !self.eat(quote) {
            let is_escaped = self.eat("\\");
            let c = self.rest().chars().next().filter(|&c| c != '\n' && c != HOLE);
            let c = c.ok_or_else(|| (start, format!("this {quote} is not closed on its line").into()))?;
            self.at += c.len_utf8();
            match (is_escaped, is_raw, c) {
                (true, false, 'n') => text.push('\n'),
                (true, false, 'x' | 'u' | 'U' | '0'..='7') => {
                    return Err((self.at - 2, "write the character itself, and not its code".into()));
                }
                (true, false, 't') => text.push('\t'),
                (true, false, '\\' | '\'' | '"') | (false, ..) => text.push(c),
                (true, ..) => text.extend(['\\', c]),
            }
        }
        Ok(self.text_atom(&text))
    }

    /// A formula of logic is its text, with holes for the variables.
    fn formula(&mut self) -> Read<u32> {
        let (start, mut template, mut arguments) = (self.at - 1, String::new(), Vec::new());
        let is_wordy = |c: char| c.is_alphanumeric() || c == '_' || c == '?' || c == HOLE;
        loop {
            let before = self.at;
            let c = self.skip().rest().chars().next().filter(|&c| c != '\n' && c != HOLE);
            let c = c.ok_or_else(|| (start, "this < is not closed on its line".into()))?;
            template.extend((self.at > before && is_wordy(c) && template.ends_with(is_wordy)).then_some(' '));
            match c {
                '>' if !self.text[..self.at].ends_with('-') => break,
                '?' => {
                    let name = self.take(self.rest()[1..].find(|c| !is_wordy(c)).map_or(1, |length| length + 1));
                    arguments.push(self.variable(name));
                    template.push(HOLE);
                }
                _ => template += self.take(c.len_utf8()),
            }
        }
        self.at += 1;
        if template.len() == 1 && arguments.len() == 1 {
            return Ok(arguments[0]);
        }
        let node = self.heap.add(Node::Variable);
        self.term(node, &format!("<{template}>"), arguments);
        Ok(node)
    }

    /// A list, a tuple or a set, whose items have commas or pluses between them.
    fn sequence(&mut self, node: u32, open: &str, close: &str) -> Read<()> {
        let (mut items, mut separator) = (Vec::new(), ",");
        self.skip().eat("/");
        while !self.skip().eat(close) {
            let (start, value) = (self.at, self.value()?);
            items.push((&self.text[start..self.at], value));
            if self.skip().eat("+") {
                separator = "+";
            } else if !self.eat(",") && !self.rest().starts_with(close) {
                return self.expected(&format!(", or {close}"));
            }
        }
        if open == "{" {
            items.sort_by_key(|item| item.0.trim_matches(['\'', '"']));
            items.dedup_by_key(|item| item.0.trim_matches(['\'', '"']));
        }
        let template = format!("{open}{}{close}", vec![HOLE.to_string(); items.len()].join(separator));
        self.term(node, &template, items.into_iter().map(|item| item.1).collect());
        Ok(())
    }

    fn term(&mut self, node: u32, template: &str, arguments: Vec<u32>) {
        let template = self.heap.add(Node::Atom(self.symbols.atoms.insert(template).0));
        let arguments = arguments.into_iter().enumerate().map(|(place, value)| (self.symbols.argument(place), value));
        self.heap.fill(node, arguments.chain([(TYPE, template)]), true);
    }

    fn variable(&mut self, name: &'t str) -> u32 {
        *self.variables.entry(name).or_insert_with(|| self.heap.add(Node::Variable))
    }

    fn text_atom(&mut self, text: &str) -> u32 {
        self.heap.add(Node::Atom(self.symbols.text(text)))
    }
}

/// Of a name, a symbol, a number or a variable.
fn name_length(text: &str) -> usize {
    let is_part = |at: usize, c: char| {
        c.is_alphanumeric()
            || is_combining_mark(c)
            || c == '_'
            || (c == '?' && at == 0)
            || (c == '-' && !text[at..].starts_with("->"))
    };
    text.char_indices().find(|&(at, c)| !is_part(at, c)).map_or(text.len(), |(at, _)| at)
}

fn feature_length(text: &str) -> usize {
    text.find(|c: char| c.is_whitespace() || c.is_control() || "()<>\"'-=[],\\".contains(c)).unwrap_or(text.len())
}

fn number_length(text: &str) -> Option<usize> {
    let digits = text.strip_prefix('(')?.find(|c: char| !c.is_ascii_digit()).filter(|&digits| digits > 0)?;
    text[1 + digits..].starts_with(')').then_some(digits + 2)
}
