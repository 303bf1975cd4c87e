//! Writing a folder so that a failure leaves no trace.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use lcfst::formats::components;

use crate::failure::{Context, Failure, Outcome};
use crate::interrupts;

/// The files that replacing a folder would remove. Fails unless an earlier run has written them all.
pub fn replaceable_files(path: &Path) -> Outcome<Vec<PathBuf>> {
    if path == Path::new("-") {
        return Err(Failure::Bad("a folder cannot go to standard output".into()));
    }
    if same_file::is_same_file(path, ".").unwrap_or(false) {
        return Err(Failure::Bad(format!("{} is the current folder; name a new one", path.display())));
    }
    let mut files = match fs::read_dir(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(Vec::new()),
        entries => entries.and_then(|it| it.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()),
    }
    .at(path.display())?;
    files.sort();
    let mut ours = components::written_to(path);
    ours.sort();
    match files.iter().find(|file| !file.is_file() || ours.binary_search(file).is_err()) {
        Some(file) => {
            Err(Failure::Bad(format!("replacing {} would lose {}; name a new folder", path.display(), file.display())))
        }
        None => Ok(files),
    }
}

/// Makes `path` a folder with just these files.
pub fn replace(path: &Path, files: &[(String, Vec<u8>)]) -> Outcome<()> {
    replaceable_files(path)?;
    let write = || -> io::Result<()> {
        let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let parent = fs::canonicalize(target.parent().unwrap_or(&target))?;
        let stage = interrupts::temporary(|| tempfile::Builder::new().prefix(".lcfst-").tempdir_in(parent))
            .map_err(|error| error.kind())?;
        // Between the two renames, the old folder exists only here.
        let _whole = interrupts::postponed();
        let (new, old) = (stage.path().join("new"), stage.path().join("old"));
        fs::create_dir(&new)?;
        files.iter().try_for_each(|(name, bytes)| fs::write(new.join(name), bytes))?;
        if let Ok(existing) = fs::metadata(&target) {
            fs::set_permissions(&new, existing.permissions())?;
            fs::rename(&target, &old)?;
        }
        fs::rename(&new, &target).inspect_err(|_| _ = fs::rename(&old, &target))
    };
    write().at(path.display())
}
