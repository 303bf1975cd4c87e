//! From tokens to elementary trees.

use rustc_hash::FxHashMap;

use crate::Result;
use crate::formats::nltk::lexer::{Lexer, Placed, Token};
use crate::formats::source::{Fault, SourceText};
use crate::formats::{GrammarFile, GrammarFormat};
use crate::grammar::Nonterminal;
use crate::lcfg::{Child, Lcfg, LcfgBuilder, Node};
use crate::semiring::Real;
use crate::support::text;

const MARKS: &str = "(){}*?=";

/// Reads a grammar from a string, without its warnings.
pub fn parse(text: &str) -> Result<Lcfg> {
    Ok(read(&SourceText::decode(text.as_bytes(), "<text>")?)?.0)
}

/// The labels that will be filled later need no initial trees.
pub(in crate::formats) fn read_as_grammar(source: SourceText, is_slot: impl Fn(&str) -> bool) -> Result<GrammarFile> {
    let (lcfg, places, mut warnings) = read(&source)?;
    let grammar = lcfg.to_grammar();
    for label in grammar.undefined().into_iter().filter(|&it| !is_slot(grammar.name(it))) {
        let message = format!("{} has no initial tree, so the trees that need one never apply", grammar.name(label));
        warnings.push((places[label.index()], message.into()));
    }
    warnings.sort();
    Ok(GrammarFile { lcfg: Some(lcfg), ..GrammarFile::new(grammar, GrammarFormat::Lcfg, source, warnings, places) })
}

/// The grammar, where each label first stands, and the warnings.
fn read(source: &SourceText) -> Result<(Lcfg, Vec<usize>, Vec<Fault>)> {
    let (builder, start, names, constraints, labels, nodes, guess) = Default::default();
    let mut reader = Reader { source, builder, start, names, constraints, labels, nodes, guess };
    Lexer::new(&source.text, false).with_marks(MARKS).statements(source, |lexer| reader.statement(lexer))?;
    let Some(mut builder) = reader.builder.filter(|it| it.nodes.roots().next().is_some()) else {
        return Err(source.error(0, "the file has no elementary trees"));
    };
    for (node, names) in reader.constraints {
        let find = |(at, name)| {
            reader.names.get(name).copied().ok_or_else(|| source.error(at, format!("{name} names no node")))
        };
        builder.constrain(node, names.into_iter().map(find).collect::<Result<Vec<_>>>()?);
    }
    let mut lcfg = builder.check().map_err(|(node, message)| source.error(reader.nodes[node.index()], message))?;
    let first = lcfg.initial_labels().next();
    reader.start.or(first).into_iter().for_each(|start| lcfg.rules.set_start(start));
    let warnings =
        unused(&lcfg).map(|(node, message)| (reader.nodes[node.index()], message.into())).chain(reader.guess).collect();
    Ok((lcfg, reader.labels, warnings))
}

/// The nodes that no derivation can use, for one of two reasons that are mostly slips.
fn unused(lcfg: &Lcfg) -> impl Iterator<Item = (Node, String)> {
    let (nodes, mut has_host) = (&lcfg.nodes, vec![false; lcfg.rules.nonterminal_count()]);
    let mut is_used = nodes.is_root.clone();
    let inner = || nodes.children.items().iter().filter_map(|child| child.node());
    inner().for_each(|node| is_used[node.index()] = true);
    let leaves = nodes
        .children
        .items()
        .iter()
        .filter_map(|it| if let Child::Substitution(label) = it { Some(*label) } else { None });
    lcfg.initial_labels()
        .chain(inner().map(|node| nodes.label(node)))
        .chain(leaves)
        .for_each(|it| has_host[it.index()] = true);
    nodes.all().filter_map(move |node| match lcfg.rules.name(nodes.label(node)) {
        _ if !is_used[node.index()] => {
            Some((node, "no tree uses this node; its name on a line of its own makes it one".into()))
        }
        name if !has_host[nodes.label(node).index()] => {
            Some((node, format!("no other tree has a node {name} to adjoin this to")))
        }
        _ => None,
    })
}

/// The names in a constraint, with their places.
type Constraint<'s> = Vec<(usize, &'s str)>;

struct Reader<'s> {
    source: &'s SourceText,
    /// Made with the first label.
    builder: Option<LcfgBuilder>,
    start: Option<Nonterminal>,
    names: FxHashMap<&'s str, Node>,
    constraints: Vec<(Node, Constraint<'s>)>,
    /// Where each label and each node stands.
    labels: Vec<usize>,
    nodes: Vec<usize>,
    guess: Option<Fault>,
}

/// A node whose `)` is still to come.
struct Open<'s> {
    at: usize,
    label: Nonterminal,
    constraint: Option<Constraint<'s>>,
    branches: Vec<(Vec<Child>, Real)>,
    children: Vec<Child>,
    weight: Option<f64>,
}

impl<'s> Reader<'s> {
    fn builder(&mut self) -> &mut LcfgBuilder {
        self.builder.as_mut().expect("a label comes first")
    }

    fn statement(&mut self, lexer: &mut Lexer<'s>) -> Result<(), Fault> {
        match lexer.next()? {
            (_, Token::End) => return Ok(()),
            (at, Token::Percent) => {
                let (_, Token::Name("start")) = lexer.next()? else {
                    return Err((at, "the only directive is %start, followed by one label".into()));
                };
                self.start = Some(self.label(lexer.next()?)?);
            }
            (at, Token::Mark('(')) => {
                let root = self.node(at, lexer)?;
                self.builder().add_tree(root);
            }
            (at, Token::Name(name)) if name.starts_with('@') && lexer.eat('=') => {
                let (open, Token::Mark('(')) = lexer.next()? else {
                    return Err((at, format!("expected ( after {name} =").into()));
                };
                let node = self.node(open, lexer)?;
                if self.names.insert(name, node).is_some() {
                    return Err((at, format!("{name} names another node already").into()));
                }
            }
            (at, Token::Name(name)) if name.starts_with('@') => {
                let root = self.named(at, name)?;
                self.builder().add_tree(root);
            }
            (at, _) => return Err((at, "expected a tree such as (S NP 'left'), or the @name of one".into())),
        }
        let (at, token) = lexer.next()?;
        if token == Token::End { Ok(()) } else { Err((at, "expected the line's end after a whole tree".into())) }
    }

    /// Reads from behind a `(` to its `)`, across lines.
    fn node(&mut self, at: usize, lexer: &mut Lexer<'s>) -> Result<Node, Fault> {
        let (mut open, mut outer) = (self.open(at, lexer)?, Vec::new());
        loop {
            let (at, token) = lexer.next()?;
            match token {
                Token::End if lexer.is_done() => return Err((open.at, "this ( is not closed".into())),
                Token::End => {}
                Token::Bar | Token::Mark(')') => {
                    self.builder().rules.declares_weights |= open.weight.is_some();
                    open.branches.push((std::mem::take(&mut open.children), Real(open.weight.take().unwrap_or(1.0))));
                    if token == Token::Bar {
                        continue;
                    }
                    let node = self.builder().add_node(open.label, open.branches);
                    self.nodes.push(open.at);
                    self.constraints.extend(open.constraint.map(|names| (node, names)));
                    let Some(parent) = outer.pop() else { return Ok(node) };
                    open = parent;
                    open.children.push(if lexer.eat('?') { Child::Optional(node) } else { Child::Node(node) });
                }
                _ if open.weight.is_some() => return Err((at, "a weight ends its branch; expected | or )".into())),
                Token::Weight(weight) => open.weight = Some(weight),
                Token::Mark('(') => outer.push(std::mem::replace(&mut open, self.open(at, lexer)?)),
                Token::Quoted(quoted) => {
                    open.children.extend(text::words(quoted).map(|word| Child::Word(self.builder().add_word(word))));
                    self.guess = self.guess.take().or_else(|| self.source.guess_warning(at, quoted));
                }
                Token::Name(name) if name.starts_with('@') => {
                    let node = self.named(at, name)?;
                    open.children.push(if lexer.eat('?') { Child::Optional(node) } else { Child::Node(node) });
                }
                Token::Name(_) => {
                    let label = self.label((at, token))?;
                    open.children.push(if lexer.eat('*') { Child::Foot(label) } else { Child::Substitution(label) });
                }
                _ => return Err((at, "expected a word, a label, a node, a weight, | or )".into())),
            }
        }
    }

    fn open(&mut self, at: usize, lexer: &mut Lexer<'s>) -> Result<Open<'s>, Fault> {
        let (label, mut constraint) = (self.label(lexer.next()?)?, lexer.eat('{').then(Vec::new));
        while let Some(names) = constraint.as_mut().filter(|_| !lexer.eat('}')) {
            match lexer.next()? {
                (at, Token::Name(name)) if name.starts_with('@') => names.push((at, name)),
                (at, _) => return Err((at, "expected } or the @name of an auxiliary tree".into())),
            }
        }
        Ok(Open { at, label, constraint, branches: Vec::new(), children: Vec::new(), weight: None })
    }

    fn label(&mut self, (at, token): Placed<'s>) -> Result<Nonterminal, Fault> {
        let name = match token {
            Token::Name(name) if !name.starts_with('@') => name,
            _ => return Err((at, "expected a label".into())),
        };
        let label = self.builder.get_or_insert_with(|| LcfgBuilder::new(name)).add_nonterminal(name);
        self.labels.extend((label.index() == self.labels.len()).then_some(at));
        Ok(label)
    }

    fn named(&self, at: usize, name: &str) -> Result<Node, Fault> {
        self.names.get(name).copied().ok_or_else(|| (at, format!("{name} names no node above this line").into()))
    }
}
