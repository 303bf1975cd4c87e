//! Every call of the library goes through here. It can be stopped by a signal, its events reach Python, and its errors
//! and panics become exceptions.

use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

use lcfst::pipeline::{Event, interruptible};
use pyo3::prelude::*;

use crate::errors;

/// Looking for a signal takes the GIL, for which a busy thread can keep us waiting 5 ms.
const BETWEEN_LOOKS: Duration = Duration::from_millis(100);

thread_local! {
    /// The events of the current call. A warning may be made an exception, so they wait until the library has returned.
    static EVENTS: RefCell<Vec<Event>> = const { RefCell::new(Vec::new()) };
    static NEXT_LOOK: Cell<Option<Instant>> = const { Cell::new(None) };
    /// What a signal's handler has raised, as a rule `KeyboardInterrupt`.
    static RAISED: Cell<Option<PyErr>> = const { Cell::new(None) };
}

pub fn queue(event: Event) {
    EVENTS.with_borrow_mut(|events| events.push(event));
}

pub fn discard_events() {
    EVENTS.take();
}

/// Runs `work` while other threads run Python.
pub fn detached<T: Send>(py: Python<'_>, work: impl FnOnce() -> lcfst::Result<T> + Send) -> PyResult<T> {
    attached(py, || py.detach(work))
}

/// Runs `work` with the GIL, which is for work that takes less time than giving that up.
pub fn attached<T>(py: Python<'_>, work: impl FnOnce() -> lcfst::Result<T>) -> PyResult<T> {
    NEXT_LOOK.set(None);
    let outcome = catch_unwind(AssertUnwindSafe(|| interruptible(has_signal_raised, work)));
    let events = EVENTS.take();
    match outcome {
        Ok(Some(result)) => {
            events.iter().try_for_each(|event| errors::report(py, event))?;
            result.map_err(|error| errors::exception(py, error))
        }
        Ok(None) => Err(RAISED.take().expect("only an exception stops the work")),
        Err(panic) => Err(errors::of_panic(py, &*panic)),
    }
}

/// Lets Python's signal handlers run, if it is time to.
fn has_signal_raised() -> bool {
    let now = Instant::now();
    let is_due = NEXT_LOOK.get().is_some_and(|due| now >= due);
    if is_due && let Some(Err(raised)) = Python::try_attach(|py| py.check_signals()) {
        RAISED.set(Some(raised));
        return true;
    }
    if is_due || NEXT_LOOK.get().is_none() {
        NEXT_LOOK.set(Some(now + BETWEEN_LOOKS));
    }
    false
}
