//! From NLTK's tokens to a grammar.

use super::categories::Categories;
use super::lexer::{Lexer, Token};
use super::printed::{PrintedHeader, seems_escaped, unescaped};
use crate::feature::FeatureGrammar;
use crate::feature::graph::Code;
use crate::formats::source::{Fault, Message, SourceText};
use crate::formats::{GrammarFile, GrammarFormat};
use crate::grammar::{Grammar, Nonterminal, Symbol};
use crate::semiring::Real;
use crate::support::{Rows, text};
use crate::{Hint, Limit, Result};

/// Reads a grammar from a string, without its warnings.
pub fn parse(text: &str) -> Result<Grammar> {
    Ok(read(text.as_bytes(), "<text>")?.grammar)
}

/// Reads the bytes of a `.cfg` or `.pcfg` file. `name` is what diagnostics call it.
///
/// A rule without a weight has the weight one, and weights need not add up to one.
///
/// ```
/// let file = lcfst::formats::nltk::read(b"S -> 'call' Name | 'stop'", "phone.cfg")?;
/// assert_eq!(file.grammar.rules().len(), 2);
/// assert!(file.warnings[0].to_string().starts_with("phone.cfg:1:13: Name has no rules"));
/// # Ok::<(), lcfst::Error>(())
/// ```
pub fn read(bytes: &[u8], name: &str) -> Result<GrammarFile> {
    read_with_slots(bytes, name, GrammarFormat::Nltk, usize::MAX, |_| false)
}

/// The nonterminals that will be filled later need no rules.
pub(in crate::formats) fn read_with_slots(
    bytes: &[u8],
    name: &str,
    format: GrammarFormat,
    max_rules: usize,
    is_slot: impl Fn(&str) -> bool,
) -> Result<GrammarFile> {
    let source = SourceText::decode(bytes, name)?.with_one_spelling();
    let header = PrintedHeader::find(&source.text);
    let mut lexer = Lexer::for_rules(&source.text, format == GrammarFormat::NltkFeatures, header.is_some());
    let mut reader = Reader::new(&source, max_rules);
    if let Some(header) = header {
        reader.header(header, &mut lexer).map_err(|(at, message)| source.error(at, message))?;
    }
    lexer.statements(&source, |lexer| reader.line(lexer))?;
    if !reader.defined.contains(&true) {
        return Err(source.error(0, "the file has no rules"));
    }
    Limit::Rules.check(reader.grammar().rules().len(), max_rules)?;
    let (graphs, start) = (std::mem::take(&mut reader.graphs), reader.start.take());
    let (grammar, places, warnings) = reader.finish(is_slot);
    let features = lexer.categories.map(|it| FeatureGrammar::new(grammar.clone(), it.symbols, graphs, start));
    Ok(GrammarFile { features, ..GrammarFile::new(grammar, format, source, warnings, places) })
}

struct Reader<'s> {
    source: &'s SourceText,
    /// Made with the first name, which is the start symbol unless `%start` names another.
    grammar: Option<Grammar>,
    /// One rule more than this is kept, which is enough to refuse the file.
    max_rules: usize,
    places: Vec<usize>,
    defined: Vec<bool>,
    last_lhs: Option<Nonterminal>,
    warnings: Vec<Fault>,
    any_weight: bool,
    first_unweighted: Option<usize>,
    first_guess: Option<Fault>,
    first_escape: Option<Fault>,
    header: Option<PrintedHeader>,
    /// The features of each rule, and of the start.
    graphs: Rows<u32>,
    start: Option<Code>,
}

impl<'s> Reader<'s> {
    fn new(source: &'s SourceText, max_rules: usize) -> Self {
        Self {
            source,
            grammar: None,
            max_rules,
            places: Vec::new(),
            defined: Vec::new(),
            last_lhs: None,
            warnings: Vec::new(),
            any_weight: false,
            first_unweighted: None,
            first_guess: None,
            first_escape: None,
            header: None,
            graphs: Rows::default(),
            start: None,
        }
    }

    fn grammar(&mut self) -> &mut Grammar {
        self.grammar.as_mut().expect("a name comes before any rule or word")
    }

    fn header(&mut self, header: PrintedHeader, lexer: &mut Lexer<'s>) -> Result<(), Fault> {
        self.nonterminal(header.start.start, lexer.printed_start(&header)?);
        self.start = lexer.features(header.at)?;
        self.header = Some(header);
        Ok(())
    }

    fn line(&mut self, lexer: &mut Lexer<'s>) -> Result<(), Fault> {
        if lexer.is_at_statement()? {
            lexer.categories.iter_mut().for_each(Categories::start_rule);
        }
        match (lexer.next()?, self.last_lhs) {
            ((_, Token::End), _) => Ok(()),
            ((at, Token::Percent), _) => self.directive(at, lexer),
            ((_, Token::Bar), Some(lhs)) => self.alternatives(lhs, lexer),
            ((_, Token::Arrow), _) if self.header.as_ref().is_some_and(|it| it.start.is_empty()) => {
                let root = self.grammar().start();
                self.defined[root.index()] = true;
                self.alternatives(root, lexer)
            }
            ((at, Token::Name(name)), _) => {
                match lexer.next() {
                    Ok((_, Token::Arrow)) => {}
                    _ if lexer.categories.is_none() => return Err(self.missing_arrow(at, name)),
                    other => return Err((other?.0, format!("expected -> after {name}").into())),
                }
                self.start = self.start.take().or(lexer.features(at)?);
                let lhs = self.nonterminal(at, name);
                if !std::mem::replace(&mut self.defined[lhs.index()], true) {
                    self.places[lhs.index()] = at;
                }
                self.last_lhs = Some(lhs);
                self.alternatives(lhs, lexer)
            }
            ((at, _), _) => {
                Err((at, "a rule starts with a nonterminal; to continue one, end the line above with \\".into()))
            }
        }
    }

    fn missing_arrow(&self, at: usize, name: &str) -> Fault {
        let rest = &self.source.text[at + name.len()..];
        if rest.starts_with('[') {
            (at, Message::with_hint(format!("{name} seems to have features"), Hint::ReadFeatures))
        } else if name == "Grammar" && rest.starts_with(" with ") {
            (at, "NLTK's header must come first, and be just `Grammar with N productions (start state = S)`".into())
        } else {
            (
                self.source.text.len() - rest.trim_start_matches([' ', '\t']).len(),
                format!("expected -> after {name}").into(),
            )
        }
    }

    fn directive(&mut self, at: usize, lexer: &mut Lexer<'s>) -> Result<(), Fault> {
        let usage = || (at, "the only directive is %start, followed by one nonterminal".into());
        let (_, Token::Name("start")) = lexer.next()? else { return Err(usage()) };
        lexer.categories.iter_mut().for_each(Categories::start_rule);
        let (place, Token::Name(name)) = lexer.next()? else { return Err(usage()) };
        let (_, Token::End) = lexer.next()? else { return Err(usage()) };
        let start = self.nonterminal(place, name);
        self.grammar().set_start(start);
        self.start = lexer.features(at)?;
        // What was the left side is gone.
        self.last_lhs = self.last_lhs.filter(|_| self.start.is_none());
        Ok(())
    }

    fn alternatives(&mut self, lhs: Nonterminal, lexer: &mut Lexer<'s>) -> Result<(), Fault> {
        let (mut rhs, mut weight) = (Vec::new(), None);
        loop {
            let (at, token) = lexer.next()?;
            match token {
                Token::Name(name) => rhs.push(self.nonterminal(at, name).into()),
                Token::Quoted(quoted) => self.words(at, quoted, &mut rhs),
                Token::Weight(_) if weight.is_some() => return Err((at, "a second weight; is a | missing?".into())),
                Token::Weight(value) => weight = Some(value),
                Token::Arrow => return Err((at, "a second ->; each rule needs a line of its own".into())),
                Token::Mark(_) | Token::Percent => {
                    return Err((at, "% cannot stand here; comments start with #".into()));
                }
                Token::Bar | Token::End => {
                    self.any_weight |= weight.is_some();
                    self.first_unweighted = self.first_unweighted.or(weight.is_none().then_some(at));
                    let (rhs, weight, graph) = (rhs.drain(..), weight.take().unwrap_or(1.0), lexer.features(at)?);
                    if self.max_rules >= self.grammar().rules().len() {
                        self.grammar().add_rule(lhs, rhs, Real(weight));
                        graph.into_iter().for_each(|graph| _ = self.graphs.push(graph));
                    }
                    if token == Token::End {
                        return Ok(());
                    }
                }
            }
        }
    }

    fn nonterminal(&mut self, at: usize, name: &str) -> Nonterminal {
        let nonterminal = self.grammar.get_or_insert_with(|| Grammar::new(name)).add_nonterminal(name);
        if nonterminal.index() == self.places.len() {
            self.places.push(at);
            self.defined.push(false);
        }
        nonterminal
    }

    fn words(&mut self, at: usize, quoted: &str, rhs: &mut Vec<Symbol>) {
        if self.header.is_none() && self.first_escape.is_none() && seems_escaped(quoted) {
            let message = format!(
                "the backslashes of '{quoted}' stay, as in NLTK; Python's escapes are undone only under the header that \
                 NLTK prints, `Grammar with ...`"
            );
            self.first_escape = Some((at, Message::doubt(message)));
        }
        let (before, meant) = (rhs.len(), if self.header.is_some() { unescaped(quoted) } else { quoted.into() });
        rhs.extend(text::words(&meant).map(|word| Symbol::from(self.grammar().add_word(word))));
        if rhs.len() > before + 1 {
            let count = rhs.len() - before;
            self.warnings
                .push((at, format!("'{quoted}' is read as {count} words, since input is split on white space").into()));
        }
        self.first_guess = self.first_guess.take().or_else(|| self.source.guess_warning(at, quoted));
    }

    fn finish(mut self, is_slot: impl Fn(&str) -> bool) -> (Grammar, Vec<usize>, Vec<Fault>) {
        let mut grammar = self.grammar.expect("there is a rule");
        grammar.declares_weights = self.any_weight;
        for nonterminal in grammar.undefined().into_iter().filter(|&it| !is_slot(grammar.name(it))) {
            let name = grammar.name(nonterminal);
            let hint = match name {
                "ε" | "epsilon" | "EPSILON" => "; an empty alternative is written as nothing, or as ''",
                _ if name.starts_with(char::is_lowercase) => "; quote it if it is a word",
                _ => "",
            };
            let message = format!("{name} has no rules, so the rules that use it never apply{hint}");
            self.warnings.push((self.places[nonterminal.index()], message.into()));
        }
        let unweighted = self.first_unweighted.filter(|_| self.any_weight);
        self.warnings
            .extend(unweighted.map(|at| (at, "this alternative has no weight while others do; it gets 1".into())));
        self.warnings.extend(self.first_guess.into_iter().chain(self.first_escape));
        if let Some(PrintedHeader { at, productions, .. }) =
            self.header.filter(|it| it.productions > grammar.rules().len())
        {
            let message = format!("the file has only {} of its {productions} productions", grammar.rules().len());
            self.warnings.push((at, message.into()));
        }
        self.warnings.sort();
        (grammar, self.places, self.warnings)
    }
}
