//! Opening a grammar or a machine.

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use lcfst::cli::bindings;
use lcfst::pipeline::{self, Config, Event, ListValue, Note};
use pyo3::prelude::*;
use serde_json::{Map, Value};

use crate::save::Outputs;
use crate::{call, errors};

#[pyclass(frozen, module = "lcfst._native")]
pub struct Snapshot(Arc<pipeline::Snapshot>);

#[pymethods]
impl Snapshot {
    #[new]
    #[pyo3(signature = (saved = None))]
    fn new(py: Python<'_>, saved: Option<&[u8]>) -> PyResult<Self> {
        let read = || saved.map(pipeline::Snapshot::from_bytes).transpose();
        Ok(Self(call::detached(py, read)?.unwrap_or_default().into()))
    }

    fn insert(&self, path: PathBuf, content: &[u8]) {
        self.0.insert(path, content);
    }

    fn remove(&self, path: PathBuf) {
        self.0.remove(path);
    }

    fn copy(&self) -> Self {
        Self(pipeline::Snapshot::clone(&self.0).into())
    }

    fn to_bytes(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        call::detached(py, || self.0.to_bytes())
    }
}

/// The attributes of a `Recipe` in `_options.py`.
#[derive(FromPyObject)]
pub struct Recipe<'py> {
    path: PathBuf,
    flags: Vec<OsString>,
    slot_files: Vec<(String, PathBuf)>,
    slot_lists: Vec<(String, Vec<Phrase<'py>>)>,
    snapshot: Bound<'py, Snapshot>,
}

/// Its text, and any weight, output and context.
type Phrase<'py> = (String, Option<f64>, Option<Bound<'py, PyAny>>, Option<Bound<'py, PyAny>>);

impl Recipe<'_> {
    /// Adds what no flag can say.
    fn add_to(&self, config: Config) -> PyResult<Config> {
        let mut config = self.slot_files.iter().fold(config, |config, (name, file)| config.slot(name, file));
        for (name, phrases) in &self.slot_lists {
            config = config.list(name, phrases.iter().map(list_value).collect::<PyResult<Vec<_>>>()?);
        }
        Ok(config.snapshot(self.snapshot.get().0.clone()))
    }
}

fn list_value((text, weight, out, context): &Phrase<'_>) -> PyResult<ListValue> {
    let mut value = weight.iter().copied().fold(ListValue::new(text), ListValue::weight);
    if let Some(out) = out {
        value = value.out(pythonize::depythonize::<Value>(out)?);
    }
    Ok(context_of(context.as_ref())?.into_iter().flatten().fold(value, |value, (key, it)| value.context(key, it)))
}

pub fn context_of(context: Option<&Bound<'_, PyAny>>) -> PyResult<Option<Map<String, Value>>> {
    Ok(context.map(pythonize::depythonize).transpose()?)
}

#[pyclass(frozen, module = "lcfst._native")]
pub struct Source {
    pub inner: pipeline::Source,
    nesting_note: Arc<OnceLock<String>>,
}

#[pymethods]
impl Source {
    /// With `is_quiet` the warnings about its files are left out, since they were given when it was first read.
    #[new]
    fn new(py: Python<'_>, recipe: Recipe<'_>, is_quiet: bool) -> PyResult<Self> {
        let nesting_note = Arc::<OnceLock<String>>::default();
        let noted = nesting_note.clone();
        let config = bindings::config(recipe.flags.clone()).map_err(|message| errors::of_option(py, message))?;
        let config = recipe.add_to(config)?.on_event(move |event| {
            if let Event::Note(note @ Note::SelfEmbedding { .. }) = &event {
                noted.get_or_init(|| bindings::note_text(note));
            }
            call::queue(event);
        });
        let path = recipe.path;
        let open = || config.open(path).inspect(|_| is_quiet.then(call::discard_events).unwrap_or_default());
        Ok(Self { inner: call::detached(py, open)?, nesting_note })
    }

    /// Which rules nest, if a machine has been made a subset for them though no bound was given.
    fn nesting_note(&self) -> Option<&str> {
        self.nesting_note.get().map(String::as_str)
    }

    fn save(&self, py: Python<'_>, outputs: Outputs) -> PyResult<()> {
        outputs.write(py, &self.inner)
    }
}

#[pyfunction]
pub fn transform(py: Python<'_>, recipe: Recipe<'_>) -> PyResult<String> {
    let asked = bindings::transform(recipe.flags.clone());
    let (config, transform) = asked.map_err(|message| errors::of_option(py, message))?;
    let (config, path) = (recipe.add_to(config)?.on_event(call::queue), recipe.path);
    call::detached(py, || config.transform(path, &transform))
}
