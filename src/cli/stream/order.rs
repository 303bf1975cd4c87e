//! Putting the results of several threads back in order.

use std::collections::BTreeMap;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

/// Whichever thread hands in the next result passes it on, with any that waited for it.
pub struct InOrder<T, F> {
    state: Mutex<State<T, F>>,
    room: Condvar,
    most_waiting: usize,
}

struct State<T, F> {
    pass_on: F,
    next: u64,
    waiting: BTreeMap<u64, T>,
    is_stopped: bool,
}

/// A thread has panicked, so its result will never come.
pub struct Stopped;

/// Keeps the other threads from waiting for one that has panicked.
struct PanicGuard<'a, T, F>(&'a InOrder<T, F>);

impl<T, F> InOrder<T, F> {
    fn state(&self) -> MutexGuard<'_, State<T, F>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl<T, F: FnMut(&mut T)> InOrder<T, F> {
    pub fn new(pass_on: F, most_waiting: usize) -> Self {
        let state = Mutex::new(State { pass_on, next: 0, waiting: BTreeMap::new(), is_stopped: false });
        Self { state, room: Condvar::new(), most_waiting }
    }

    /// Waits if too many results do. Gives back one that has been passed on, for its memory.
    pub fn hand_in(&self, number: u64, result: T) -> Result<Option<T>, Stopped> {
        let (mut guard, mut used) = (self.state(), None);
        let state = &mut *guard;
        let is_crowded = state.waiting.len() >= self.most_waiting;
        state.waiting.insert(number, result);
        while let Some(mut result) = state.waiting.remove(&state.next) {
            (state.pass_on)(&mut result);
            (state.next, used) = (state.next + 1, Some(result));
        }
        if is_crowded {
            self.room.notify_all();
        }
        let must_wait = |state: &mut State<T, F>| !state.is_stopped && state.waiting.len() > self.most_waiting;
        let state = self.room.wait_while(guard, must_wait).unwrap_or_else(PoisonError::into_inner);
        if state.is_stopped { Err(Stopped) } else { Ok(used) }
    }

    /// Runs `work` on this thread and on others, so many in all.
    pub fn on_threads(&self, threads: usize, work: impl Fn() + Sync)
    where
        Self: Sync,
    {
        let guarded = || {
            let _guard = PanicGuard(self);
            work();
        };
        std::thread::scope(|scope| {
            (1..threads).for_each(|_| _ = scope.spawn(guarded));
            guarded();
        });
    }
}

impl<T, F> Drop for PanicGuard<'_, T, F> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.state().is_stopped = true;
            self.0.room.notify_all();
        }
    }
}
