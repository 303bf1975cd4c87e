//! What each node of the document is to a grammar, and where it stands.

use roxmltree::{Attribute, NS_XML_URI, Node};

use super::Reader;
use crate::formats::source::{Fault, Message};

/// What the namespaces of Microsoft's extensions have in common.
const MICROSOFT: &str = "schemas.microsoft.com/Speech/";

/// What a node is to a grammar.
pub(super) enum Content<'t> {
    Element(&'t str),
    Text(String),
    /// Microsoft's `<sapi:subset>`.
    Subset,
    Ignored,
}

impl<'t> Reader<'_, '_, 't> {
    /// The children that mean something.
    pub(super) fn children<'i>(&mut self, node: Node<'t, 'i>) -> Vec<Node<'t, 'i>> {
        node.children().filter(|&child| !matches!(self.content(child), Content::Ignored)).collect()
    }

    pub(super) fn content(&mut self, node: Node<'t, '_>) -> Content<'t> {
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

    pub(super) fn check_attributes(&mut self, node: Node<'t, '_>, known: &[&str]) {
        for attribute in node.attributes() {
            let (name, at) = (attribute.name(), attribute.range().start);
            let message = || format!("<{}> has no attribute {name}, so it is ignored", node.tag_name().name());
            match attribute.namespace() {
                None if !known.contains(&name) => self.ignore(node, at, message()),
                // SRGS allows these. Those of XML itself and of Microsoft are known not to change the sentences.
                Some(it) if it != NS_XML_URI && !it.contains(MICROSOFT) && !is_declaration(node) => {
                    self.rules.leave_out(at, Message::doubt(format!("the vendor's attribute {name} is ignored")));
                }
                _ => {}
            }
        }
    }

    fn ignore(&mut self, node: Node<'t, '_>, at: usize, message: String) {
        if is_declaration(node) { self.rules.warn(at, message) } else { self.rules.leave_out(at, message) }
    }
}

/// Whether it is the grammar or a child of it. Only what stands within a rule can change the sentences.
fn is_declaration(node: Node<'_, '_>) -> bool {
    node.parent_element().is_none_or(|parent| parent.parent_element().is_none())
}

/// roxmltree would also find a vendor's attribute of this name.
fn own_attribute<'t, 'i>(node: Node<'t, 'i>, name: &str) -> Option<Attribute<'t, 'i>> {
    node.attributes().find(|it| it.name() == name && it.namespace().is_none())
}

pub(super) fn attribute<'t>(node: Node<'t, '_>, name: &str) -> Option<&'t str> {
    own_attribute(node, name).map(|it| it.value())
}

pub(super) fn place(node: Node<'_, '_>, attribute: &str) -> usize {
    own_attribute(node, attribute).map_or(node.range().start, |attribute| attribute.range().start)
}

/// The offset of a node's first character that is no white space.
pub(super) fn start_of(node: Node<'_, '_>) -> usize {
    let text = node.document().input_text();
    text.len() - text[node.range().start..].trim_start().len()
}

/// The text from this node to the next element, since comments do not split it. Only the first has any.
fn run_of_text(node: Node<'_, '_>) -> String {
    let is_first = !node.prev_siblings().skip(1).take_while(|it| !it.is_element()).any(|it| it.is_text());
    let run = node.next_siblings().take_while(|it| is_first && !it.is_element());
    run.filter(Node::is_text).filter_map(|it| it.text()).collect()
}

pub(super) fn text_of(node: Node<'_, '_>) -> Result<String, Fault> {
    node.first_element_child().map_or(Ok(()), |child| Err(misplaced(child)))?;
    Ok(node.children().filter(Node::is_text).filter_map(|child| child.text()).collect())
}

pub(super) fn misplaced(node: Node<'_, '_>) -> Fault {
    let what = if node.is_element() { format!("<{}>", node.tag_name().name()) } else { "text".to_owned() };
    let parent = node.parent_element().map_or("", |parent| parent.tag_name().name());
    (start_of(node), format!("{what} cannot stand in <{parent}>").into())
}
