//! JSGF 1.0 and both forms of SRGS 1.0.
//!
//! Each file is read into a [`Document`](read::Document): plain rules, and the names that it needs
//! from elsewhere. Linking loads the files that those lead to, and makes one grammar of all.

mod link;
mod read;
mod write;

pub(super) use link::{Unresolved, link};
pub(super) use read::declared_format;
pub(crate) use write::needs_quotes_in_jsgf;
pub(super) use write::write;

const XML_NAMESPACE: &str = "http://www.w3.org/2001/06/grammar";
