//! Replacing a folder of components, and no other.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use super::Staging;
use super::staging::TEMPORARY;
use crate::formats::components;
use crate::pipeline::{ComponentFiles, Source};
use crate::{Conflict, Error, Result, Setting};

impl Source {
    /// Fails if [`Staging::replace_folder`] would, or would lose a file that was read for this source.
    pub fn check_output_folder(&self, path: &Path) -> Result<()> {
        self.check_outputs([path.to_owned()].into_iter().chain(replaceable_files(path)?))
    }
}

impl Staging {
    /// Makes `path` a folder with just these files, at once. Fails if it holds a file that no earlier call has written.
    pub fn replace_folder(&self, path: &Path, components: &ComponentFiles) -> Result<()> {
        replaceable_files(path)?;
        // Between the two renames the old folder exists only under a temporary name, so nothing may interrupt them.
        let _whole = self.lock();
        replace(path, &components.files).map_err(|error| Error::Io(error).at(path))
    }
}

/// The files that replacing a folder would remove.
fn replaceable_files(path: &Path) -> Result<Vec<PathBuf>> {
    if same_file::is_same_file(path, ".").unwrap_or(false) {
        return Err(Error::unsuitable(Setting::Output, "is the current folder; name a new one").at(path));
    }
    let files = match fs::read_dir(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(Vec::new()),
        entries => entries.and_then(|it| it.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()),
    };
    let (mut files, mut ours) = (files.map_err(|error| Error::Io(error).at(path))?, components::written_to(path));
    files.sort();
    ours.sort();
    match files.iter().find(|file| !file.is_file() || ours.binary_search(file).is_err()) {
        Some(file) => Err(Error::setting(Setting::Output, Conflict::WouldLose(file.clone())).at(path)),
        None => Ok(files),
    }
}

fn replace(path: &Path, files: &[(String, Vec<u8>)]) -> io::Result<()> {
    let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let parent = fs::canonicalize(target.parent().unwrap_or(&target))?;
    // The error would name the temporary folder, which the user does not know.
    let temporary = tempfile::Builder::new().prefix(TEMPORARY).tempdir_in(parent).map_err(|error| error.kind())?;
    let (new, old) = (temporary.path().join("new"), temporary.path().join("old"));
    fs::create_dir(&new)?;
    files.iter().try_for_each(|(name, bytes)| fs::write(new.join(name), bytes))?;
    if let Ok(existing) = fs::metadata(&target) {
        fs::set_permissions(&new, existing.permissions())?;
        fs::rename(&target, &old)?;
    }
    fs::rename(&new, &target).inspect_err(|_| _ = fs::rename(&old, &target))
}
