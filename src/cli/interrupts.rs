//! Leaving no temporary file behind when a signal ends the process.

use std::io;
use std::sync::Arc;

use crate::pipeline::Staging;

/// A staging whose files are removed if the process is interrupted.
pub fn staging() -> io::Result<Arc<Staging>> {
    let staging = Arc::default();
    #[cfg(unix)]
    watch(Arc::downgrade(&staging))?;
    Ok(staging)
}

#[cfg(unix)]
fn watch(staging: std::sync::Weak<Staging>) -> io::Result<()> {
    use signal_hook::consts::{SIGINT, SIGTERM};

    let mut signals = signal_hook::iterator::Signals::new([SIGINT, SIGTERM])?;
    let clean_up = move || {
        let Some(signal) = signals.forever().next() else { return };
        staging.upgrade().unwrap_or_default().abandon(|| _ = signal_hook::low_level::emulate_default_handler(signal));
    };
    std::thread::Builder::new().spawn(clean_up).map(drop)
}

/// Makes a write past `ulimit -f` fail as on a full disk, where it would end the process.
pub fn survive_file_size_limit() {
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Arc::default());
}
