//! The integration tests, in one program so that they share their helpers and link once.

mod reference;
mod support;

mod against_nltk;
mod against_openfst;
mod back_ends;
mod bounds;
mod budgets;
mod cases;
mod command;
mod corpora;
mod decoding;
mod dense;
mod docs;
mod features;
mod field;
mod lexicalized;
mod machine_files;
mod meaning;
mod ngrams;
mod nltk_format;
mod parsing;
mod pipeline;
mod pushdown;
mod python;
mod release;
mod speech;
mod templates;
mod transforms;
