//! Writing the XML form of SRGS.

use super::{Alternative, Item, LANGUAGE, Listing};
use crate::formats::speech::XML_NAMESPACE;
use crate::formats::{Header, dialects};
use crate::{Error, Result};

pub(super) fn write(listing: &Listing<'_>, header: &Header) -> Result<String> {
    let mut text =
        format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<grammar xmlns=\"{XML_NAMESPACE}\" version=\"1.0\"");
    let language = header.language_code().unwrap_or(LANGUAGE);
    let mode = if header.dtmf { ("mode", "dtmf") } else { ("xml:lang", language) };
    let tag_format = header.tag_format.as_deref().map(|format| ("tag-format", format));
    for (name, value) in [mode, ("root", listing.start())].into_iter().chain(tag_format) {
        text += &format!(" {name}=\"{}\"", escaped(value)?.replace('"', "&quot;"));
    }
    text += ">\n";
    for tag in &header.tags {
        text += &format!("  {}\n", spell(Item::Tag(tag))?);
    }
    for (name, alternatives) in listing.rules() {
        let scope = if name == listing.start() { " scope=\"public\"" } else { "" };
        text += &format!("  <rule id=\"{name}\"{scope}>\n");
        if let [only] = &alternatives[..] {
            text += &format!("    {}\n", items(only)?);
        } else {
            text += "    <one-of>\n";
            for alternative in &alternatives {
                let weight = alternative.weight.map(|weight| format!(" weight=\"{weight}\"")).unwrap_or_default();
                text += &format!("      <item{weight}>{}</item>\n", items(alternative)?);
            }
            text += "    </one-of>\n";
        }
        text += "  </rule>\n";
    }
    Ok(text + "</grammar>\n")
}

fn items(alternative: &Alternative<'_>) -> Result<String> {
    Ok(alternative.items.iter().map(|&item| spell(item)).collect::<Result<Vec<_>>>()?.join(" "))
}

fn spell(item: Item<'_>) -> Result<String> {
    Ok(match item {
        Item::Word(word) if word.contains('"') || dialects::is_template_syntax(word, false) => {
            format!("<token>{}</token>", escaped(word)?)
        }
        Item::Word(word) => escaped(word)?,
        Item::Rule(name) => format!("<ruleref uri=\"#{name}\"/>"),
        Item::Uri(uri) => format!("<ruleref uri=\"{uri}\"/>"),
        Item::Special(name) => format!("<ruleref special=\"{name}\"/>"),
        Item::Tag(tag) => format!("<tag>{}</tag>", escaped(tag)?),
    })
}

fn escaped(text: &str) -> Result<String> {
    if text.contains(|c| matches!(c, '\0'..='\x08' | '\x0B' | '\x0C' | '\x0E'..='\x1F' | '\u{FFFE}' | '\u{FFFF}')) {
        return Err(Error::Unsupported(format!("{text:?} has a character that XML does not allow")));
    }
    Ok(text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('\r', "&#13;"))
}
