//! Decoding a CTC model's scores where NumPy has them.

use lcfst::pipeline::{CtcDecoder, DecoderOptions, Transcript};
use numpy::{Element, PyReadonlyArray2, PyUntypedArrayMethods};
use pyo3::prelude::*;

use crate::call;
use crate::recognizer::Meaning;
use crate::source::{Source, context_of};

#[pyclass(frozen, module = "lcfst._native")]
pub struct Decoder(CtcDecoder);

/// The rows lie one after another.
#[derive(FromPyObject)]
enum Scores<'py> {
    Single(PyReadonlyArray2<'py, f32>),
    Double(PyReadonlyArray2<'py, f64>),
}

#[pymethods]
impl Decoder {
    #[new]
    fn new(
        py: Python<'_>,
        source: &Source,
        meaning: Meaning,
        nbest: usize,
        min_confidence: f64,
        beam: Option<f64>,
        max_active: Option<usize>,
    ) -> PyResult<Self> {
        let options = DecoderOptions::default().nbest(nbest).min_confidence(min_confidence);
        let options = beam.into_iter().fold(options, DecoderOptions::beam);
        let options = max_active.into_iter().fold(options, DecoderOptions::max_active);
        let options = options.details(meaning.details(&source.inner)).capture(meaning.captured_rules());
        call::detached(py, || source.inner.decoder_with(&options)).map(Self)
    }

    /// The fields of `lcfst decode --json`.
    fn decode<'py>(
        &self,
        py: Python<'py>,
        scores: Scores<'py>,
        context: Option<&Bound<'_, PyAny>>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let decoder = context_of(context)?.map_or_else(|| self.0.clone(), |context| self.0.with_context(context));
        let transcript = match &scores {
            Scores::Single(scores) => decode(&decoder, scores),
            Scores::Double(scores) => decode(&decoder, scores),
        };
        Ok(pythonize::pythonize(py, &transcript?)?)
    }
}

fn decode<T: Element + Copy + Into<f64>>(
    decoder: &CtcDecoder,
    array: &PyReadonlyArray2<'_, T>,
) -> PyResult<Transcript> {
    let (scores, width) = (array.as_slice()?, array.shape()[1]);
    call::detached(array.py(), || decoder.decode(scores, width))
}
