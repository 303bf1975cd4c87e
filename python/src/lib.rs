//! `lcfst._native`: the pipeline's types as Python objects. The package's own API is in `../lcfst`, and `_native.pyi`
//! has the types of this module.

mod call;
mod decoder;
mod errors;
mod filter;
mod parser;
mod recognizer;
mod save;
mod source;

#[pyo3::pymodule]
mod _native {
    use std::ffi::OsString;
    use std::io::Write;

    use lcfst::pipeline::{Named, Step};
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        decoder::Decoder,
        filter::Filter,
        parser::Parser,
        recognizer::Recognizer,
        source::{Snapshot, Source, transform},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the command, and gives its exit status.
    #[pyfunction]
    fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> PyResult<u8> {
        let status = crate::call::detached(py, || Ok(lcfst::cli::run(arguments)));
        // Rust would do this at the end of its own `main`.
        _ = std::io::stdout().flush();
        status
    }

    /// No known input makes the library panic, so the tests use this to see what Python gets then.
    #[pyfunction]
    fn panic(py: Python<'_>) -> PyResult<()> {
        crate::call::detached(py, || panic!("a test asked for it"))
    }

    #[pyfunction]
    fn flags() -> Vec<(String, Option<Vec<String>>)> {
        lcfst::cli::bindings::flags()
    }

    /// The name and the description of each transform.
    #[pyfunction]
    fn steps() -> Vec<(&'static str, &'static str)> {
        Step::ALL.iter().map(|step| (step.name(), step.description())).collect()
    }
}
