//! Stopping long work at the caller's wish.
//!
//! Work is left by unwinding, and not by an error. Many algorithms take an error to mean "too large", and go on another
//! way or remember that for good. Unwinding passes them all, and drops each cache that was in use.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};

/// So many checkpoints pass between two calls of `should_stop`.
const PERIOD: u32 = 64;

type ShouldStop = Box<dyn FnMut() -> bool>;

thread_local! {
    static UNTIL_ASKING: Cell<u32> = const { Cell::new(PERIOD) };
    static SHOULD_STOP: Cell<Option<ShouldStop>> = const { Cell::new(None) };
}

struct Interrupted;

/// Runs `work`, and gives `None` if `should_stop` ends it first.
///
/// While `work` is in this crate and on this thread, `should_stop` is called often, so it must be quick. Sources,
/// recognizers, filters, decoders and parsers stay usable after a stop, and give the same answers. An iterator or a
/// stream that was stopped must be dropped, and so must any value of the other modules that was borrowed mutably. In a
/// program that aborts on panics, work is never stopped.
///
/// ```
/// use lcfst::pipeline::{Source, Wanted, interruptible};
///
/// let parser = Source::from_text("S -> S S | 'a'")?.parser()?;
/// // A program would read a flag that another thread or a signal handler sets.
/// let is_cancelled = || true;
/// assert!(interruptible(is_cancelled, || parser.parse(&"a ".repeat(600), Wanted::Count)).is_none());
/// assert!(parser.best("a a")?.is_some());
/// # Ok::<(), lcfst::Error>(())
/// ```
pub fn interruptible<T>(should_stop: impl FnMut() -> bool + 'static, work: impl FnOnce() -> T) -> Option<T> {
    let outer = SHOULD_STOP.replace(Some(Box::new(should_stop)));
    let outcome = panic::catch_unwind(AssertUnwindSafe(work));
    SHOULD_STOP.set(outer);
    match outcome {
        Ok(result) => Some(result),
        Err(cause) if cause.is::<Interrupted>() => None,
        Err(cause) => panic::resume_unwind(cause),
    }
}

/// A place where work may be stopped, for a loop whose steps are short. No lock may be held here.
#[inline]
pub(crate) fn checkpoint() {
    match UNTIL_ASKING.get() {
        0 => slow_checkpoint(),
        left => UNTIL_ASKING.set(left - 1),
    }
}

/// The same for a loop whose steps can take a millisecond. It asks the caller each time.
#[inline(never)]
pub(crate) fn slow_checkpoint() {
    UNTIL_ASKING.set(PERIOD);
    // It is out of its slot meanwhile, since it may call this crate.
    let Ok(Some(mut should_stop)) = SHOULD_STOP.try_with(Cell::take) else { return };
    if cfg!(panic = "unwind") && !std::thread::panicking() && should_stop() {
        panic::resume_unwind(Box::new(Interrupted));
    }
    SHOULD_STOP.set(Some(should_stop));
}
