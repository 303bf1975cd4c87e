//! Handing errors and events to `lcfst._errors`, which has their classes.

use std::any::Any;

use lcfst::cli::bindings::{error_text, note_text, warning_texts};
use lcfst::pipeline::{Event, Named};
use lcfst::{Error, ErrorKind, Limit, Place};
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;

const MODULE: &str = "lcfst._errors";

pub fn exception(py: Python<'_>, error: Error) -> PyErr {
    let (place, limit) = (error.place(), error.limit());
    if let Error::Io(cause) = error.without_place() {
        // Given a number, Python picks the subclass, such as `FileNotFoundError`.
        let Some(number) = cause.raw_os_error().filter(|_| cfg!(unix)) else {
            return std::io::Error::new(cause.kind(), error.to_string()).into();
        };
        let text = cause.to_string().replace(&format!(" (os error {number})"), "");
        return PyOSError::new_err((number, text, place.map(|place| place.file)));
    }
    let class = match error.kind() {
        ErrorKind::BadGrammar | ErrorKind::Diverges | ErrorKind::MissingWords => "GrammarError",
        ErrorKind::BadFile => "FormatError",
        ErrorKind::Limit => "LimitError",
        _ => "OptionError",
    };
    new(py, class, error_text(error), place, limit)
}

pub fn of_option(py: Python<'_>, message: String) -> PyErr {
    new(py, "OptionError", message, None, None)
}

pub fn of_panic(py: Python<'_>, panic: &(dyn Any + Send)) -> PyErr {
    let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
    new(py, "InternalError", format!("this is a bug in lcfst: {}", text.unwrap_or("it panicked")), None, None)
}

fn new(py: Python<'_>, class: &str, message: String, place: Option<Place>, limit: Option<Limit>) -> PyErr {
    let (file, line, column) = place.map_or((None, None, None), |it| (Some(it.file), it.line, it.column));
    let arguments = (class, message, file, line, column, limit.map(Limit::flag));
    py.import(MODULE).and_then(|it| it.call_method1("exception", arguments)).map_or_else(|it| it, PyErr::from_value)
}

pub fn report(py: Python<'_>, event: &Event) -> PyResult<()> {
    let say = |function: &str, text: String| py.import(MODULE)?.call_method1(function, (text,)).map(drop);
    match event {
        Event::Note(note) => say("note", note_text(note)),
        Event::Warning(warning) => warning_texts(warning).into_iter().try_for_each(|text| say("warn", text)),
        _ => Ok(()),
    }
}

/// The choice that has this name. `flag` is for the error.
pub fn named<T: Named>(py: Python<'_>, flag: &str, name: &str) -> PyResult<T> {
    T::from_name(name).ok_or_else(|| {
        let names = Vec::from_iter(T::ALL.iter().map(|choice| choice.name()));
        of_option(py, format!("{flag} cannot be {name:?}; it takes {}", names.join(", ")))
    })
}
