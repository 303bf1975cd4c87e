//! JSGF's imports and qualified names (sections 2.2 and 3.3).

use std::path::PathBuf;

use super::{Linker, Resolved, Target, undefined};
use crate::formats::source::{Fault, MOST_WARNINGS, Message};
use crate::formats::speech::read::Import;
use crate::{Hint, Result};

const EXTENSIONS: [&str; 3] = ["gram", "jsgf", "jsg"];

/// An import, and the number of its file.
type Imported = (Import, usize);

impl Linker<'_> {
    /// The imports that have a file, and the faults of those that have none.
    pub(super) fn load_imports(&mut self, file: usize) -> Result<(Vec<Imported>, Vec<Fault>)> {
        let (mut imported, mut faults) = (Vec::new(), Vec::new());
        for import in self.document(file).imports.clone() {
            let has_rule =
                |this: &Self, other| import.rule.iter().try_for_each(|rule| this.public_rule(other, rule).map(drop));
            match self.load_grammar(file, import.at, &import.grammar)?.and_then(|it| has_rule(self, it).map(|()| it)) {
                Ok(other) => imported.push((import, other)),
                Err(message) => faults.push((import.at, message)),
            }
            if faults.len() >= MOST_WARNINGS {
                break;
            }
        }
        Ok((imported, faults))
    }

    /// What a name that the file does not define stands for.
    pub(super) fn resolve_name(&mut self, file: usize, at: usize, name: &str, imported: &[Imported]) -> Resolved {
        let (qualifier, rule) = name.rsplit_once('.').map_or((None, name), |(grammar, rule)| (Some(grammar), rule));
        let is_named = |grammar: &str| qualifier.is_none_or(|it| it == grammar || it == simple_name(grammar));
        let document = self.document(file);
        if let Some((own, _)) = document.rule(rule).filter(|_| document.header.name.as_deref().is_some_and(is_named)) {
            return Ok(Ok(Target::Rule(file, own)));
        }
        let is_imported = |import: &Import| qualifier.is_some() || import.rule.as_deref().is_none_or(|it| it == rule);
        let offers = imported.iter().filter(|(import, _)| is_named(&import.grammar) && is_imported(import));
        let mut public = offers.filter_map(|(import, other)| {
            let (rule, _) = self.document(*other).rule(rule).filter(|&(_, public)| public)?;
            Some((&import.grammar, Target::Rule(*other, rule)))
        });
        if let Some((first, target)) = public.next() {
            return Ok(match public.find(|(_, other)| *other != target) {
                Some((second, _)) => {
                    Err(format!("<{name}> is ambiguous; write <{first}.{rule}> or <{second}.{rule}>").into())
                }
                None => Ok(target),
            });
        }
        if let Some(grammar) = qualifier {
            let named = imported.iter().find(|(import, _)| is_named(&import.grammar)).map(|&(_, other)| other);
            let other = named.map_or_else(|| self.load_grammar(file, at, grammar), |other| Ok(Ok(other)))?;
            let missing = |cause: Message| Message {
                text: format!("<{name}> is not defined: {}", cause.text),
                hints: cause.hints.into_iter().chain([Hint::FillSlot(name.to_owned())]).collect(),
                is_doubt: false,
            };
            return Ok(other.map_err(missing).and_then(|other| self.public_rule(other, rule)));
        }
        if let Some((import, other)) = imported.iter().find(|(_, other)| self.document(*other).rule(rule).is_some()) {
            let unlisted = format!("<{name}> is not imported; add `import <{}.{name}>;`", import.grammar);
            return Ok(self.public_rule(*other, rule).and(Err(unlisted.into())));
        }
        if name == "GARBAGE" {
            self.warn(file, at, "<GARBAGE> is no part of JSGF, and is read as in SRGS");
            return Ok(Ok(Target::Garbage));
        }
        let others = imported.iter().map(|&(_, other)| self.document(other));
        let names =
            others.flat_map(|it| it.rules().filter(|&(_, public)| public).map(|(rule, _)| it.grammar.name(rule)));
        Ok(Err(undefined(document, name, names).into()))
    }

    /// Finds `a.b.c` as `a/b/c.gram`, `a.b.c.gram` or `c.gram`.
    fn load_grammar(&mut self, file: usize, at: usize, name: &str) -> Resolved<usize> {
        let own = self.document(file).header.name.clone().unwrap_or_default();
        if name == own {
            return Ok(Ok(file));
        }
        let mut folders = self.folders(file);
        // A grammar that lies in its package's folder finds other packages from their common root.
        let package: PathBuf = own.rsplit_once('.').map_or("", |(package, _)| package).split('.').collect();
        let real = std::path::absolute(folders[0].join(".")).ok().filter(|folder| folder.ends_with(&package));
        folders.extend(real.and_then(|folder| Some(folder.ancestors().nth(package.iter().count())?.to_owned())));
        folders.extend(self.folders(0).into_iter().take(1));
        let mut candidates = Vec::new();
        for stem in [name.replace('.', "/"), name.to_owned(), simple_name(name).to_owned()] {
            let stem = stem.trim_start_matches('/');
            let with_extensions = |folder: &PathBuf| EXTENSIONS.map(|it| folder.join(format!("{stem}.{it}")));
            candidates.extend(folders.iter().flat_map(with_extensions));
        }
        // `a.names` may import `b.names`, and must not find itself under the short name.
        candidates.retain(|path| self.number_of(path) != Some(file));
        let missing =
            Message::with_hint(format!("no {}.gram was found beside the grammar", simple_name(name)), Hint::AddFolder);
        let loaded = self.load(&candidates)?.unwrap_or(Err(missing));
        if let Ok(other) = loaded
            && let Some(declared) = self.document(other).header.name.as_deref().filter(|&declared| declared != name)
        {
            let message =
                format!("{} is read for {name}, but calls itself {declared}", self.files[other].path.display());
            self.warn(file, at, message);
        }
        Ok(loaded)
    }
}

fn simple_name(grammar: &str) -> &str {
    grammar.rsplit('.').next().unwrap_or(grammar)
}
