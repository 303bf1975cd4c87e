//! The XML form of SRGS.

use roxmltree::{NS_XML_URI, Node};

use super::expansion::Rules;
use super::{srgs, xml_tree};
use crate::Limits;
use crate::formats::source::{Fault, MOST_ERRORS};
use crate::formats::speech::XML_NAMESPACE;
use crate::formats::{dialects, weight};

/// What the namespaces of Microsoft's extensions have in common.
const MICROSOFT: &str = "schemas.microsoft.com/Speech/";

/// The attributes of `<item>`. They are clear on the other expansions too.
const ITEM_ATTRIBUTES: [&str; 4] = ["weight", "repeat", "repeat-prob", "tag"];

pub(super) fn read(text: &str, rules: &mut Rules<'_>, limits: &Limits) -> Vec<Fault> {
    let mended = xml_tree::without_late_declaration(text);
    if let Some((at, _)) = mended {
        rules.warn(at, "the XML declaration should be the very first thing in the file");
    }
    let tree = match xml_tree::parse(mended.as_ref().map_or(text, |(_, text)| text), limits) {
        Ok(tree) => tree,
        Err(fault) => return vec![fault],
    };
    let root = tree.root_element();
    let mut reader = Reader { rules, namespace: root.tag_name().namespace() };
    if let Err(fault) = reader.grammar(root) {
        return vec![fault];
    }
    root.children().filter_map(|child| reader.declaration(child).err()).take(MOST_ERRORS).collect()
}

struct Reader<'r, 's, 't> {
    rules: &'r mut Rules<'s>,
    /// That of the grammar's own elements.
    namespace: Option<&'t str>,
}

/// What a node is to a grammar.
enum Content<'t> {
    Element(&'t str),
    Text(String),
    Subset,
    Ignored,
}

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
    fn grammar(&mut self, root: Node<'t, '_>) -> Result<(), Fault> {
        let at = root.range().start;
        if root.tag_name().name() != "grammar" || self.namespace.is_some_and(|it| it != XML_NAMESPACE) {
            return Err((at, format!("this is no SRGS grammar, which is <grammar xmlns=\"{XML_NAMESPACE}\">").into()));
        }
        if self.namespace.is_none() {
            self.rules.warn(at, format!("<grammar> should have xmlns=\"{XML_NAMESPACE}\""));
        }
        match root.attribute("version") {
            Some("1.0") => {}
            Some(version) => return Err((at, format!("SRGS has only the version 1.0, and this is {version}").into())),
            None => self.rules.warn(at, "<grammar> should have version=\"1.0\""),
        }
        self.check_attributes(root, &["version", "mode", "root", "tag-format"]);
        srgs::set_mode(self.rules, place(root, "mode"), root.attribute("mode").unwrap_or("voice"))?;
        let document = &mut self.rules.document;
        document.header.language = root
            .attribute((NS_XML_URI, "lang"))
            .filter(|code| !code.is_empty() && code.chars().all(srgs::is_name_character))
            .map(str::to_owned);
        document.header.tag_format = root.attribute("tag-format").map(str::to_owned);
        document.base = root.attribute((NS_XML_URI, "base")).map(str::to_owned);
        let start = root.attribute("root");
        document.root = start.map(|name| (name.trim_start_matches('#').to_owned(), place(root, "root")));
        if start.is_some_and(|name| name.starts_with('#')) {
            self.rules.warn(place(root, "root"), "the root should be named without #");
        }
        srgs::check_language(self.rules, at, "xml:lang=\"en-US\"");
        Ok(())
    }

    fn declaration(&mut self, node: Node<'t, '_>) -> Result<(), Fault> {
        let content = self.content(node);
        if matches!(content, Content::Element(name) if name != "rule") && self.rules.document.rules().next().is_some() {
            self.rules.warn(node.range().start, "declarations belong before the rules");
        }
        match content {
            Content::Element("rule") => return self.rule(node),
            Content::Element("tag") => self.rules.document.header.tags.push(text_of(node)?),
            Content::Element("meta") if node.attribute("name") == Some("base") => {
                let base = &mut self.rules.document.base;
                *base = base.take().or(node.attribute("content").map(str::to_owned));
            }
            Content::Element("meta" | "metadata" | "lexicon") | Content::Ignored => {}
            Content::Element(_) | Content::Text(_) | Content::Subset => return Err(misplaced(node)),
        }
        Ok(())
    }

    fn rule(&mut self, rule: Node<'t, '_>) -> Result<(), Fault> {
        let at = rule.range().start;
        self.check_attributes(rule, &["id", "scope"]);
        let name = rule.attribute("id").ok_or((at, "<rule> needs an id".into()))?;
        let (scope_at, scope) = (place(rule, "scope"), rule.attribute("scope").unwrap_or("private"));
        let scope = srgs::keyword(self.rules, scope_at, scope, &["public", "private"])
            .ok_or_else(|| (scope_at, format!("the scope is public or private, not '{scope}'").into()))?;
        srgs::begin_rule(self.rules, at, name, scope == "public")?;
        let mut todo: Vec<_> = self.children(rule).into_iter().map(Step::Enter).rev().collect();
        if todo.is_empty() {
            return Err((at, "the rule is empty; for no word at all, write <ruleref special=\"NULL\"/>".into()));
        }
        while let Some(step) = todo.pop() {
            match step {
                Step::Enter(node) => self.enter(node, &mut todo)?,
                Step::BeginChoice(node) => self.rules.open(node.range().start),
                Step::Choose(item, is_first) => self.choose(item, is_first)?,
                Step::Leave(node) => self.leave(node)?,
                Step::EndChoice => self.rules.close(),
            }
        }
        self.rules.end_rule();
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
        if let Some(text) = item.attribute("weight") {
            self.rules.weigh(weight::parse(text).map_err(|message| (place(item, "weight"), message.into()))?);
        }
        Ok(())
    }

    fn leave(&mut self, node: Node<'t, '_>) -> Result<(), Fault> {
        if let Some(text) = node.attribute("tag") {
            self.rules.warn(
                place(node, "tag"),
                "only drafts of SRGS have the attribute tag; it is read as a <tag> at the end",
            );
            self.rules.tag(place(node, "tag"), text, false);
        }
        self.rules.close();
        // A weight that has no effect here must still be one.
        for name in ["weight", "repeat-prob"] {
            node.attribute(name)
                .map(weight::parse)
                .transpose()
                .map_err(|message| (place(node, name), message.into()))?;
        }
        for name in ["weight", "repeat"].into_iter().filter(|&it| node.has_attribute(it) && !node.has_tag_name("item"))
        {
            self.rules.warn(place(node, name), format!("{name} should stand on an <item> around this element"));
        }
        if let Some(count) = node.attribute("repeat") {
            let at = place(node, "repeat");
            let repeat = srgs::repeat(count, node.attribute("repeat-prob")).map_err(|message| (at, message.into()))?;
            self.rules.repeat(at, repeat);
        }
        Ok(())
    }

    fn reference(&mut self, node: Node<'t, '_>) -> Result<(), Fault> {
        let at = node.range().start;
        self.check_attributes(node, &[["uri", "special", "type"].as_slice(), &ITEM_ATTRIBUTES].concat());
        self.children(node).first().map_or(Ok(()), |&child| Err(misplaced(child)))?;
        match (node.attribute("uri"), node.attribute("special")) {
            (Some(uri), None) if uri.trim().strip_prefix('#').is_some_and(|name| self.rules.is_special(name)) => {
                self.rules.warn(at, "a special rule should be named by special=\"...\", not by a URI");
                self.rules.reference(at, &uri.trim()[1..]);
            }
            (Some(uri), None) => self.rules.reference_to_uri(at, uri, node.attribute("type")),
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
            self.rules.warn(at, format!("{word} is read as a word, since XML has elements in place of operators; <token> says that it is one"));
        }
        text.split('"').filter(|words| !words.trim().is_empty()).try_for_each(|words| self.rules.token(at, words))
    }

    /// The children that mean something.
    fn children<'i>(&mut self, node: Node<'t, 'i>) -> Vec<Node<'t, 'i>> {
        node.children().filter(|&child| !matches!(self.content(child), Content::Ignored)).collect()
    }

    fn content(&mut self, node: Node<'t, '_>) -> Content<'t> {
        if node.is_text() {
            return Some(run_of_text(node))
                .filter(|text| !text.trim().is_empty())
                .map_or(Content::Ignored, Content::Text);
        }
        if !node.is_element() {
            return Content::Ignored;
        }
        let name = node.tag_name().name();
        if node.tag_name().namespace() == self.namespace {
            return self.own_element(node, name);
        }
        if name == "subset" && node.tag_name().namespace().is_some_and(|it| it.contains(MICROSOFT)) {
            return Content::Subset;
        }
        self.ignore(
            node,
            node.range().start,
            format!("<{name}> is not part of SRGS, and is left out with all that it holds"),
        );
        Content::Ignored
    }

    fn own_element(&mut self, node: Node<'t, '_>, name: &'t str) -> Content<'t> {
        if name != "example" {
            return Content::Element(name);
        }
        if !node.parent_element().is_some_and(|parent| parent.has_tag_name("rule")) {
            self.rules.warn(node.range().start, "<example> should stand in a <rule> itself");
        }
        Content::Ignored
    }

    fn check_attributes(&mut self, node: Node<'t, '_>, known: &[&str]) {
        for attribute in node.attributes().filter(|it| it.namespace().is_none() && !known.contains(&it.name())) {
            let message =
                format!("<{}> has no attribute {}, so it is ignored", node.tag_name().name(), attribute.name());
            self.ignore(node, attribute.range().start, message);
        }
    }

    /// Only what stands within a rule can change the sentences.
    fn ignore(&mut self, node: Node<'t, '_>, at: usize, message: String) {
        let is_declaration = node.parent_element().is_none_or(|parent| parent.parent_element().is_none());
        if is_declaration { self.rules.warn(at, message) } else { self.rules.leave_out(at, message) }
    }
}

fn place(node: Node<'_, '_>, attribute: &str) -> usize {
    node.attribute_node(attribute).map_or(node.range().start, |attribute| attribute.range().start)
}

/// The offset of a node's first character that is no white space.
fn start_of(node: Node<'_, '_>) -> usize {
    let text = node.document().input_text();
    text.len() - text[node.range().start..].trim_start().len()
}

/// The text from this node to the next element, since comments do not split it. Only the first has any.
fn run_of_text(node: Node<'_, '_>) -> String {
    let is_first = !node.prev_siblings().skip(1).take_while(|it| !it.is_element()).any(|it| it.is_text());
    let run = node.next_siblings().take_while(|it| is_first && !it.is_element());
    run.filter(Node::is_text).filter_map(|it| it.text()).collect()
}

fn text_of(node: Node<'_, '_>) -> Result<String, Fault> {
    node.first_element_child().map_or(Ok(()), |child| Err(misplaced(child)))?;
    Ok(node.children().filter(Node::is_text).filter_map(|child| child.text()).collect())
}

fn misplaced(node: Node<'_, '_>) -> Fault {
    let what = if node.is_element() { format!("<{}>", node.tag_name().name()) } else { "text".to_owned() };
    let parent = node.parent_element().map_or("", |parent| parent.tag_name().name());
    (start_of(node), format!("{what} cannot stand in <{parent}>").into())
}
