//! Writing files so that a failure leaves no trace.

use std::collections::HashSet;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use same_file::Handle;
use tempfile::NamedTempFile;

use crate::failure::{Context, Failure, Outcome};
use crate::interrupts;

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// Bytes that are safely written, but not yet under their name.
pub struct Staged {
    path: PathBuf,
    file: Option<NamedTempFile>,
}

/// Writes beside `path`. Standard output (`-`), devices and pipes cannot be replaced, and are written at once.
pub fn stage(path: &Path, bytes: &[u8]) -> Outcome<Staged> {
    let done = Staged { path: path.to_owned(), file: None };
    if path == Path::new("-") {
        return print(bytes).map(|()| done);
    }
    let existing = fs::metadata(path).ok();
    let Some(target) = behind_links(path).filter(|_| existing.as_ref().is_none_or(fs::Metadata::is_file)) else {
        let file = fs::File::options().append(true).open(path);
        return file.and_then(|mut file| file.write_all(bytes)).at(path.display()).map(|()| done);
    };
    let write = || -> io::Result<NamedTempFile> {
        let folder = target.parent().expect("the path is absolute, and no root");
        let create = |path: &Path| fs::File::create_new(path);
        let mut file = interrupts::temporary(|| tempfile::Builder::new().prefix(".lcfst-").make_in(folder, create))?;
        if let Some(existing) = existing {
            file.as_file().set_permissions(existing.permissions())?;
        }
        file.as_file_mut().write_all(bytes)?;
        file.as_file().sync_all()?;
        Ok(file)
    };
    Ok(Staged { file: Some(write().at(path.display())?), path: target })
}

/// The file to replace, so that a link stays a link. There is none behind a circle of links, or
/// behind a name such as `/dev/stdout` for a file that the caller holds open.
fn behind_links(path: &Path) -> Option<PathBuf> {
    let mut path = std::path::absolute(path).ok()?;
    for _ in 0..MOST_LINKS {
        let folder = path.parent()?;
        if fs::canonicalize(folder).is_ok_and(|folder| folder.starts_with("/proc") || folder == Path::new("/dev/fd")) {
            return None;
        }
        let Ok(link) = fs::read_link(&path) else { return Some(path) };
        path = folder.join(link);
    }
    None
}

impl Staged {
    pub fn commit(self) -> Outcome<()> {
        let Some(file) = self.file else { return Ok(()) };
        let _whole = interrupts::postponed();
        file.persist(&self.path).map(drop).map_err(|error| Failure::at(self.path.display(), error.error))
    }
}

pub fn print(bytes: &[u8]) -> Outcome<()> {
    let mut out = io::stdout().lock();
    out.write_all(bytes).and_then(|()| out.flush()).map_err(Failure::writing)
}

/// Whether standard output goes to this file, or for `-` to the file behind standard input.
pub fn is_printed_to(path: &Path) -> bool {
    let Ok(out) = Handle::stdout() else { return false };
    // Only plain files are opened: opening a named pipe would disturb its writer.
    let input = || {
        if path == Path::new("-") {
            Handle::stdin().ok()
        } else {
            path.is_file().then(|| Handle::from_path(path).ok())?
        }
    };
    out.as_file().metadata().is_ok_and(|it| it.is_file()) && input().is_some_and(|input| input == out)
}

/// The format that a file's extension names.
pub fn format_of<F: ValueEnum>(path: &Path) -> Outcome<F> {
    F::from_str(&path.extension().unwrap_or_default().to_string_lossy(), true).map_err(|_| {
        let known: Vec<_> = F::value_variants().iter().filter_map(F::to_possible_value).collect();
        let known = known.iter().map(|format| format.get_name()).collect::<Vec<_>>().join(", ");
        Failure::Bad(format!("{}: its extension names no format; use one of {known}, or --to", path.display()))
    })
}

/// Fails if an output is also an input, or another output.
pub fn check_distinct<'p>(
    inputs: impl IntoIterator<Item = &'p PathBuf>,
    outputs: impl IntoIterator<Item = &'p PathBuf>,
) -> Outcome<()> {
    let mut taken: HashSet<_> =
        inputs.into_iter().filter(|&input| input != Path::new("-")).map(|it| identity(it)).collect();
    for output in outputs {
        if !taken.insert(identity(output)) {
            return Err(Failure::Bad(format!("{} is named twice, and writing it would lose a file", output.display())));
        }
    }
    Ok(())
}

/// What all paths to one file have in common. It need not exist yet.
fn identity(path: &Path) -> PathBuf {
    let resolve = || {
        let target = behind_links(path).or_else(|| fs::canonicalize(path).ok())?;
        let in_real_folder = || Some(fs::canonicalize(target.parent()?).ok()?.join(target.file_name()?));
        Some(fs::canonicalize(&target).ok().or_else(in_real_folder).unwrap_or(target))
    };
    (path != Path::new("-")).then(resolve).flatten().unwrap_or_else(|| path.to_owned())
}
