//! A cache for each thread, behind a shared reference.
//!
//! A lazy machine learns as it goes, so running it needs `&mut`. The public types hide that here. A thread finds its own
//! cache without a lock, and one that starts later takes over the cache of one that has ended.

use std::cell::Cell;

use thread_local::ThreadLocal;

use crate::Result;

pub(super) struct PerThread<T: Send>(ThreadLocal<Slot<T>>);

/// It is written on every use, so no two may share a line of the processor's cache.
#[repr(align(128))]
struct Slot<T>(Cell<Option<Box<T>>>);

impl<T: Send> Default for PerThread<T> {
    fn default() -> Self {
        Self(ThreadLocal::new())
    }
}

impl<T: Send> PerThread<T> {
    /// Lends this thread's cache to `work`. It is out of its slot meanwhile, so `work` may call this again.
    ///
    /// After a failure the cache is dropped, since it may be full of what that one sentence needed.
    #[inline]
    pub fn with<R>(&self, make: impl FnOnce() -> T, work: impl FnOnce(&mut T) -> Result<R>) -> Result<R> {
        let Slot(slot) = self.0.get_or(|| Slot(Cell::new(None)));
        let mut cache = slot.take().unwrap_or_else(|| Box::new(make()));
        let result = work(&mut cache)?;
        slot.set(Some(cache));
        Ok(result)
    }
}
