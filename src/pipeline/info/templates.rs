//! The facts that only sentence templates have.

use std::collections::BTreeSet;

use serde::Serialize;

use super::{Info, SourceKind};
use crate::Result;
use crate::pipeline::Source;
use crate::pipeline::source::Content;
use crate::templates::Templates;

/// What sentence templates hold. The other facts are those of their grammar over words.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct TemplateInfo {
    /// The code that their files give.
    pub language_code: Option<String>,
    /// How many there are.
    pub templates: usize,
    /// The names of their intents, sorted.
    pub intents: Vec<String>,
    /// The names of the slots that lines can fill, sorted.
    pub slots: Vec<String>,
    /// The lists that they use, and that nothing fills.
    pub unfilled_lists: Vec<String>,
    /// The states of their automaton over pieces of text.
    pub template_states: usize,
}

impl Source {
    /// Adds to the facts about the grammar of any templates. A corpus is matched by the templates themselves.
    pub(super) fn with_template_info(&self, mut info: Info) -> Result<Info> {
        let Content::Templates(files) = &self.content else { return Ok(info) };
        info.templates = Some(TemplateInfo::new(&files.templates));
        if files.files.is_empty() {
            info.kind = SourceKind::Lcf;
        }
        if !self.corpus.is_empty() {
            let filter = self.exact_filter()?;
            let matched = self.corpus.iter().map(|line| filter.accepts(line).map(usize::from));
            info.corpus_grammatical = Some(matched.sum::<Result<_>>()?);
        }
        Ok(info)
    }
}

impl TemplateInfo {
    fn new(templates: &Templates) -> Self {
        let definition = &templates.definition;
        let sorted = |names: BTreeSet<&String>| names.into_iter().cloned().collect();
        Self {
            language_code: definition.language.clone(),
            templates: definition.blocks.iter().map(|block| block.templates as usize).sum(),
            intents: sorted(definition.blocks.iter().map(|block| &block.intent).collect()),
            slots: sorted(definition.uses.iter().flat_map(|it| &it.slot).collect()),
            unfilled_lists: definition.unfilled_lists.clone(),
            template_states: templates.states.len(),
        }
    }
}
