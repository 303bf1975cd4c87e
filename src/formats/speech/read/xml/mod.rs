//! The XML form of SRGS.

mod expansions;
mod nodes;
mod tree;

pub(super) use tree::declared_encoding;

use self::nodes::{Content, attribute, misplaced, place, text_of};
use roxmltree::{NS_XML_URI, Node};

use super::expansion::Rules;
use super::srgs;
use crate::Limits;
use crate::formats::source::{Fault, MOST_ERRORS};
use crate::formats::speech::XML_NAMESPACE;

pub(super) fn read(text: &str, rules: &mut Rules<'_>, limits: &Limits) -> Vec<Fault> {
    let mended = tree::without_late_declaration(text);
    if let Some((at, _)) = mended {
        rules.warn(at, "the XML declaration should be the very first thing in the file");
    }
    let tree = match tree::parse(mended.as_ref().map_or(text, |(_, text)| text), limits) {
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

impl<'t> Reader<'_, '_, 't> {
    fn grammar(&mut self, root: Node<'t, '_>) -> Result<(), Fault> {
        let at = root.range().start;
        if root.tag_name().name() != "grammar" || self.namespace.is_some_and(|it| it != XML_NAMESPACE) {
            return Err((at, format!("this is no SRGS grammar, which is <grammar xmlns=\"{XML_NAMESPACE}\">").into()));
        }
        if self.namespace.is_none() {
            self.rules.warn(at, format!("<grammar> should have xmlns=\"{XML_NAMESPACE}\""));
        }
        match attribute(root, "version") {
            Some("1.0") => {}
            Some(version) => return Err((at, format!("SRGS has only the version 1.0, and this is {version}").into())),
            None => self.rules.warn(at, "<grammar> should have version=\"1.0\""),
        }
        self.check_attributes(root, &["version", "mode", "root", "tag-format"]);
        srgs::set_mode(self.rules, place(root, "mode"), attribute(root, "mode").unwrap_or("voice"))?;
        let document = &mut self.rules.document;
        document.header.language = root
            .attribute((NS_XML_URI, "lang"))
            .filter(|code| !code.is_empty() && code.chars().all(srgs::is_name_character))
            .map(str::to_owned);
        document.header.tag_format = attribute(root, "tag-format").map(str::to_owned);
        document.base = root.attribute((NS_XML_URI, "base")).map(str::to_owned);
        let start = attribute(root, "root");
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
            Content::Element("meta") if attribute(node, "name") == Some("base") => {
                let base = &mut self.rules.document.base;
                *base = base.take().or(attribute(node, "content").map(str::to_owned));
            }
            Content::Element("meta" | "metadata" | "lexicon") | Content::Ignored => {}
            Content::Element(_) | Content::Text(_) | Content::Subset => return Err(misplaced(node)),
        }
        Ok(())
    }

    fn rule(&mut self, rule: Node<'t, '_>) -> Result<(), Fault> {
        let at = rule.range().start;
        self.check_attributes(rule, &["id", "scope"]);
        let name = attribute(rule, "id").ok_or((at, "<rule> needs an id".into()))?;
        let (scope_at, scope) = (place(rule, "scope"), attribute(rule, "scope").unwrap_or("private"));
        let scope = srgs::keyword(self.rules, scope_at, scope, &["public", "private"])
            .ok_or_else(|| (scope_at, format!("the scope is public or private, not '{scope}'").into()))?;
        srgs::begin_rule(self.rules, at, name, scope == "public")?;
        let children = self.children(rule);
        if children.is_empty() {
            return Err((at, "the rule is empty; for no word at all, write <ruleref special=\"NULL\"/>".into()));
        }
        self.expansions(children)?;
        self.rules.end_rule();
        Ok(())
    }
}
