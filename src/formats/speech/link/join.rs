//! Making one grammar of files whose references are resolved.

use super::{File, Target};
use crate::formats::source::Message;
use crate::formats::speech::read::Role;
use crate::formats::{GrammarFile, GrammarFormat, ReadOptions};
use crate::grammar::{Grammar, Nonterminal, Origin, Symbol};
use crate::semiring::Real;
use crate::{Hint, Result};

pub(super) fn join(files: Vec<File>, options: &ReadOptions) -> Result<GrammarFile> {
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
    let mut garbage = None;
    for (nth, file) in files.iter().enumerate() {
        let source = &file.document.grammar;
        let mut joined = own[nth].clone();
        for nonterminal in source.nonterminals() {
            let target = match file.targets.get(&nonterminal) {
                None => continue,
                Some(&Target::Rule(other, rule)) => own[other][rule.index()],
                Some(Target::Garbage) => Some(*garbage.get_or_insert_with(|| grammar.add_garbage(&options.garbage))),
                Some(Target::Slot(name)) => grammar.find_nonterminal(name),
            };
            joined[nonterminal.index()] = target;
            places.resize(grammar.nonterminal_count(), None);
            let place = (nth, file.document.roles[nonterminal.index()].1);
            target.into_iter().for_each(|target| _ = places[target.index()].get_or_insert(place));
        }
        let words: Vec<_> = source.words().map(|word| grammar.add_word(source.name(word))).collect();
        let nonterminal =
            |it: Nonterminal| joined[it.index()].expect("only VOID has no counterpart, and no rule uses it");
        for rule in source.rules().filter(|rule| source.tag(rule.lhs).is_none()) {
            let rhs = rule.rhs.iter().map(|&symbol| match symbol {
                Symbol::Word(word) => Symbol::from(words[word.index()]),
                Symbol::Nonterminal(child) => nonterminal(child).into(),
            });
            grammar.add_rule(nonterminal(rule.lhs), rhs, *rule.weight);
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
    for (nth, File { path, source, mut document, .. }) in files.into_iter().enumerate() {
        document.warnings.sort();
        document.warnings.dedup();
        joined.warnings.extend(source.diagnostics(document.warnings));
        joined.files.extend((nth > 0).then_some(path));
        joined.sources.push(source);
    }
    Ok(joined)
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

/// Gives a nonterminal to each that the file defines. Those of other files than the first are qualified.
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
    let add = |(nonterminal, (role, at)): (Nonterminal, &(Role, usize))| {
        let name = source.name(nonterminal);
        let added = match (source.tag(nonterminal), role) {
            _ if nonterminal == source.start() => return None,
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
