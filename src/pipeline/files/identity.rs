//! Telling when two paths lead to one file.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use crate::pipeline::Source;
use crate::{Conflict, Error, Result, Setting};

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

impl Source {
    /// Fails if writing these files would lose one that was read for this source, or if two of them are the same.
    ///
    /// It knows its files by where they were when it read them:
    ///
    /// ```
    /// let source = lcfst::pipeline::Source::open("grammars/cafe.jsgf")?;
    /// std::env::set_current_dir("grammars")?;
    /// assert!(source.check_outputs(["cafe.jsgf"]).is_err() && source.check_outputs(["cafe.fst"]).is_ok());
    /// # Ok::<(), lcfst::Error>(())
    /// ```
    pub fn check_outputs(&self, outputs: impl IntoIterator<Item: AsRef<Path>>) -> Result<()> {
        check_distinct(self.inputs.iter().map(PathBuf::as_path), outputs)
    }
}

pub(in crate::pipeline) fn check_distinct<'p>(
    inputs: impl IntoIterator<Item = &'p Path>,
    outputs: impl IntoIterator<Item: AsRef<Path>>,
) -> Result<()> {
    // An input that is not on the disk came from memory or from a stream.
    let mut taken: HashSet<_> = inputs.into_iter().filter(|input| input.exists()).map(identity).collect();
    match outputs.into_iter().find(|output| !taken.insert(identity(output.as_ref()))) {
        Some(output) => Err(Error::setting(Setting::Output, Conflict::NamedTwice).at(output.as_ref())),
        None => Ok(()),
    }
}

/// What all paths to one file have in common. It need not exist yet.
fn identity(path: &Path) -> PathBuf {
    let Some(target) = behind_links(path).or_else(|| fs::canonicalize(path).ok()) else { return path.to_owned() };
    let in_real_folder = || Some(fs::canonicalize(target.parent()?).ok()?.join(target.file_name()?));
    fs::canonicalize(&target).ok().or_else(in_real_folder).unwrap_or(target)
}

/// The file to replace, so that a link stays a link. There is none behind a circle of links, or
/// behind a name such as `/dev/stdout` for a file that the caller holds open.
pub(super) fn behind_links(path: &Path) -> Option<PathBuf> {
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
