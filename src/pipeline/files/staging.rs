//! Writing files under temporary names, and renaming them once all are whole.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::TempPath;

use super::identity::behind_links;
use crate::{Error, Result};

/// How the names of temporary files and folders start.
pub(super) const TEMPORARY: &str = ".lcfst-";

/// Files that are safely written, but not yet under their names. Dropping it removes them, so a failure leaves no
/// partial file, and each older file as it was.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// let (staging, path) = (lcfst::pipeline::Staging::default(), folder.path().join("words.txt"));
/// staging.add(&path, b"<eps> 0\n")?;
/// assert!(!path.exists());
/// staging.commit()?;
/// assert!(path.exists());
/// # Ok::<(), lcfst::Error>(())
/// ```
#[derive(Debug, Default)]
pub struct Staging(Mutex<Vec<(TempPath, PathBuf)>>);

impl Staging {
    /// Writes the bytes beside `path`. A device or a pipe cannot be replaced, and is written at once.
    pub fn add(&self, path: &Path, bytes: &[u8]) -> Result<()> {
        self.write(path, bytes).map_err(|error| Error::Io(error).at(path))
    }

    /// Gives each file its name.
    pub fn commit(&self) -> Result<()> {
        self.lock().drain(..).try_for_each(|(temporary, target)| {
            temporary.persist(&target).map_err(|failure| Error::Io(failure.error).at(target.as_path()))
        })
    }

    /// Removes the temporary files, and keeps other threads from adding or renaming any while `then` runs. This is for
    /// a thread that handles a signal, and then ends the process.
    pub fn abandon(&self, then: impl FnOnce()) {
        let mut files = self.lock();
        files.clear();
        then();
    }

    /// While this is held, [`abandon`](Self::abandon) waits.
    pub(super) fn lock(&self) -> MutexGuard<'_, Vec<(TempPath, PathBuf)>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn write(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        let existing = fs::metadata(path).ok();
        let Some(target) = behind_links(path).filter(|_| existing.as_ref().is_none_or(fs::Metadata::is_file)) else {
            return fs::File::options().append(true).open(path)?.write_all(bytes);
        };
        let (mut file, name) = self.create_beside(target)?;
        let permitted = existing.map_or(Ok(()), |existing| file.set_permissions(existing.permissions()));
        // A file that is not whole must not be there for a later `commit`.
        (permitted.and_then(|()| file.write_all(bytes)).and_then(|()| file.sync_all()))
            .inspect_err(|_| self.lock().retain(|(temporary, _)| **temporary != *name))
    }

    fn create_beside(&self, target: PathBuf) -> io::Result<(fs::File, PathBuf)> {
        let mut files = self.lock();
        let folder = target.parent().expect("the path is absolute, and no root");
        let created = tempfile::Builder::new().prefix(TEMPORARY).make_in(folder, |path| fs::File::create_new(path))?;
        let (file, temporary) = created.into_parts();
        let name = temporary.to_path_buf();
        files.push((temporary, target));
        Ok((file, name))
    }
}
