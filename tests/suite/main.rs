//! The integration tests, in one program so that they share their helpers and link once.

mod reference;
mod support;

mod back_ends;
mod bounds;
mod transforms;
