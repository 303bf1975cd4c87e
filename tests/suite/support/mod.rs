//! What the tests share.

pub mod properties;
