//! Sentence templates as a source: reading them, and making a grammar of them for the tasks that need words.

use std::path::Path;
use std::sync::Arc;

use super::source::Content;
use super::{Config, Filter, Source, Warning};
use crate::formats::templates::{self, TemplateFiles};
use crate::formats::{GrammarFile, Instantiation};
use crate::grammar::Grammar;
use crate::templates::{Form, Templates};
use crate::{Conflict, Error, Result, Setting};

impl Config {
    /// Reads a file with this content, or else a folder.
    pub(super) fn read_templates(&self, content: Option<&[u8]>, path: &Path) -> Result<Content> {
        self.check_suits_templates()?;
        let files = templates::read(content, path, &self.read_options(Instantiation::default()))?;
        self.warn_or_refuse(path, &files.warnings)?;
        Ok(Content::Templates(files.into()))
    }

    pub(super) fn stored_templates(&self, templates: Templates) -> Result<Content> {
        self.check_suits_templates()?;
        if !self.slots.is_empty() || !self.lists.is_empty() {
            return Err(Error::setting(Setting::Slot, Conflict::NeedsGrammar));
        }
        Ok(Content::Templates(TemplateFiles { templates: templates.into(), warnings: vec![], files: vec![] }.into()))
    }

    fn check_suits_templates(&self) -> Result<()> {
        let unsuitable = [
            (self.start.is_some(), Setting::Start),
            (!self.include.is_empty(), Setting::Include),
            (!self.keep_features.is_empty(), Setting::KeepFeatures),
            (!self.drop_features.is_empty(), Setting::DropFeatures),
        ];
        match unsuitable.into_iter().find(|&(is_made, _)| is_made) {
            Some((_, setting)) => Err(Error::unsuitable(setting, "has no meaning for sentence templates")),
            None => Ok(()),
        }
    }

    /// The same content, with their grammar standing for any templates.
    pub(super) fn in_words(&self, content: &Content, form: Form) -> Result<Content> {
        let Content::Templates(files) = content else { return Ok(content.clone()) };
        self.content_of(files.templates.to_grammar(form, self.garbage.as_deref(), &self.limits)?)
    }

    fn content_of(&self, grammar: Grammar) -> Result<Content> {
        Ok(Content::Grammar(GrammarFile::of_templates(grammar, self.weights.unwrap_or_default())?.into()))
    }
}

impl Source {
    pub(super) fn templates(&self) -> Option<&Arc<Templates>> {
        if let Content::Templates(files) = &self.content { Some(&files.templates) } else { None }
    }

    /// The same source, with the grammar of what can be said standing for any templates.
    pub(super) fn for_decoder(&self) -> Result<Self> {
        self.warn_of_unspoken();
        self.in_words(Form::Spoken)
    }

    /// The same with skip words at either end of a sentence. A CTC model needs no dictionary to have them.
    pub(super) fn for_ctc(&self) -> Result<Self> {
        let Some(templates) = self.templates() else { return Ok(self.clone()) };
        self.warn_of_unspoken();
        let spoken = templates.to_grammar(Form::Spoken, self.config.garbage.as_deref(), &self.config.limits);
        let content = spoken.and_then(|mut grammar| {
            templates.allow_skip_words(&mut grammar);
            self.config.content_of(grammar)
        });
        Ok(Self { content: content.map_err(|error| self.placed(error))?, ..self.clone() })
    }

    fn warn_of_unspoken(&self) {
        if let Some(unspoken) = self.templates().map(|it| &it.definition.unspoken).filter(|it| !it.is_empty()) {
            self.config.warn(Warning::UnspokenTemplates(unspoken.clone()));
        }
    }

    /// The same source, with their grammar standing for any templates.
    pub(super) fn in_words(&self, form: Form) -> Result<Self> {
        let content = self.config.in_words(&self.content, form).map_err(|error| self.placed(error))?;
        Ok(Self { content, ..self.clone() })
    }
}

/// A grammar's sentence with the spaces that its templates need, if it has any. `None` if they do not match it, as when
/// it lacks a keyword.
pub(super) fn as_matched(sentence: String, templates: Option<&Filter>) -> Result<Option<String>> {
    let Some(filter) = templates else { return Ok(Some(sentence)) };
    for text in [Templates::respaced(&sentence), sentence] {
        if filter.accepts(&text)? {
            return Ok(Some(text));
        }
    }
    Ok(None)
}
