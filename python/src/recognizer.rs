//! Verdicts, meanings and next words.

use lcfst::pipeline::{self, Details, Fidelity};
use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::call;
use crate::source::{Source, context_of};

/// A verdict on so many bytes takes about as long as giving up the GIL, and far less than waiting to get it back.
const SHORT_TEXT: usize = 256;

/// Whether tags, spans and intents are wanted, and which rules are captured. `None` takes what the source has.
#[derive(FromPyObject)]
pub struct Meaning(Option<bool>, Option<bool>, Option<bool>, Vec<String>);

impl Meaning {
    pub fn details(&self, source: &pipeline::Source) -> Details {
        let &Self(tags, spans, intent, _) = self;
        let details = tags.into_iter().fold(source.available_details(), Details::tags);
        let details = spans.into_iter().fold(details, Details::spans);
        intent.into_iter().fold(details, Details::intent)
    }

    pub fn captured_rules(&self) -> &[String] {
        &self.3
    }
}

#[pyclass(frozen, module = "lcfst._native")]
pub struct Recognizer(pipeline::Recognizer);

#[pymethods]
impl Recognizer {
    #[new]
    fn new(py: Python<'_>, source: &Source, meaning: Meaning, brackets: bool) -> PyResult<Self> {
        let details = meaning.details(&source.inner).brackets(brackets);
        call::detached(py, || source.inner.recognizer_capturing(details, meaning.captured_rules())).map(Self)
    }

    #[pyo3(signature = (text, /))]
    fn accepts(&self, py: Python<'_>, text: &Bound<'_, PyString>) -> PyResult<bool> {
        let text = text.to_string_lossy();
        let work = || self.0.accepts(&text);
        if text.len() <= SHORT_TEXT { call::attached(py, work) } else { call::detached(py, work) }
    }

    /// The fields of `lcfst apply --json`, or `None` if the text is rejected.
    fn answer<'py>(
        &self,
        py: Python<'py>,
        text: &str,
        context: Option<&Bound<'_, PyAny>>,
        max_edits: Option<u32>,
    ) -> PyResult<Option<Bound<'py, PyAny>>> {
        let context = context_of(context)?;
        let answer = call::detached(py, || {
            let in_context = context.map(|context| self.0.with_context(context));
            let recognizer = in_context.as_ref().unwrap_or(&self.0);
            max_edits.map_or_else(|| recognizer.answer(text), |most| recognizer.with_max_edits(most)?.answer(text))
        })?;
        Ok(answer.accepted.then(|| pythonize::pythonize(py, &answer)).transpose()?)
    }

    fn next_words(&self, py: Python<'_>, text: &str) -> PyResult<Vec<String>> {
        call::detached(py, || Ok(self.0.continuations(text)?.next))
    }

    fn fidelity(&self) -> &'static str {
        match self.0.guarantee().fidelity {
            Fidelity::Exact => "exact",
            Fidelity::Subset => "subset",
            Fidelity::Superset => "superset",
            Fidelity::Unknown => "unknown",
            _ => "approximate",
        }
    }

    /// The machine in Graphviz's language, unless it has more arcs than this.
    fn drawing(&self, py: Python<'_>, max_arcs: usize) -> PyResult<Option<String>> {
        call::detached(py, || self.0.drawing(max_arcs))
    }
}
