//! Listing the states of each kind of machine, and saying what came of it.

use super::MachineKind;
use crate::approx::{
    Explicit, Form, Options, OracleFst, StdFst, compile_bracket_fst, compile_fst, compile_oracle_fst, compile_tag_fst,
};
use crate::grammar::Grammar;
use crate::pipeline::source::Content;
use crate::pipeline::strategy::{INSTANTIATED, Plan};
use crate::pipeline::{Guarantee, Note, Stage, Warning, alternatives};
use crate::semiring::CostSemiring;
use crate::{Conflict, Error, Hint, Result, Setting, Size};

/// A machine with all its states listed.
pub(super) struct Listed {
    pub fst: StdFst,
    pub form: Form,
    /// The text of an oracle's table.
    pub stacks: Option<String>,
}

impl MachineKind {
    /// Builds the machine, to learn its size.
    pub(in crate::pipeline) fn size(self, grammar: &Grammar, options: &Options) -> Result<Size> {
        Ok(match self {
            Self::Recognizer | Self::Ctc => compile_fst(grammar, options)?.size,
            Self::Oracle => compile_oracle_fst(&grammar.without_tags(), options)?.size,
            Self::Brackets => compile_bracket_fst(&grammar.without_tags(), options)?.size,
            Self::Tags => compile_tag_fst(grammar, options)?.size,
        })
    }
}

impl Plan {
    pub(super) fn list(&self, kind: MachineKind) -> Result<Listed> {
        let (config, path, options) = (&self.source.config, self.source.path(), &self.options);
        config.begin(Stage::Listing);
        let explicit = match (kind, &self.source.content) {
            (MachineKind::Oracle, _) => return self.list_oracle(),
            (MachineKind::Brackets, _) => {
                let (grammar, plan) = self.for_parsing(Setting::BracketMachine)?;
                let explicit = compile_bracket_fst(&grammar, &plan.options).map_err(|error| {
                    alternatives::for_listed_oracle(error, path, &plan.options, Hint::BracketLazily)
                })?;
                plan.announce(&grammar, Guarantee::of_explicit(&explicit), explicit.size.states == 0.0);
                explicit
            }
            (_, Content::Grammar(file)) => self.list_grammar(&file.grammar, kind)?,
            (_, Content::Templates(_)) => unreachable!("{INSTANTIATED}"),
            (MachineKind::Tags, _) => return Err(Error::setting(Setting::TagMachine, Conflict::NeedsGrammar)),
            (MachineKind::Recognizer | MachineKind::Ctc, Content::Lcf(machine) | Content::Fst(machine, _)) => {
                let explicit = machine
                    .to_fst_for(options.decoder, &options.limits)
                    .map_err(|error| alternatives::for_machine(error, path, &options.limits))?;
                config.note(Note::Machine(Guarantee::of_explicit(&explicit)));
                self.source.warn_of_lost_outputs();
                explicit
            }
        };
        if explicit.form != Form::Minimal {
            config.note(Note::Nondeterministic { has_epsilons: explicit.form == Form::WithEpsilons });
            if explicit.semiring == CostSemiring::Log {
                config.note(Note::SumOfPaths);
            }
        }
        Ok(Listed { fst: explicit.fst, form: explicit.form, stacks: None })
    }

    fn list_grammar(&self, grammar: &Grammar, kind: MachineKind) -> Result<Explicit> {
        let (config, compile) =
            (&self.source.config, if kind == MachineKind::Tags { compile_tag_fst } else { compile_fst });
        let explicit = compile(grammar, &self.options)
            .map_err(|error| alternatives::for_grammar(error, self.source.path(), grammar, &self.options, None))?;
        self.announce(grammar, Guarantee::of_explicit(&explicit), explicit.size.states == 0.0);
        match explicit.corpus_parsed {
            Some(0) => config.warn(Warning::UngrammaticalCorpus),
            Some(parsed) => config.note(Note::GuidedByCorpus(parsed)),
            None => {}
        }
        if let Some(share) = explicit.precision_at_stop {
            config.note(Note::StoppedGrowing { rejected_per_thousand: (1000.0 * share) as u32 });
        }
        if !explicit.moved_tags.is_empty() {
            config.warn(Warning::TagsOutOfOrder(explicit.moved_tags.clone()));
        }
        Ok(explicit)
    }

    fn list_oracle(&self) -> Result<Listed> {
        let (grammar, plan) = self.for_parsing(Setting::OracleMachine)?;
        let OracleFst { fst, size, fidelity, bound, stacks, table } = compile_oracle_fst(&grammar, &plan.options)
            .map_err(|error| {
                alternatives::for_listed_oracle(error, self.source.path(), &plan.options, Hint::ParseWithOracle)
            })?;
        plan.announce(&grammar, Guarantee { fidelity, bound }, size.states == 0.0);
        let pairs = table.iter().enumerate().flat_map(|(state, members)| members.iter().map(move |&it| (state, it)));
        let lines = pairs.map(|(state, stack)| format!("{state}\t{}\n", stacks[stack as usize]));
        Ok(Listed { fst, form: Form::Minimal, stacks: Some(lines.collect()) })
    }
}

impl Guarantee {
    pub(in crate::pipeline) fn of_explicit(explicit: &Explicit) -> Self {
        Self { fidelity: explicit.fidelity, bound: explicit.bound }
    }
}
