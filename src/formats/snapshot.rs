//! A record of all that reading has asked of the disk, so that the same reading can be done without it.

use std::collections::BTreeMap;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use serde::{Deserialize, Serialize};

use crate::{Error, Result};

/// How the bytes of a snapshot begin. The number changes with their layout.
const MAGIC: &[u8] = b"lcfst snapshot 1\n";

/// The files that a source was read from, kept in memory.
///
/// A [`Config`](crate::pipeline::Config::snapshot) with a snapshot reads each file from the disk only once, and from the
/// snapshot ever after. So its bytes can be sent to a computer that lacks the files, where the same configuration opens
/// the same source, with its imports and lists. A clone has the same files, and goes on by itself.
///
/// ```
/// use std::sync::Arc;
/// use lcfst::pipeline::{Config, Snapshot};
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("tea.cfg");
///
/// std::fs::write(&path, "S -> 'tea'")?;
/// let snapshot = Arc::new(Snapshot::default());
/// Config::default().snapshot(snapshot.clone()).open(&path)?;
/// let bytes = snapshot.to_bytes()?;
///
/// std::fs::remove_file(&path)?;
/// let source = Config::default().snapshot(Snapshot::from_bytes(&bytes)?).open(&path)?;
/// assert!(source.recognizer()?.accepts("tea")?);
/// # Ok::<(), lcfst::Error>(())
/// ```
#[derive(Default)]
pub struct Snapshot(Mutex<Record>);

#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Record {
    pub contents: BTreeMap<PathBuf, Vec<u8>>,
    pub entries: BTreeMap<PathBuf, Entry>,
    pub listings: BTreeMap<PathBuf, Vec<PathBuf>>,
}

/// What a path leads to. It may be nothing, which matters too: an import takes the first file that exists.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Entry {
    pub is_file: bool,
    pub is_folder: bool,
    /// It is the same for all paths to one file.
    pub real_path: Option<Vec<u8>>,
}

impl Entry {
    pub(super) fn on_disk(path: &Path) -> Self {
        let kind = path.metadata().ok().map(|it| it.file_type());
        Self {
            is_file: kind.is_some_and(|it| it.is_file()),
            is_folder: kind.is_some_and(|it| it.is_dir()),
            real_path: path.canonicalize().ok().map(|real| real.into_os_string().into_encoded_bytes()),
        }
    }
}

impl Snapshot {
    /// Gives a path this content, whatever the disk has there.
    pub fn insert(&self, path: impl Into<PathBuf>, content: impl Into<Vec<u8>>) {
        let (path, mut record) = (path.into(), self.lock());
        let real_path = Some(path.as_os_str().as_encoded_bytes().to_vec());
        record.entries.insert(path.clone(), Entry { is_file: true, is_folder: false, real_path });
        record.contents.insert(path, content.into());
    }

    /// Forgets a file's content, so that it is read from the disk again.
    pub fn remove(&self, path: impl AsRef<Path>) {
        self.lock().contents.remove(path.as_ref());
    }

    /// All that it holds. It fails if a path is not UTF-8.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        postcard::to_extend(&*self.lock(), MAGIC.to_vec())
            .map_err(|_| Error::Unsupported("a snapshot cannot hold a file whose name is not UTF-8".into()))
    }

    /// Reads what [`to_bytes`](Self::to_bytes) gave in this version of lcfst. To keep a machine, save it as an `.lcf`.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let record = bytes.strip_prefix(MAGIC).and_then(|body| postcard::from_bytes(body).ok());
        let damaged = || Error::BadFile("the snapshot is damaged, or from another version of lcfst".into());
        Ok(Self(Mutex::new(record.ok_or_else(damaged)?)))
    }

    /// What one of the record's tables has for a path. Only the first time is the disk asked.
    pub(super) fn recall<T: Clone, E>(
        &self,
        table: fn(&mut Record) -> &mut BTreeMap<PathBuf, T>,
        path: &Path,
        ask_disk: impl FnOnce() -> Result<T, E>,
    ) -> Result<T, E> {
        if let Some(known) = table(&mut self.lock()).get(path) {
            return Ok(known.clone());
        }
        let answer = ask_disk()?;
        Ok(table(&mut self.lock()).entry(path.to_owned()).or_insert(answer).clone())
    }

    fn lock(&self) -> MutexGuard<'_, Record> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Clone for Snapshot {
    fn clone(&self) -> Self {
        Self(Mutex::new(self.lock().clone()))
    }
}

impl fmt::Debug for Snapshot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.lock().contents.keys()).finish()
    }
}
