//! Home Assistant's sentence templates: YAML, JSON, or a folder of those.
//!
//! [`files`] reads them to one tree of [`yaml`] nodes. [`intents`] goes through its blocks, and [`link`] adds each
//! template to the automaton, with the rules and [`lists`] that it uses.

mod files;
mod intents;
mod link;
mod lists;
mod scalars;
mod slots;
mod sources;
mod syntax;
mod yaml;

use std::path::{Path, PathBuf};
use std::sync::Arc;

pub(crate) use self::files::are_templates;
use self::sources::Sources;
use super::ReadOptions;
use crate::templates::Templates;
use crate::{Diagnostic, Result};

/// What the reader returns.
#[derive(Debug)]
pub(crate) struct TemplateFiles {
    pub templates: Arc<Templates>,
    pub warnings: Vec<Diagnostic>,
    /// All that were read. There are none for an `.lcf`.
    pub files: Vec<PathBuf>,
}

/// Reads a file with this content, or else a folder.
pub(crate) fn read(content: Option<&[u8]>, path: &Path, options: &ReadOptions) -> Result<TemplateFiles> {
    let sources = Sources::new(options);
    let root = match content {
        Some(bytes) => files::read_file(bytes, path, &sources)?,
        None => files::read_folder(path, &sources)?,
    };
    let templates = intents::compile(&root, slots::read(&sources)?, &sources)?.into();
    let (warnings, files) = sources.finish();
    Ok(TemplateFiles { templates, warnings, files })
}
