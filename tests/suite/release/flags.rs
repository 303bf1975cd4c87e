//! Every command, flag and value that the release's help lists is still taken.

use super::command::{INPUTS, copy_of, run};

// In these tables `a|b` stands for a line with each. A line names its own input after a colon, or has `drinks.cfg`.

const EVERYWHERE: &str = "
    -q|--quiet|-h|--help
    --from nltk|cfg|pcfg
    --from fcfg: agree.fcfg
    --from jsgf: lamp.jsgf
    --from abnf|srgs-abnf: call.gram
    --from grxml|srgs-xml|xml: answer.grxml
    --from pda: pairs.pda
    --from lcfg: owls.lcfg
    --encoding shift_jis
    -i|--ignore-case|--strict|--normalize
    --start Drink
    -I|--include .
    --slot name=names.txt: call.gram
    --weights given|uniform|none
    --keep-features|--drop-features NUM,SAYS: agree.fcfg
    --garbage <unk>: call.gram
    --dictionary words.dict
    --max-states|--max-arcs|--superset-states|--max-rules|--max-rule-length|--max-categories|--max-repeat 500000
    --max-sentence-words|--max-chart-words|--max-edges|--max-digits 500K
    --cache|--max-file-size|--max-line-size 20M
    --cache 1G";

/// For all but `transform`.
const MACHINES: &str = "
    --depth 2|auto --superset-states 50: sums.pcfg
    --repeats 2: sums.pcfg
    --superset: sums.pcfg
    --superset --keep 2: sums.pcfg
    --depth 2 --transform lc2|lc4: sums.pcfg
    --depth 2 --binarize left|right|mixed|auto: sums.pcfg
    --depth 3 --transform lc2 --binarize none: sums.pcfg
    --semiring tropical|log
    --symbols words.txt
    --from lcf: drinks.lcf
    --from fst: drinks.fst";

const LINES: &str = "
    -j|--threads 0|2
    -";

const COMPILE: &str = "
    --to lcf|fst|att|fsg|dot
    --machine recognizer|oracle|brackets
    --machine tags --write-tag-symbols tags.txt: lamp.jsgf
    --machine oracle --table table.txt
    --superset --corpus sums.txt: sums.pcfg
    --write-symbols symbols.txt";

const PARSE: &str = "
    --best|--count|--sum|--json|--no-prefilter|--stats
    --all 2
    --draw text|dot
    --algorithm earley|cky|agenda|oracle|lang|butoi|butoi-top-down|lcfg-cky|lcfg-earley
    --lattice drinks.fst
    --features: agree.fcfg";

const GENERATE: &str = "
    -n|--count|--seed|--min-words|--max-words 3
    --max-tries 50";

const TRANSFORM: &str = r#"
    --steps remove-left-recursion|shrink|merge-equal|trim|remove-nullary|remove-unary|remove-unary-cycles
    --steps separate-terminals|cnf|gnf|binarize-left|binarize-right|binarize-mixed|lc1|lc2|selective-lc2
    --steps binarize-mixed,lc3|binarize-mixed,lc4|paull|lf|nlrg|lc|lclr|glct|slct|right-corner|speculate
    --steps mohri-nederhof|star|reverse|reversal|lexicalize
    --steps normalize: sums.pcfg
    --steps fold|unfold --rule "Order -> Order 'and' [Drink]"
    --steps dimension --dimension 2
    --steps union|concatenate|concatenation --with lamp.jsgf
    --steps homomorphism --map tea=cocoa
    --steps pda-top-down|pda-bottom-up|pda-simple|pda-binarize|pda-remove-nullary|pda-remove-unary: pairs.pda
    --steps pda-normal-form|pda-trim: pairs.pda
    -o|--output out.cfg
    --to nltk|fcfg|jsgf|abnf|grxml|pda|lcfg
    --to dot: pairs.pda
    --to abnf --language fr
    --steps lc2 --stats|--raw-weights: sums.pcfg
    --steps lc2 --remedy compatibility|generalization --to fcfg: agree.fcfg
    --steps glct --corner Drink --no-filters
    --steps paull --ordering best|lexicographic|worst
    --steps lexicalize --corners left|right
    --steps lexicalize --anchor cheapest|nearest"#;

/// Each way to choose among the alternatives of a line.
fn spellings(line: &str) -> Vec<String> {
    line.split_whitespace().fold(vec![String::new()], |starts, word| {
        starts.iter().flat_map(|start| word.split('|').map(move |choice| format!("{start} {choice}"))).collect()
    })
}

/// Every line of the tables must succeed, except that those with one of `refused` must be bad usage.
fn takes(command: &str, tables: &[&str], refused: &[&str]) {
    let folder = copy_of(INPUTS);
    folder.run("compile drinks.cfg --machine oracle -o drinks.lcf").done();
    folder.run("compile drinks.cfg -o drinks.fst").done();
    let mut changes = Vec::new();
    for line in tables.iter().flat_map(|table| table.trim().lines()) {
        let (flags, input) = line.split_once(": ").unwrap_or((line, "drinks.cfg"));
        for flags in spellings(flags) {
            // With no input, `filter` passes no line.
            let success = i32::from(command == "filter" && !flags.contains(" -h") && !flags.contains("--help"));
            let expected = if refused.iter().any(|it| flags.contains(it)) { 2 } else { success };
            let line = format!("{command} {input}{flags}");
            let (status, _) = run(&folder, &line);
            changes.extend((status != Some(expected)).then(|| format!("{line}: {status:?}, not {expected}")));
        }
    }
    assert!(changes.is_empty(), "{changes:#?}");
}

#[test]
fn compile_takes_its_flags() {
    takes("compile -o out.fst", &[EVERYWHERE, MACHINES, COMPILE], &[]);
    takes("compile", &["--output parts --components"], &[]);
}

#[test]
fn apply_takes_its_flags() {
    takes("apply", &[EVERYWHERE, MACHINES, LINES, "--json|--brackets", "--tags: lamp.jsgf"], &[]);
}

#[test]
fn filter_takes_its_flags() {
    takes("filter", &[EVERYWHERE, MACHINES, LINES, "-v|--invert-match|-c|--count|--exact", "--exact --stats"], &[]);
}

#[test]
fn parse_takes_its_flags() {
    // Trees need a binarized grammar, and an FST has none.
    takes("parse", &[EVERYWHERE, MACHINES, LINES, PARSE], &["--binarize none", "--from fst"]);
}

#[test]
fn info_takes_its_flags() {
    takes("info", &[EVERYWHERE, MACHINES, "--json|--all", "--corpus drinks.txt"], &[]);
}

#[test]
fn generate_takes_its_flags() {
    takes("generate", &[EVERYWHERE, MACHINES, GENERATE], &[]);
}

#[test]
fn transform_takes_its_flags() {
    takes("transform", &[EVERYWHERE, TRANSFORM], &[]);
}

#[test]
fn help_completions_and_manual_pages_are_printed() {
    let folder = copy_of(INPUTS);
    for line in [
        "-h|--help|-V|--version|help|man",
        "help|man compile|apply|filter|parse|transform|info|generate|completions|man",
        "completions bash|elvish|fish|powershell|zsh",
        "-q|--quiet man",
        "completions bash -q|--quiet|-h|--help",
        "man -q|--quiet|-h|--help",
    ] {
        for line in spellings(line) {
            let (status, output) = run(&folder, &line);
            assert!(status == Some(0) && output.contains("lcfst"), "{line}");
        }
    }
}
