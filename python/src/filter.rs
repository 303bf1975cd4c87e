//! Filtering a batch of lines. They are joined into one text, since the scanner is fastest on that.

use lcfst::pipeline::{self, Fidelity};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyList, PyString};

use crate::source::Source;
use crate::{call, errors};

#[pyclass(frozen, module = "lcfst._native")]
pub struct Filter(pipeline::Filter);

#[pymethods]
impl Filter {
    #[new]
    fn new(py: Python<'_>, source: &Source, exact: bool) -> PyResult<Self> {
        call::detached(py, || if exact { source.inner.exact_filter() } else { source.inner.filter() }).map(Self)
    }

    /// Whether a bound makes it drop some grammatical lines.
    fn loses_sentences(&self) -> bool {
        matches!(self.0.guarantee().fidelity, Fidelity::Subset | Fidelity::Neither)
    }

    /// The lines whose verdict is `wanted`, how many lines got a verdict, and any error of the line after those.
    fn select<'py>(
        &self,
        py: Python<'py>,
        lines: &Bound<'py, PyList>,
        wanted: bool,
    ) -> PyResult<(Bound<'py, PyList>, usize, Option<PyErr>)> {
        let text = joined(lines)?;
        let (mut selected, mut decided) = (Vec::with_capacity(lines.len()), 0);
        let outcome = call::detached(py, || {
            Ok(self.0.check_lines(&text, |_, passes| {
                selected.extend((passes == wanted).then_some(decided));
                decided += 1;
            }))
        })?;
        let selected = selected.into_iter().map(|number| lines.get_item(number)).collect::<PyResult<Vec<_>>>()?;
        Ok((PyList::new(py, selected)?, decided, outcome.err().map(|error| errors::exception(py, error))))
    }
}

/// Each item is one line, even if it holds newlines.
fn joined(lines: &Bound<'_, PyList>) -> PyResult<Vec<u8>> {
    let mut text = Vec::new();
    for line in lines {
        match line.cast::<PyString>() {
            Ok(line) => add_line(line.to_string_lossy().as_bytes(), &mut text),
            Err(_) => {
                let wrong_type =
                    |_| PyTypeError::new_err(format!("a line must be str or bytes, not {}", line.get_type()));
                add_line(line.cast::<PyBytes>().map_err(wrong_type)?.as_bytes(), &mut text);
            }
        }
    }
    Ok(text)
}

fn add_line(line: &[u8], text: &mut Vec<u8>) {
    let (start, line) = (text.len(), line.strip_suffix(b"\n").unwrap_or(line));
    text.extend_from_slice(line);
    memchr::memchr_iter(b'\n', line).for_each(|at| text[start + at] = b' ');
    text.push(b'\n');
}
