//! The steps that work on feature rules, and give feature rules.

use std::borrow::Cow;

use super::form::text_of;
use super::{Step, StepSize, Transform};
use crate::feature::FeatureGrammar;
use crate::formats::fcfg;
use crate::pipeline::{Config, Event, Stage};
use crate::{Error, Result};

pub(super) fn run(transform: &Transform, grammar: &FeatureGrammar, config: &Config) -> Result<String> {
    if let Some(step) = transform.steps.iter().find(|step| !matches!(step, Step::Lc1 | Step::Lc2)) {
        let why = format!("only lc1 and lc2 keep features; {step} instantiates them, so write a .cfg");
        return Err(Error::Unsupported(why));
    }
    let measure = |step, grammar: &FeatureGrammar| {
        if transform.measures {
            config.emit(Event::Measured(StepSize::of_grammar(step, grammar.backbone())));
        }
    };
    let mut grammar = Cow::Borrowed(grammar);
    measure(None, &grammar);
    for &step in &transform.steps {
        config.begin(Stage::Transforming);
        let apply = if step == Step::Lc1 { FeatureGrammar::lc1 } else { FeatureGrammar::lc2 };
        grammar = Cow::Owned(apply(&grammar, transform.remedy.unwrap_or_default(), &config.limits)?);
        measure(Some(step), &grammar);
    }
    grammar.backbone().check_not_empty()?;
    text_of(|text| fcfg::write(&grammar, text))
}
