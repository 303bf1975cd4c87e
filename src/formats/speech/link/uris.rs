//! SRGS's references to other grammars (section 2.2.2). Only local files are ever opened.

use std::path::PathBuf;

use percent_encoding::percent_decode_str;

use super::{Linker, Resolved, Target};
use crate::Hint;
use crate::formats::GrammarFormat;
use crate::formats::source::Message;

impl Linker<'_> {
    pub(super) fn resolve_uri(&mut self, file: usize, at: usize, uri: &str, media_type: Option<&str>) -> Resolved {
        if let Some(builtin) = self.resolve_builtin(file, at, uri) {
            return builtin;
        }
        let (address, fragment) = uri.split_once('#').map_or((uri, None), |(address, rule)| (address, Some(rule)));
        if address.is_empty() {
            return Ok(Err(format!("'{uri}' names no file and no rule").into()));
        }
        let address = with_base(self.document(file).base.as_deref(), address);
        let (candidates, missing) = self.candidates(file, &address, uri);
        Ok(match (self.load(&candidates)?, self.document(file).rule(uri)) {
            (Some(other), _) => {
                other.and_then(|other| self.rule_of(file, at, other, fragment.map(decoded), media_type))
            }
            (None, Some((own, _))) => {
                self.warn(file, at, format!("there is no file {uri}, so this is read as the rule #{uri}"));
                Ok(Target::Rule(file, own))
            }
            (None, None) => Err(missing),
        })
    }

    /// Where the address may lie, and what to say if it does not.
    fn candidates(&self, file: usize, address: &str, uri: &str) -> (Vec<PathBuf>, Message) {
        let path = address.split('?').next().unwrap_or_default();
        let name = decoded(path.rsplit(['/', '\\']).next().unwrap_or_default());
        let copies = self.options.include.iter().map(|folder| folder.join(&name));
        let local = match scheme(path) {
            Some((scheme, rest)) if scheme.eq_ignore_ascii_case("file") => local_path(rest),
            Some((_, rest)) if !rest.starts_with("//") => {
                return (
                    Vec::new(),
                    Message::with_hint(format!("lcfst has no grammar for {uri}"), Hint::FillSlot(uri.to_owned())),
                );
            }
            Some(_) => None,
            None => local_path(path),
        };
        let Some(local) = local.map(decoded) else {
            let remote = format!("{address} is on a network, so it is not opened");
            return (copies.collect(), Message::with_hint(remote, Hint::SaveLocally(name)));
        };
        let folders = self.folders(file).into_iter();
        let missing = Message::with_hint(format!("no {local} was found beside the grammar"), Hint::AddFolder);
        (folders.map(|folder| folder.join(local.trim_start_matches("./"))).chain(copies).collect(), missing)
    }

    fn rule_of(
        &mut self,
        file: usize,
        at: usize,
        other: usize,
        rule: Option<String>,
        media_type: Option<&str>,
    ) -> Result<Target, Message> {
        let (document, path) = (self.document(other), self.files[other].path.display());
        if document.header.dtmf != self.document(file).header.dtmf {
            return Err(format!("{path} has another mode; voice and DTMF grammars cannot be mixed").into());
        }
        let actual =
            if document.format == GrammarFormat::SrgsXml { "application/srgs+xml" } else { "application/srgs" };
        let wrong_type = media_type.filter(|it| it.split(';').next().unwrap_or_default().trim() != actual);
        let mut warnings = Vec::from_iter(wrong_type.map(|claimed| format!("{path} is {actual}, not {claimed}")));
        let root = document.root.as_ref().map(|(root, _)| root.as_str());
        let name = (rule.as_deref().or(root))
            .ok_or_else(|| format!("{path} has no root, so the reference must name a rule after #"))?;
        let target = match document.rule(name) {
            Some((own, public)) if public || other == file || rule.is_none() => Target::Rule(other, own),
            // A root is open to other files in any case.
            Some((own, _)) if root == Some(name) => {
                warnings.push(format!("the root of {path} is private, so the reference should have no #{name}"));
                Target::Rule(other, own)
            }
            _ => self.public_rule(other, name)?,
        };
        warnings.into_iter().for_each(|message| self.warn(file, at, message));
        Ok(target)
    }
}

/// A relative address as seen from the base's folder.
fn with_base(base: Option<&str>, address: &str) -> String {
    let Some(base) = base.filter(|_| scheme(address).is_none() && !address.starts_with("//")) else {
        return address.to_owned();
    };
    let host_end = base.find("://").map(|at| base[at + 3..].find('/').map_or(base.len(), |end| at + 3 + end));
    match (address.starts_with('/'), host_end) {
        (true, host_end) => format!("{}{address}", &base[..host_end.unwrap_or(0)]),
        (false, Some(end)) if end == base.len() => format!("{base}/{address}"),
        (false, _) => format!("{}{address}", &base[..base.rfind('/').map_or(0, |slash| slash + 1)]),
    }
}

/// The scheme and what follows its colon. A single letter is a drive.
fn scheme(address: &str) -> Option<(&str, &str)> {
    let is_scheme = |it: &str| it.len() > 1 && it.chars().all(|c| c.is_ascii_alphanumeric() || "+-.".contains(c));
    address.split_once(':').filter(|(scheme, _)| is_scheme(scheme))
}

/// The path, unless it starts with the name of another host.
fn local_path(path: &str) -> Option<&str> {
    let Some(rest) = path.strip_prefix("//") else { return Some(path).filter(|path| !path.starts_with("\\\\")) };
    Some(rest.strip_prefix("localhost").unwrap_or(rest)).filter(|path| path.starts_with('/') && !path.starts_with("//"))
}

fn decoded(text: &str) -> String {
    percent_decode_str(text).decode_utf8_lossy().into_owned()
}
