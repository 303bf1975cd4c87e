//! The readers' only way to the disk: the bytes of a file within the limit on its size, and what a path leads to.

use std::convert::Infallible;
use std::fmt;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::snapshot::{Entry, Snapshot};
use crate::{Limit, Limits, Result};

type Open = dyn Fn(&Path) -> Option<Box<dyn Read>> + Send + Sync;

/// What a path leads to.
#[derive(Clone, Default)]
pub(crate) enum Opener {
    #[default]
    Disk,
    /// The readers of this module were released so. The pipeline never reads standard input.
    DashIsStandardInput,
    /// The disk is for the paths that the caller's function passes over.
    Custom(Arc<Open>),
    /// The disk is for what the snapshot does not know yet.
    Snapshot(Arc<Snapshot>),
}

impl Opener {
    pub fn read(&self, path: &Path, limits: &Limits) -> Result<Vec<u8>> {
        let stream = match self {
            Self::Disk => None,
            Self::DashIsStandardInput => (path == Path::new("-")).then(|| Box::new(io::stdin()) as Box<dyn Read>),
            Self::Custom(open) => open(path),
            Self::Snapshot(snapshot) => {
                let bytes = snapshot.recall(|it| &mut it.contents, path, || Self::Disk.read(path, limits))?;
                return Limit::FileBytes.check(bytes.len(), limits.max_file_bytes).map(|()| bytes);
            }
        };
        let mut bytes = Vec::new();
        let stream = match stream {
            Some(stream) => stream,
            None => {
                let file = File::open(path)?;
                let size = file.metadata().ok().filter(|it| it.is_file()).map_or(0, |it| it.len());
                let size = usize::try_from(size).unwrap_or(usize::MAX);
                Limit::FileBytes.check(size, limits.max_file_bytes)?;
                bytes.reserve(size);
                Box::new(file)
            }
        };
        stream.take((limits.max_file_bytes as u64).saturating_add(1)).read_to_end(&mut bytes)?;
        Limit::FileBytes.check(bytes.len(), limits.max_file_bytes).map(|()| bytes)
    }

    /// Lets any snapshot take a file now that will be read only later.
    pub fn prefetch(&self, path: &Path, limits: &Limits) -> Result<()> {
        if let Self::Snapshot(_) = self { self.read(path, limits).map(drop) } else { Ok(()) }
    }

    pub fn entry(&self, path: &Path) -> Entry {
        let Self::Snapshot(snapshot) = self else { return Entry::on_disk(path) };
        let Ok(entry) = snapshot.recall(|it| &mut it.entries, path, || Ok::<_, Infallible>(Entry::on_disk(path)));
        entry
    }

    /// The files that `list` finds in a folder on the disk.
    pub fn files_in(&self, folder: &Path, list: fn(&Path) -> Result<Vec<PathBuf>>) -> Result<Vec<PathBuf>> {
        match self {
            Self::Snapshot(snapshot) => snapshot.recall(|it| &mut it.listings, folder, || list(folder)),
            _ => list(folder),
        }
    }
}

impl PartialEq for Opener {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Custom(one), Self::Custom(other)) => Arc::ptr_eq(one, other),
            (Self::Snapshot(one), Self::Snapshot(other)) => Arc::ptr_eq(one, other),
            _ => std::mem::discriminant(self) == std::mem::discriminant(other),
        }
    }
}

// The function is only called, so a panic cannot leave the options half changed. They were released as unwind-safe.
impl std::panic::UnwindSafe for Opener {}
impl std::panic::RefUnwindSafe for Opener {}

impl fmt::Debug for Opener {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Disk => "Disk",
            Self::DashIsStandardInput => "DashIsStandardInput",
            Self::Custom(_) => "Custom",
            Self::Snapshot(_) => "Snapshot",
        })
    }
}

/// Reads a whole file that is within the limits. The path `-` is standard input, here and for the files that
/// [`ReadOptions`](super::ReadOptions) names. In the [pipeline](crate::pipeline) it is a file like any other.
pub fn read_file(path: &Path, limits: &Limits) -> Result<Vec<u8>> {
    Opener::DashIsStandardInput.read(path, limits)
}
