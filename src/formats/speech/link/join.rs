//! Making one grammar of files whose references are resolved.

use super::{File, Target, Unresolved};
use crate::formats::source::Message;
use crate::formats::speech::read::Role;
use crate::formats::{GrammarFile, GrammarFormat, ReadOptions};
use crate::grammar::{Grammar, Nonterminal, Origin, Symbol};
use crate::semiring::Real;
use crate::{Hint, Result};

pub(super) fn join(files: Vec<File>, options: &ReadOptions) -> Result<(GrammarFile, Unresolved)> {
    let main = &files[0];
    let starts = starts(main, options)?;
    let mut grammar = Grammar::new(main.document.grammar.name(starts[0]));
    let mut places = Vec::new();

    // Slots first, so that they keep the names by which they are filled.
    for target in
        files.iter().flat_map(|file| file.document.grammar.nonterminals().filter_map(|it| file.targets.get(&it)))
    {
        if let Target::Slot(name) = target {
            grammar.add_nonterminal(name);
        }
    }
    let own: Vec<_> = (0..).zip(&files).map(|(nth, file)| add_names(&mut grammar, &mut places, nth, file)).collect();
    let (mut garbage, mut dictation, mut unresolved) = (None, None, Unresolved::default());
    for (nth, file) in files.iter().enumerate() {
        let source = &file.document.grammar;
        let mut joined = own[nth].clone();
        let mut missing = Vec::new();
        for nonterminal in source.nonterminals() {
            let at = file.document.roles[nonterminal.index()].1;
            let target = match file.targets.get(&nonterminal) {
                None => continue,
                Some(&Target::Rule(other, rule)) => own[other][rule.index()],
                Some(Target::Garbage) => Some(*garbage.get_or_insert_with(|| grammar.add_garbage(&options.garbage))),
                Some(Target::Dictation) => {
                    Some(*dictation.get_or_insert_with(|| grammar.add_dictation(&options.garbage)))
                }
                Some(Target::Slot(name)) => grammar.find_nonterminal(name),
                Some(Target::Missing(cause)) => {
                    let stand_in = grammar.add_fresh(source.name(nonterminal).to_owned(), Origin::Plain);
                    missing.push((at, stand_in, cause));
                    Some(stand_in)
                }
            };
            joined[nonterminal.index()] = target;
            places.resize(grammar.nonterminal_count(), None);
            target.into_iter().for_each(|target| _ = places[target.index()].get_or_insert((nth, at)));
        }
        missing.sort();
        unresolved
            .names
            .extend(missing.into_iter().map(|(at, it, cause)| (it, file.source.diagnostic(at, cause.clone()))));
        unresolved.imports.extend(file.source.diagnostics(file.broken_imports.clone()));
        let words: Vec<_> = source.words().map(|word| grammar.add_word(source.name(word))).collect();
        let nonterminal =
            |it: Nonterminal| joined[it.index()].expect("only VOID has no counterpart, and no rule uses it");
        for rule in source.rules().filter(|rule| source.tag(rule.lhs).is_none() && joined[rule.lhs.index()].is_some()) {
            let rhs = rule.rhs.iter().map(|&symbol| match symbol {
                Symbol::Word(word) => Symbol::from(words[word.index()]),
                Symbol::Nonterminal(child) => nonterminal(child).into(),
            });
            grammar.add_rule(nonterminal(rule.lhs), rhs, *rule.weight);
            grammar.set_tag_spans(source.tag_spans(rule.id));
        }
        grammar.declares_weights |= source.declares_weights;
        grammar.is_partly_read |= source.is_partly_read;
    }
    if starts.len() > 1 {
        let start = grammar.add_fresh("public_rules".to_owned(), Origin::Part);
        grammar.set_start(start);
        starts.iter().for_each(|rule| _ = grammar.add_rule(start, own[0][rule.index()].map(Symbol::from), Real(1.0)));
    }

    let (format, header) = (main.document.format, main.document.header.clone());
    let mut joined = GrammarFile {
        all_features: None,
        grammar,
        features: None,
        pda: None,
        lcfg: None,
        format,
        header,
        places,
        warnings: Vec::new(),
        files: Vec::new(),
        sources: Vec::new(),
    };
    for (nth, File { path, source, mut document, builtin_root, .. }) in files.into_iter().enumerate() {
        document.warnings.sort();
        document.warnings.dedup();
        joined.warnings.extend(source.diagnostics(document.warnings));
        joined.files.extend((nth > 0 && builtin_root.is_none()).then_some(path));
        joined.sources.push(source);
    }
    Ok((joined, unresolved))
}

/// The root, or else the public rules. Any rule will do if the user names the start.
fn starts(main: &File, options: &ReadOptions) -> Result<Vec<Nonterminal>> {
    let document = &main.document;
    let starts: Vec<_> = match &document.root {
        _ if options.start.is_some() => document.rules().take(1).map(|(rule, _)| rule).collect(),
        Some((root, _)) => document.rule(root).into_iter().map(|(rule, _)| rule).collect(),
        None => document.rules().filter(|&(_, public)| public).map(|(rule, _)| rule).collect(),
    };
    if !starts.is_empty() {
        return Ok(starts);
    }
    let no_root = if document.format == GrammarFormat::Jsgf { "" } else { "no root and " };
    let (at, message) = match document.rules().next() {
        Some((rule, _)) => (
            document.roles[rule.index()].1,
            Message::with_hint(format!("the grammar has {no_root}no public rule"), Hint::NameStart),
        ),
        None => (0, "the file has no rules".into()),
    };
    Err(main.source.error(at, message))
}

/// Gives a nonterminal to each that the file defines. Those of other files than the first are qualified. A builtin
/// grammar gives only what its root needs, and trees show nothing of it but the root.
fn add_names(
    grammar: &mut Grammar,
    places: &mut Vec<Option<(usize, usize)>>,
    nth: usize,
    file: &File,
) -> Vec<Option<Nonterminal>> {
    let (source, name_of) =
        (&file.document.grammar, |it: Option<&std::ffi::OsStr>| it.unwrap_or_default().to_string_lossy().into_owned());
    let prefix = match (nth, file.document.format) {
        (0, _) => String::new(),
        (_, GrammarFormat::Jsgf) => {
            file.document.header.name.clone().unwrap_or_else(|| name_of(file.path.file_stem())) + "."
        }
        _ => name_of(file.path.file_name()) + "#",
    };
    let is_needed = file.builtin_root.map(|root| source.reachable_from(root));
    let add = |(nonterminal, (role, at)): (Nonterminal, &(Role, usize))| {
        let name = source.name(nonterminal);
        let added = match (source.tag(nonterminal), role) {
            _ if nonterminal == source.start() => return None,
            _ if is_needed.as_ref().is_some_and(|it| !it[nonterminal.index()]) => return None,
            _ if file.builtin_root == Some(nonterminal) => grammar.add_fresh(format!("builtin:{name}"), Origin::Plain),
            _ if file.builtin_root.is_some() => grammar.add_fresh(format!("builtin:{name}"), Origin::Part),
            (Some(tag), _) => grammar.add_tag(tag),
            (_, Role::Rule { .. }) if nth == 0 => grammar.add_nonterminal(name),
            (_, Role::Rule { .. }) => grammar.add_fresh(format!("{prefix}{name}"), Origin::Plain),
            (_, Role::Part) => grammar.add_fresh(format!("{prefix}{name}"), Origin::Part),
            _ => return None,
        };
        places.resize(grammar.nonterminal_count(), None);
        places[added.index()] = Some((nth, *at));
        Some(added)
    };
    source.nonterminals().zip(&file.document.roles).map(add).collect()
}
