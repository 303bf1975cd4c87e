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
        let mut value = self.take().unwrap_or_else(|| Box::new(make()));
        let result = work(&mut value);
        self.put(value);
        result
    }

    /// A spare value, to be [put](Self::put) back after use.
    pub fn take(&self) -> Option<Box<T>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).pop()
    }

    pub fn put(&self, value: Box<T>) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).push(value);
    }
}
