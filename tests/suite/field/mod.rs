//! Grammars, lists, tables and FSTs as people and other tools really write them.

mod advice;
mod builtins;
mod dialects;
mod encodings;
mod fsts;
mod lattices;
mod loose_syntax;
mod nltk_output;
mod scripts;
mod wrong_files;

use crate::support::command::Folder;

/// Checks that the grammar in this text is read with this warning, which `--strict` makes an error, and that it has just
/// the first of these sentences. Returns the folder, where the grammar is `g`.
#[track_caller]
fn reads_with_warning(text: &str, warning: &str, sentences: &[&str], others: &[&str]) -> Folder {
    let folder = Folder::new();
    folder.write("g", text);
    folder.run("compile g -o g.lcf").says(0, "warning: g:").says(0, warning);
    folder.run("compile g -o g.lcf --strict").says(2, warning);
    has_just(&folder, "g", sentences, others);
    folder
}

/// The same for a warning that stays one under `--strict`.
#[track_caller]
fn reads_with_doubt(text: &str, warning: &str, sentences: &[&str], others: &[&str]) -> Folder {
    let folder = Folder::new();
    folder.write("g", text);
    folder.run("compile g -o g.lcf --strict").says(0, "warning: g:").says(0, warning);
    has_just(&folder, "g", sentences, others);
    folder
}

#[track_caller]
fn has_just(folder: &Folder, args: &str, sentences: &[&str], others: &[&str]) {
    let all = [sentences, others].concat();
    let accepted = all.iter().zip(folder.verdicts(args, &all)).filter(|(_, is_accepted)| *is_accepted);
    assert_eq!(Vec::from_iter(accepted.map(|(sentence, _)| *sentence)), sentences, "{args}");
}
