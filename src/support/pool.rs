//! Working memory that threads take turns with.

use std::sync::{Mutex, PoisonError};

/// Values that are costly to make, and that a shared reference must be able to use.
#[derive(Debug)]
pub(crate) struct Pool<T>(Mutex<Vec<Box<T>>>);

impl<T> Default for Pool<T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<T> Pool<T> {
    /// Lends `work` a value that no other thread has, which is made if there is none.
    pub fn with<R>(&self, make: impl FnOnce() -> T, work: impl FnOnce(&mut T) -> R) -> R {
        let values = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let spare = values().pop();
        let mut value = spare.unwrap_or_else(|| Box::new(make()));
        let result = work(&mut value);
        values().push(value);
        result
    }
}
