//! Writing files so that a failure leaves no trace.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::failure::{Context, Failure, Outcome};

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
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        return fs::write(path, bytes).at(path.display()).map(|()| done);
    }
    // A link stays a link, and the file behind it is replaced.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let write = || -> io::Result<NamedTempFile> {
        let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let create = |path: &Path| fs::File::create_new(path);
        let mut file = tempfile::Builder::new().prefix(".lcfst-").make_in(folder, create)?;
        if let Some(existing) = existing {
            file.as_file().set_permissions(existing.permissions())?;
        }
        file.as_file_mut().write_all(bytes)?;
        file.as_file().sync_all()?;
        Ok(file)
    };
    Ok(Staged { file: Some(write().at(path.display())?), path: target })
}

impl Staged {
    pub fn commit(self) -> Outcome<()> {
        let Some(file) = self.file else { return Ok(()) };
        file.persist(&self.path).map(drop).map_err(|error| Failure::at(self.path.display(), error.error))
    }
}

pub fn print(bytes: &[u8]) -> Outcome<()> {
    let mut out = io::stdout().lock();
    out.write_all(bytes).and_then(|()| out.flush()).map_err(Failure::writing)
}

/// Whether two paths name one file, which need not exist yet.
pub fn same_file(a: &Path, b: &Path) -> bool {
    let resolve = |path: &Path| fs::canonicalize(path).or_else(|_| std::path::absolute(path)).ok();
    a != Path::new("-") && resolve(a).is_some_and(|a| Some(a) == resolve(b))
}
