//! Loading the files that a speech grammar refers to, and joining their rules.

mod builtins;
mod imports;
mod join;
mod unresolved;
mod uris;

pub(in crate::formats) use unresolved::Unresolved;

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::read::{Document, Role, read};
use crate::formats::grammar_file::unqualified;
use crate::formats::source::{Fault, MOST_ERRORS, MOST_WARNINGS, Message, SourceText};
use crate::formats::{GrammarFile, GrammarFormat, ReadOptions};
use crate::grammar::Nonterminal;
use crate::grammar::bare_name;
use crate::support::text::nearest;
use crate::{Error, Result};

struct File {
    path: PathBuf,
    source: SourceText,
    document: Document,
    /// What the names that it does not define stand for.
    targets: FxHashMap<Nonterminal, Target>,
    broken_imports: Vec<Fault>,
    /// If it is a builtin grammar and no file, the one rule of it that is wanted.
    builtin_root: Option<Nonterminal>,
}

#[derive(Clone, PartialEq)]
enum Target {
    /// A rule of the file with this number.
    Rule(usize, Nonterminal),
    Slot(String),
    Garbage,
    /// One or more of any words.
    Dictation,
    /// Nothing, for this reason.
    Missing(Message),
}

/// A target, or why there is none. The outer error is that of another file.
type Resolved<T = Target> = Result<Result<T, Message>>;

struct Linker<'o> {
    options: &'o ReadOptions,
    files: Vec<File>,
    by_real_path: FxHashMap<Vec<u8>, usize>,
}

/// The grammar of a file and of all that it refers to, with the weights as written.
pub(in crate::formats) fn link(
    bytes: &[u8],
    path: &Path,
    format: GrammarFormat,
    options: &ReadOptions,
) -> Result<(GrammarFile, Unresolved)> {
    let mut linker = Linker { options, files: Vec::new(), by_real_path: FxHashMap::default() };
    linker.add(bytes, path, format)?;
    let mut file = 0;
    while file < linker.files.len() {
        linker.resolve(file)?;
        file += 1;
    }
    join::join(linker.files, options)
}

impl Linker<'_> {
    fn add(&mut self, bytes: &[u8], path: &Path, format: GrammarFormat) -> Result<usize> {
        let (source, document) = read(bytes, &path.to_string_lossy(), format, self.options)?;
        self.by_real_path.extend(self.options.opener.entry(path).real_path.map(|real| (real, self.files.len())));
        let (targets, broken_imports, builtin_root) = Default::default();
        self.files.push(File { path: path.to_owned(), source, document, targets, broken_imports, builtin_root });
        Ok(self.files.len() - 1)
    }

    fn warn(&mut self, file: usize, at: usize, message: impl Into<Message>) {
        self.files[file].document.warnings.push((at, message.into()));
    }

    /// Whether a list fills this name of a file. That of the first file may be given with its grammar's name.
    fn fills(&self, file: usize, name: &str) -> bool {
        let File { path, document, .. } = &self.files[file];
        let is_own = |slot: &str| file == 0 && unqualified(bare_name(slot), &document.header, path) == Some(name);
        self.options.fills(name) || self.options.filled().any(is_own)
    }

    /// The number of the file that a path leads to, if that has been read.
    fn number_of(&self, path: &Path) -> Option<usize> {
        self.by_real_path.get(&self.options.opener.entry(path).real_path?).copied()
    }

    /// The number of the first of these files that exists, which is read if it is new. It must be
    /// JSGF if the referring file is, and otherwise SRGS.
    fn load(&mut self, candidates: &[PathBuf]) -> Result<Option<Result<usize, Message>>> {
        // Only plain files: a device or a pipe might never end.
        let Some(path) = candidates.iter().find(|path| self.options.opener.entry(path).is_file) else {
            return Ok(None);
        };
        if let Some(known) = self.number_of(path) {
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

    /// Finds the target of each name that the file does not define.
    fn resolve(&mut self, file: usize) -> Result<()> {
        let (imported, mut faults) = self.load_imports(file)?;
        self.files[file].broken_imports = faults.clone();
        let File { source, document, .. } = &self.files[file];
        if let Some((root, at)) = document.root.as_ref().filter(|(root, _)| document.rule(root).is_none()) {
            return Err(source.error(*at, format!("the root {}", undefined(document, root, []))));
        }
        for nonterminal in document.grammar.nonterminals() {
            // Each fault costs a search for the nearest name, so with this many the file is refused, used or not.
            if faults.len() >= MOST_WARNINGS {
                faults.sort();
                return Err(Error::Syntax(self.files[file].source.diagnostics(faults.into_iter().take(MOST_ERRORS))));
            }
            let document = self.document(file);
            let (role, at) = document.roles[nonterminal.index()].clone();
            let name = match &role {
                Role::Part | Role::Rule { .. } => continue,
                Role::External { uri, .. } => uri.clone(),
                Role::Wanted | Role::Garbage => document.grammar.name(nonterminal).to_owned(),
            };
            let target = match role {
                Role::Garbage | Role::External { .. } if self.fills(file, &name) => Ok(Target::Slot(name.clone())),
                Role::Garbage => Ok(Target::Garbage),
                Role::External { uri, media_type } => self.resolve_uri(file, at, &uri, media_type.as_deref())?,
                _ if document.format == GrammarFormat::Jsgf => self.resolve_name(file, at, &name, &imported)?,
                _ => Err(undefined(document, &name, []).into()),
            };
            // A slot that names a rule fills that rule, however its uses spell it.
            let target = target.unwrap_or_else(|message| match self.fills(file, &name) {
                true => Target::Slot(name),
                false => {
                    faults.push((at, message.clone()));
                    Target::Missing(message)
                }
            });
            self.files[file].targets.insert(nonterminal, target);
        }
        Ok(())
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
