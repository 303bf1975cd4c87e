//! Leaving no temporary file behind when a signal ends the process.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// The temporary files and folders that have been made. Most are gone again.
static LITTER: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// While this is held, a signal waits.
pub fn postponed() -> MutexGuard<'static, Vec<PathBuf>> {
    LITTER.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Makes a file or a folder that is removed if the process is interrupted.
pub fn temporary<T: AsRef<Path>>(make: impl FnOnce() -> io::Result<T>) -> io::Result<T> {
    let mut litter = postponed();
    #[cfg(unix)]
    if litter.is_empty() {
        watch()?;
    }
    make().inspect(|made| litter.push(made.as_ref().to_owned()))
}

#[cfg(unix)]
fn watch() -> io::Result<()> {
    use signal_hook::consts::{SIGINT, SIGTERM};

    let mut signals = signal_hook::iterator::Signals::new([SIGINT, SIGTERM])?;
    let clean_up = move || {
        let Some(signal) = signals.forever().next() else { return };
        let litter = postponed();
        litter.iter().for_each(|path| _ = std::fs::remove_file(path).or_else(|_| std::fs::remove_dir_all(path)));
        _ = signal_hook::low_level::emulate_default_handler(signal);
    };
    std::thread::Builder::new().spawn(clean_up).map(drop)
}

/// Makes a write past `ulimit -f` fail as on a full disk, where it would end the process.
pub fn survive_file_size_limit() {
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, std::sync::Arc::default());
}
