//! Loading the files that a speech grammar refers to, and joining their rules.

mod imports;
mod join;
mod uris;

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::read::{Document, Role, read};
use crate::formats::source::{Fault, MOST_ERRORS, Message, SourceText};
use crate::formats::{GrammarFile, GrammarFormat, ReadOptions};
use crate::grammar::Nonterminal;
use crate::support::text::nearest;
use crate::{Error, Result};

struct File {
    path: PathBuf,
    source: SourceText,
    document: Document,
    /// What the names that it does not define stand for.
    targets: FxHashMap<Nonterminal, Target>,
}

#[derive(Clone, PartialEq)]
enum Target {
    /// A rule of the file with this number.
    Rule(usize, Nonterminal),
    Slot(String),
    Garbage,
}

/// A target, or why there is none. The outer error is that of another file.
type Resolved<T = Target> = Result<Result<T, Message>>;

struct Linker<'o> {
    options: &'o ReadOptions,
    files: Vec<File>,
    by_real_path: FxHashMap<PathBuf, usize>,
}

/// The grammar of a file and of all that it refers to, with the weights as written.
pub(in crate::formats) fn link(
    bytes: &[u8],
    path: &Path,
    format: GrammarFormat,
    options: &ReadOptions,
) -> Result<GrammarFile> {
    let mut linker = Linker { options, files: Vec::new(), by_real_path: FxHashMap::default() };
    linker.add(bytes, path, format)?;
    let mut file = 0;
    while file < linker.files.len() {
        let mut faults = linker.resolve(file)?;
        if !faults.is_empty() {
            faults.sort();
            return Err(Error::Syntax(linker.files[file].source.diagnostics(faults)));
        }
        file += 1;
    }
    join::join(linker.files, options)
}

impl Linker<'_> {
    fn add(&mut self, bytes: &[u8], path: &Path, format: GrammarFormat) -> Result<usize> {
        let (source, document) = read(bytes, &path.to_string_lossy(), format, self.options)?;
        self.by_real_path.extend(path.canonicalize().map(|real| (real, self.files.len())));
        self.files.push(File { path: path.to_owned(), source, document, targets: FxHashMap::default() });
        Ok(self.files.len() - 1)
    }

    /// The number of the first of these files that exists, which is read if it is new. It must be
    /// JSGF if the referring file is, and otherwise SRGS.
    fn load(&mut self, candidates: &[PathBuf]) -> Result<Option<Result<usize, Message>>> {
        // Only plain files: a device or a pipe might never end.
        let Some(path) = candidates.iter().find(|path| path.is_file()) else { return Ok(None) };
        if let Some(&known) = path.canonicalize().ok().and_then(|real| self.by_real_path.get(&real)) {
            return Ok(Some(Ok(known)));
        }
        let there = |error: Error| error.at(path.as_path());
        let bytes = self.options.read_text(path).map_err(there)?;
        let (format, wants_jsgf) =
            (GrammarFormat::detect(&bytes, path), self.document(0).format == GrammarFormat::Jsgf);
        if !format.is_speech() || (format == GrammarFormat::Jsgf) != wants_jsgf {
            return Ok(Some(Err(format!(
                "{} is no {} grammar",
                path.display(),
                if wants_jsgf { "JSGF" } else { "SRGS" }
            )
            .into())));
        }
        self.add(&bytes, path, format).map(|file| Some(Ok(file))).map_err(there)
    }

    fn document(&self, file: usize) -> &Document {
        &self.files[file].document
    }

    /// The folder of a file, and then those that the user added.
    fn folders(&self, file: usize) -> Vec<PathBuf> {
        let own = self.files[file].path.parent().unwrap_or(Path::new(""));
        [own.to_owned()].into_iter().chain(self.options.include.iter().cloned()).collect()
    }

    fn resolve(&mut self, file: usize) -> Result<Vec<Fault>> {
        let (imported, mut faults) = self.load_imports(file)?;
        if !faults.is_empty() {
            return Ok(faults);
        }
        let document = self.document(file);
        let missing_root = document.root.as_ref().filter(|(root, _)| document.rule(root).is_none());
        faults
            .extend(missing_root.map(|(root, at)| (*at, format!("the root {}", undefined(document, root, [])).into())));
        for nonterminal in document.grammar.nonterminals() {
            let document = self.document(file);
            let (role, at) = document.roles[nonterminal.index()].clone();
            let name = match &role {
                Role::Part | Role::Rule { .. } => continue,
                Role::External { uri, .. } => uri.clone(),
                Role::Wanted | Role::Garbage => document.grammar.name(nonterminal).to_owned(),
            };
            let target = match role {
                Role::Garbage | Role::External { .. } if self.options.fills(&name) => Ok(Target::Slot(name.clone())),
                Role::Garbage => Ok(Target::Garbage),
                Role::External { uri, media_type } => self.resolve_uri(file, &uri, media_type.as_deref())?,
                _ if document.format == GrammarFormat::Jsgf => self.resolve_name(file, at, &name, &imported)?,
                _ => Err(undefined(document, &name, []).into()),
            };
            // A slot that names a rule fills that rule, however its uses spell it.
            match target.or_else(|message| self.options.fills(&name).then_some(Target::Slot(name)).ok_or(message)) {
                Ok(target) => _ = self.files[file].targets.insert(nonterminal, target),
                Err(message) => faults.push((at, message)),
            }
            if faults.len() >= MOST_ERRORS {
                break;
            }
        }
        Ok(faults)
    }

    /// A public rule of another file.
    fn public_rule(&self, file: usize, name: &str) -> Result<Target, Message> {
        let File { path, document, .. } = &self.files[file];
        match document.rule(name) {
            Some((rule, true)) => Ok(Target::Rule(file, rule)),
            Some(_) => Err(format!("{} is not public in {}", document.spell(name), path.display()).into()),
            None => Err(format!("in {}, {}", path.display(), undefined(document, name, [])).into()),
        }
    }
}

/// Says that a rule is missing, with the nearest of the file's own names and `others`.
fn undefined<'d>(document: &'d Document, name: &str, others: impl IntoIterator<Item = &'d str>) -> String {
    let names = document.rules().map(|(rule, _)| document.grammar.name(rule)).chain(others);
    let hint = nearest(name, names).map(|near| format!("; the nearest name is {}", document.spell(near)));
    format!("{} is not defined{}", document.spell(name), hint.unwrap_or_default())
}
