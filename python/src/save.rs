//! Writing a machine, and the tables that go with it.

use std::path::{Path, PathBuf};

use lcfst::pipeline::{MachineFormat, MachineKind, NgramOptions, Source, Staging};
use pyo3::prelude::*;

use crate::{call, errors};

/// The arguments of `Machine.save`, which has checked that they go together.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Outputs {
    path: PathBuf,
    to: Option<String>,
    machine: String,
    components: bool,
    ngram: Option<usize>,
    unseen: f64,
    prune: bool,
    write_symbols: Option<PathBuf>,
    write_tag_symbols: Option<PathBuf>,
}

impl Outputs {
    pub fn write(&self, py: Python<'_>, source: &Source) -> PyResult<()> {
        if self.components {
            return call::detached(py, || {
                source.check_output_folder(&self.path)?;
                Staging::default().replace_folder(&self.path, &source.components()?)
            });
        }
        let kind = errors::named(py, "--machine", &self.machine)?;
        let format = self.to.as_deref().map(|name| errors::named(py, "--to", name)).transpose()?;
        call::detached(py, || {
            self.write_machine(source, kind, format.map_or_else(|| MachineFormat::of_path(&self.path), Ok)?)
        })
    }

    fn write_machine(&self, source: &Source, kind: MachineKind, format: MachineFormat) -> lcfst::Result<()> {
        let compiled = match self.ngram {
            Some(order) => source.ngram_model(&NgramOptions::new(order).unseen(self.unseen).prune(self.prune), format),
            None => source.compile(kind, format),
        }?;
        let stacks_path = self.path.with_extension("stacks");
        let mut tables: Vec<(&Path, Vec<u8>)> = Vec::new();
        tables.extend(compiled.stack_table().map(|table| (&*stacks_path, table.into())));
        if let Some(path) = &self.write_symbols {
            tables.push((path, compiled.word_table()?));
        }
        if let Some(path) = &self.write_tag_symbols {
            tables.push((path, compiled.output_table()?));
        }
        let files = tables.iter().map(|(path, bytes)| (*path, &**bytes)).chain([(&*self.path, compiled.bytes())]);
        source.check_outputs(files.clone().map(|(path, _)| path))?;
        let staging = Staging::default();
        files.into_iter().try_for_each(|(path, bytes)| staging.add(path, bytes))?;
        staging.commit()
    }
}
