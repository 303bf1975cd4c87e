//! Keeping the speech readers, which follow imports and URIs, inside the grammar's own folder.

use lcfst::formats::GrammarFormat;

/// Ways up or to the root, wherever they stand in an address.
const WAYS_OUT: [&str; 5] = ["..", ".//", "file:", "%2e", "%2f"];

/// Whether the grammar surely names no file outside its folder. In doubt the answer is no.
pub fn stays_inside(bytes: &[u8], format: GrammarFormat) -> bool {
    // Without its zeros, UTF-16 shows its ASCII as the other encodings do.
    let text: String = bytes.iter().filter(|&&byte| byte != 0).map(|it| char::from(it.to_ascii_lowercase())).collect();
    let has = |parts: &[&str]| parts.iter().any(|part| text.contains(part));
    let after = |mark: &'static str| text.match_indices(mark).map(|(at, _)| &text[at + mark.len()..]);
    // ISO-2022-JP drops its escapes, so they can hide anything.
    let has_escapes = has(&["\x1B"]);
    let (reference, openers, base): (_, &[&str], _) = match format {
        GrammarFormat::Jsgf => return !has_escapes && !has(&WAYS_OUT) && !has(&["</"]),
        GrammarFormat::SrgsAbnf => ("$<", &[""], " <"),
        GrammarFormat::SrgsXml => ("uri", &["=\"", "='"], "=\""),
        _ => return true,
    };
    let is_relative = |address: &str| address.starts_with(|c: char| c.is_ascii_alphabetic() || c == '#');
    let addresses = after(reference).map(|rest| openers.iter().find_map(|it| rest.strip_prefix(it)).unwrap_or(""));
    // In UTF-16, the byte of a # could be half of another character.
    let is_own_rule = |address: &str| address.starts_with('#') && !bytes.contains(&0);
    let files: Vec<_> = addresses.filter(|address| !is_own_rule(address)).collect();
    // An entity can spell any address.
    let is_plain = !has(&WAYS_OUT)
        && !has(&["&"])
        && files.iter().all(|address| is_relative(address))
        && after("base").all(|rest| rest.strip_prefix(base).is_some_and(is_relative));
    !has_escapes && (files.is_empty() || is_plain)
}

#[cfg(test)]
mod tests {
    use super::GrammarFormat::{Jsgf, SrgsAbnf, SrgsXml};
    use super::stays_inside;

    #[test]
    fn references_inside_the_folder_pass() {
        assert!(stays_inside(b"import <a.b.*>; public <s> = /2/ x;", Jsgf));
        assert!(stays_inside(b"base <a/>; $s = $<b.gram#c>;", SrgsAbnf));
        assert!(stays_inside(b"<ruleref uri='#a'/> &amp; ...", SrgsXml));
    }

    #[test]
    fn ways_out_are_skipped() {
        for (text, format) in [
            ("import <../a.*>;", Jsgf),
            ("import <.\x1B(B./a.*>;", Jsgf),
            ("$s = $</a>;", SrgsAbnf),
            ("$s = $< /a>;", SrgsAbnf),
            ("$s = $<.//a>;", SrgsAbnf),
            ("$s = $<FILE:/a>;", SrgsAbnf),
            ("$s = $<a/%2E%2E/b>;", SrgsAbnf),
            ("meta 'base' is '/'; $s = $<a>;", SrgsAbnf),
            ("<ruleref uri = '/a'/>", SrgsXml),
            ("<ruleref uri='f&#105;le:/a'/>", SrgsXml),
            ("<grammar xml:base=\"/\"><ruleref uri='a'/>", SrgsXml),
        ] {
            let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
            assert!(!stays_inside(text.as_bytes(), format) && !stays_inside(&utf16, format), "{text}");
        }
    }
}
