//! Standard output, and files that may be named `-` for it.

use std::io::{self, Write};
use std::path::Path;

use same_file::Handle;

use crate::cli::failure::{Failure, Outcome};
use crate::cli::interrupts;
use crate::pipeline::{ComponentFiles, Source};

/// Whether a path stands for standard input or output.
pub fn is_dash(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn print(bytes: &[u8]) -> Outcome<()> {
    let mut out = io::stdout().lock();
    out.write_all(bytes).and_then(|()| out.flush()).map_err(Failure::writing)
}

/// Writes all the files or, if one fails, replaces none.
pub fn write(files: &[(&Path, &[u8])]) -> Outcome<()> {
    if let [(path, bytes)] = files
        && is_dash(path)
    {
        return print(bytes);
    }
    let staging = interrupts::staging().map_err(crate::Error::Io)?;
    for &(path, bytes) in files {
        if is_dash(path) { print(bytes)? } else { staging.add(path, bytes)? }
    }
    Ok(staging.commit()?)
}

pub fn write_folder(path: &Path, files: &ComponentFiles) -> Outcome<()> {
    Ok(interrupts::staging().map_err(crate::Error::Io)?.replace_folder(path, files)?)
}

/// Fails if an output is also an input, or another output.
pub fn check<'p>(source: &Source, outputs: impl IntoIterator<Item = &'p Path>) -> Outcome<()> {
    let (printed, files): (Vec<_>, Vec<_>) = outputs.into_iter().partition(|path| is_dash(path));
    if printed.len() > 1 {
        return Err(Failure::Bad("- is named twice, and writing it would lose a file".into()));
    }
    Ok(source.check_outputs(files)?)
}

/// Whether standard output goes to this file, or for `-` to the file behind standard input.
pub fn is_printed_to(path: &Path) -> bool {
    let Ok(out) = Handle::stdout() else { return false };
    // Only plain files are opened: opening a named pipe would disturb its writer.
    let input =
        || if is_dash(path) { Handle::stdin().ok() } else { path.is_file().then(|| Handle::from_path(path).ok())? };
    out.as_file().metadata().is_ok_and(|it| it.is_file()) && input().is_some_and(|input| input == out)
}
