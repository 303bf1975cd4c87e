//! Writing files so that none is lost: not an input, and not an older result when the new one fails.

mod folder;
mod identity;
mod staging;

pub(super) use identity::check_distinct;
pub use staging::Staging;
