//! What stands within a rule. The walk keeps its own stack, since elements can nest to any depth.

use roxmltree::Node;

use super::Reader;
use super::nodes::{Content, attribute, misplaced, place, start_of, text_of};
use crate::formats::source::Fault;
use crate::formats::speech::read::srgs;
use crate::formats::{dialects, weight};

/// The attributes of `<item>`. They are clear on the other expansions too.
const ITEM_ATTRIBUTES: [&str; 4] = ["weight", "repeat", "repeat-prob", "tag"];

/// A step of the walk through a rule.
enum Step<'t, 'i> {
    Enter(Node<'t, 'i>),
    /// The alternatives of this `<one-of>` begin.
    BeginChoice(Node<'t, 'i>),
    /// An alternative of `<one-of>` begins, and whether it is the first.
    Choose(Node<'t, 'i>, bool),
    Leave(Node<'t, 'i>),
    /// The alternatives of a `<one-of>` end.
    EndChoice,
}

impl<'t> Reader<'_, '_, 't> {
    /// Reads the children of a rule.
    pub(super) fn expansions(&mut self, children: Vec<Node<'t, '_>>) -> Result<(), Fault> {
        let mut todo = Vec::from_iter(children.into_iter().rev().map(Step::Enter));
        while let Some(step) = todo.pop() {
            match step {
                Step::Enter(node) => self.enter(node, &mut todo)?,
                Step::BeginChoice(node) => self.rules.open(node.range().start),
                Step::Choose(item, is_first) => self.choose(item, is_first)?,
                Step::Leave(node) => self.leave(node)?,
                Step::EndChoice => self.rules.close(),
            }
        }
        Ok(())
    }

    fn enter<'i>(&mut self, node: Node<'t, 'i>, todo: &mut Vec<Step<'t, 'i>>) -> Result<(), Fault> {
        let at = node.range().start;
        let name = match self.content(node) {
            Content::Text(text) => return self.tokens(node, &text),
            Content::Element("tag") => {
                self.check_attributes(node, &[]);
                return text_of(node).map(|text| self.rules.tag(at, &text, false));
            }
            Content::Subset => return self.subset(node),
            Content::Element(name) => name,
            Content::Ignored => return Err(misplaced(node)),
        };
        self.rules.open(at);
        todo.push(Step::Leave(node));
        match name {
            "token" => {
                self.check_attributes(node, &ITEM_ATTRIBUTES);
                self.rules.token(at, &text_of(node)?)
            }
            "ruleref" => self.reference(node),
            "item" => {
                self.check_attributes(node, &ITEM_ATTRIBUTES);
                todo.extend(self.children(node).into_iter().rev().map(Step::Enter));
                Ok(())
            }
            "one-of" => {
                self.check_attributes(node, &ITEM_ATTRIBUTES);
                todo.extend(self.one_of(node)?.into_iter().rev());
                Ok(())
            }
            _ => Err(misplaced(node)),
        }
    }

    /// The steps through a `<one-of>`, in order. People put more than items there.
    ///
    /// Tags before or after all alternatives belong to the whole. Once one stands between two of them, each belongs
    /// to the alternative before it, or to the one after it if the tags come first.
    fn one_of<'i>(&mut self, node: Node<'t, 'i>) -> Result<Vec<Step<'t, 'i>>, Fault> {
        let children = self.children(node);
        for &child in children.iter().filter(|child| !child.has_tag_name("item")) {
            if !child.is_element() {
                return Err(misplaced(child));
            }
            let name = child.tag_name().name();
            self.rules.warn(child.range().start, format!("<{name}> should stand in an <item>, not in <one-of> itself"));
        }
        let is_alternative = |child: &Node<'_, '_>| !child.has_tag_name("tag");
        let ends = children.iter().position(is_alternative).zip(children.iter().rposition(is_alternative));
        let (first, last) = ends.ok_or((node.range().start, "<one-of> needs at least one <item>".into()))?;
        let has_tags_between = !children[first..last].iter().all(is_alternative);
        let (start, end) = if has_tags_between { (0, children.len()) } else { (first, last + 1) };
        let tags_come_first = first > 0 && last + 1 == children.len();
        let alternatives = children[start..end]
            .chunk_by(|before, after| !is_alternative(if tags_come_first { before } else { after }));

        let mut steps = Vec::from_iter(children[..start].iter().copied().map(Step::Enter));
        steps.push(Step::BeginChoice(node));
        let mut is_first = true;
        for alternative in alternatives {
            steps.extend(
                alternative
                    .iter()
                    .find(|it| is_alternative(it))
                    .map(|&it| Step::Choose(it, std::mem::take(&mut is_first))),
            );
            steps.extend(alternative.iter().copied().map(Step::Enter));
        }
        steps.push(Step::EndChoice);
        steps.extend(children[end..].iter().copied().map(Step::Enter));
        Ok(steps)
    }

    /// Microsoft's `<sapi:subset>`: a phrase of which some words are enough.
    fn subset(&mut self, node: Node<'t, '_>) -> Result<(), Fault> {
        let at = node.range().start;
        let mode = node.attributes().find(|it| it.name() == "match").map_or("subsequence", |it| it.value());
        let kind = mode.strip_suffix("-content-required").unwrap_or(mode);
        if !matches!(kind, "subsequence" | "ordered-subset") {
            return Err((at, format!("a subset matches a subsequence or an ordered-subset, not '{mode}'").into()));
        }
        if kind == mode {
            self.rules.warn(at, "<subset> is no part of SRGS, and is read as Microsoft's recognizers read it");
        } else {
            self.rules.leave_out(
                at,
                format!("this <subset> is read as {kind}, so an article or a preposition alone matches it too"),
            );
        }
        self.rules.token(at, &text_of(node)?)?;
        self.rules.take_subsets(at, kind == "ordered-subset");
        Ok(())
    }

    fn choose(&mut self, item: Node<'t, '_>, is_first: bool) -> Result<(), Fault> {
        if !is_first {
            self.rules.next_alternative();
        }
        if let Some(text) = attribute(item, "weight") {
            self.rules.weigh(weight::parse(text).map_err(|message| (place(item, "weight"), message.into()))?);
        }
        Ok(())
    }

    fn leave(&mut self, node: Node<'t, '_>) -> Result<(), Fault> {
        if let Some(text) = attribute(node, "tag") {
            self.rules.warn(
                place(node, "tag"),
                "only drafts of SRGS have the attribute tag; it is read as a <tag> at the end",
            );
            self.rules.tag(place(node, "tag"), text, false);
        }
        self.rules.close();
        // A weight that has no effect here must still be one.
        for name in ["weight", "repeat-prob"] {
            attribute(node, name)
                .map(weight::parse)
                .transpose()
                .map_err(|message| (place(node, name), message.into()))?;
        }
        for name in
            ["weight", "repeat"].into_iter().filter(|&it| attribute(node, it).is_some() && !node.has_tag_name("item"))
        {
            self.rules.warn(place(node, name), format!("{name} should stand on an <item> around this element"));
        }
        if let Some(count) = attribute(node, "repeat") {
            let at = place(node, "repeat");
            let repeat = srgs::repeat(count, attribute(node, "repeat-prob")).map_err(|message| (at, message.into()))?;
            self.rules.repeat(at, repeat);
        }
        Ok(())
    }

    fn reference(&mut self, node: Node<'t, '_>) -> Result<(), Fault> {
        let at = node.range().start;
        self.check_attributes(node, &[["uri", "special", "type"].as_slice(), &ITEM_ATTRIBUTES].concat());
        self.children(node).first().map_or(Ok(()), |&child| Err(misplaced(child)))?;
        match (attribute(node, "uri"), attribute(node, "special")) {
            (Some(uri), None) if uri.trim().strip_prefix('#').is_some_and(|name| self.rules.is_special(name)) => {
                self.rules.warn(at, "a special rule should be named by special=\"...\", not by a URI");
                self.rules.reference(at, &uri.trim()[1..]);
            }
            (Some(uri), None) => self.rules.reference_to_uri(at, uri, attribute(node, "type")),
            (None, Some(name)) => {
                let special = srgs::keyword(self.rules, at, name, &["NULL", "VOID", "GARBAGE"])
                    .ok_or_else(|| (at, format!("the special rules are NULL, VOID and GARBAGE, not {name}").into()))?;
                self.rules.reference(at, special);
            }
            _ => return Err((at, "<ruleref> needs either a uri or a special".into())),
        }
        Ok(())
    }

    /// Text is words, and phrases in quotes.
    fn tokens(&mut self, node: Node<'t, '_>, text: &str) -> Result<(), Fault> {
        let at = start_of(node);
        if text.matches('"').count() % 2 == 1 {
            return Err((at, "a quote in this text is not closed; <token> can hold one".into()));
        }
        if let Some(word) = text.split('"').step_by(2).find_map(dialects::find_template_syntax) {
            self.rules.doubt(at, format!("{word} is read as a word, since XML has elements in place of operators; <token> says that it is one"));
        }
        text.split('"').filter(|words| !words.trim().is_empty()).try_for_each(|words| self.rules.token(at, words))
    }
}
