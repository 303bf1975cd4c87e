//! Readers and writers. The transcripts of the command show more of what is written.

use std::path::{Path, PathBuf};

use lcfst::approx::{Machine, Options, StdFst, compile_fst, compile_tag_fst};
use lcfst::formats::kaldi::WordIds;
use lcfst::formats::{
    self, DEFAULT_GARBAGE, Dictionary, Encoding, GrammarFile, GrammarFormat, Header, Instantiation, LineBlocks,
    ReadOptions, TreeView, Weights, att, components, dot, fcfg, fsg, lcf, nltk, openfst, parse_grammar,
};
use lcfst::parse::{Algorithm, Parser};
use lcfst::rustfst::fst_traits::Fst;

use super::{AGREE, CALL, DRINKS, LAMP, OWLS, PAIRS, cfg, limits, rules, speech, text, weight};
use crate::support::command::Folder;

const FORMATS: [(GrammarFormat, &str); 7] = [
    (GrammarFormat::Nltk, "g.cfg"),
    (GrammarFormat::Jsgf, "g.jsgf"),
    (GrammarFormat::SrgsAbnf, "g.abnf"),
    (GrammarFormat::SrgsXml, "g.grxml"),
    (GrammarFormat::NltkFeatures, "g.fcfg"),
    (GrammarFormat::Pda, "g.pda"),
    (GrammarFormat::Lcfg, "g.lcfg"),
];

fn read(text: impl AsRef<[u8]>, name: &str, change: impl FnOnce(&mut ReadOptions)) -> GrammarFile {
    let mut options = ReadOptions::default();
    change(&mut options);
    parse_grammar(text.as_ref(), name, &options).unwrap()
}

fn fst(grammar: &str) -> StdFst {
    compile_fst(&cfg(grammar), &Options::default()).unwrap().fst
}

#[test]
fn every_format_reads_what_it_writes() {
    for (format, name) in FORMATS {
        let written = text(|out| format.write(&cfg(DRINKS), &Header::default(), &limits(), out));
        assert_eq!(GrammarFormat::of_extension(Path::new(name)), Some(format));
        assert_eq!(GrammarFormat::detect(written.as_bytes(), Path::new(name)), format);
        let file = read(written, name, |_| {});
        assert_eq!(file.format, format);
        assert!(weight(&file.grammar, "tea and coffee") > 0.0 && file.check_not_empty().is_ok(), "{name}");
        let parts = [file.features.is_some(), file.pda.is_some(), file.lcfg.is_some()];
        assert_eq!(parts, ["g.fcfg", "g.pda", "g.lcfg"].map(|it| it == name));
    }
    assert_eq!(FORMATS.map(|(format, _)| format.is_speech()), [false, true, true, true, false, false, false]);
}

#[test]
fn a_speech_grammar_has_a_header() {
    let Header { name, language, dtmf, tag_format, tags, .. } = read(CALL, "call.gram", |_| {}).header;
    assert_eq!(
        (name.as_deref(), language.as_deref(), dtmf, tag_format.as_deref()),
        (None, Some("en-GB"), false, Some("semantics/1.0"))
    );
    assert_eq!(tags, ["var who"]);
    assert_eq!(read(LAMP, "g", |_| {}).header.name.unwrap(), "lamp");
}

#[test]
fn options_change_how_a_grammar_is_read() {
    let weighted = |weights| weight(&read("S -> 'a' [3] | 'b' [1]", "g", |it| it.weights = weights).grammar, "a");
    assert_eq!(
        [Weights::Given, Weights::Normalized, Weights::Uniform, Weights::None].map(weighted),
        [3.0, 0.75, 0.5, 1.0]
    );
    assert_eq!(weight(&read(DRINKS, "g", |it| it.start = Some("Drink".into())).grammar, "tea and tea"), 0.0);
    assert!(read(DRINKS, "g", |it| it.ignore_case = true).grammar.ignores_case());
    assert!(read(PAIRS, "g", |it| it.format = Some(GrammarFormat::Pda)).pda.is_some());
    assert!(read(CALL, "g", |it| it.garbage = "<unk>".into()).grammar.find_word("<unk>").is_some());
    let cyrillic = read(b"S -> '\xE4\xE0'", "g", |it| it.encoding = "windows-1251".parse().ok());
    assert_eq!(rules(&cyrillic.grammar), ["S -> 'да'"]);

    let default = ReadOptions::default();
    assert_eq!((default.weights, default.instantiation), (Weights::Given, Instantiation::Exact));
    assert_eq!((Weights::default(), Instantiation::default()), (Weights::Given, Instantiation::Exact));
    assert_eq!((&*default.garbage, DEFAULT_GARBAGE, default.limits), ("<GARBAGE>", "<GARBAGE>", limits()));
}

#[test]
fn options_choose_the_grammar_that_stands_for_features() {
    let is_lax = |file: &GrammarFile| weight(&file.grammar, "it hum") > 0.0;
    let ways = [Instantiation::Exact, Instantiation::Superset, Instantiation::Partial, Instantiation::Backbone];
    assert_eq!(
        ways.map(|way| is_lax(&read(AGREE, "g.fcfg", |it| it.instantiation = way))),
        [false, false, false, true]
    );
    assert!(is_lax(&read(AGREE, "g.fcfg", |it| it.keep_features = vec!["SAYS".into()])));
    let dropped = read(AGREE, "g.fcfg", |it| it.drop_features = vec!["NUM".into()]);
    assert!(is_lax(&dropped));
    assert_eq!(dropped.all_features.unwrap().features(), ["SAYS", "NUM"]);

    let mut file = read(AGREE, "g.fcfg", |it| it.instantiation = Instantiation::Backbone);
    assert_eq!((file.instantiate(&ReadOptions::default()).unwrap(), is_lax(&file)), (true, false));
}

#[test]
fn a_grammar_draws_on_other_files() {
    let folder = Folder::with_jsgf("import <polite.thanks>;\npublic <s> = <thanks> <name>;\n<name> = ann;");
    folder.write("lib/polite.jsgf", "#JSGF V1.0;\ngrammar polite;\npublic <thanks> = thank you;");
    folder.write("names.txt", "bo\t3\ncy dee\n");
    let mut options = ReadOptions::default();
    options.include.push(folder.path("lib"));
    options.slots.push(("name".into(), folder.path("names.txt")));
    let file = formats::read_grammar(folder.path("g.jsgf"), &options).unwrap();
    assert_eq!(["thank you bo", "thank you ann"].map(|it| weight(&file.grammar, it)), [0.75, 0.0]);
    assert_eq!(
        file.files.iter().map(|it| it.file_name().unwrap().to_str().unwrap()).collect::<Vec<_>>(),
        ["polite.jsgf", "names.txt"]
    );
    assert_eq!(formats::read_file(&folder.path("names.txt"), &limits()).unwrap(), b"bo\t3\ncy dee\n");
    assert_eq!(options.read_text(&folder.path("names.txt")).unwrap(), b"bo\t3\ncy dee\n");
}

#[test]
fn each_formalism_has_its_reader_and_writer() {
    let file = nltk::read(b"S -> 'a' [0.5] | Lost [0.5]", "g.pcfg").unwrap();
    assert_eq!(file.warnings.iter().map(|it| (&*it.file, it.line, it.column)).collect::<Vec<_>>(), [("g.pcfg", 1, 18)]);
    assert_eq!(text(|out| nltk::write(&file.grammar, out)), "%start S\nS -> 'a' [0.5]\nS -> Lost [0.5]\n");
    assert_eq!(
        text(|out| fcfg::write(&fcfg::parse("S[N=?n] -> A[N=?n, +B]\nA -> 'a'")?, out)),
        "%start S\nS[N=?a] -> A[N=?a,+B]\nA -> 'a'\n"
    );
    assert_eq!(
        text(|out| formats::lcfg::write(&formats::lcfg::parse(OWLS)?, out)),
        "%start S\n(S N (V 'hoot'))\n(N 'owls')\n(N (A 'old') N*)\n"
    );
    let (pda, warnings) = formats::pda::read(PAIRS.as_bytes(), "pairs.pda").unwrap();
    assert_eq!(warnings, []);
    assert_eq!(
        text(|out| formats::pda::write(&pda, out)),
        "%initial up\n%final down\nup 'a' -> up X [0.5]\nup -> down [0.5]\ndown X 'b' -> down [1]\n"
    );
    assert!(text(|out| formats::pda::draw(&pda, out)).starts_with("digraph"));
}

#[test]
fn an_fst_is_written_as_text() {
    let fst = fst("S -> 'a' 'b'");
    assert_eq!(text(|out| att::write(&fst, out)), "0\t1\ta\ta\n1\t2\tb\tb\n2\n");
    assert_eq!(text(|out| att::write_symbols(fst.input_symbols().unwrap(), out)), "<eps>\t0\na\t1\nb\t2\n");
    assert!(text(|out| fsg::write(&fst, out)).starts_with("FSG_BEGIN"));
    assert!(text(|out| dot::write(&fst, out)).starts_with("digraph"));
    let tagged = compile_tag_fst(&speech(&LAMP.replace("up", "up 1")), &Options::default()).unwrap().fst;
    assert_eq!(
        text(|out| att::write_tag_symbols(tagged.output_symbols().unwrap(), out)),
        "<eps>\t0\nup%201\t1\ndown\t2\n<empty>\t3\n"
    );
}

#[test]
fn machines_come_back_from_their_files() {
    let (mut implicit, mut explicit) = (Vec::new(), Vec::new());
    lcf::write(&Machine::compile(&cfg(DRINKS), &Options::default()).unwrap(), &mut implicit).unwrap();
    openfst::write(&fst(DRINKS), &mut explicit).unwrap();
    assert_eq!([&implicit, &explicit].map(|it| (lcf::is_lcf(it), openfst::is_fst(it))), [(true, false), (false, true)]);
    assert!((1..=lcf::VERSION).contains(&u32::from_le_bytes(implicit[8..12].try_into().unwrap())));
    assert!(lcf::read(&implicit).unwrap().matcher(&limits()).check("tea and tea").unwrap().is_accepted());
    assert_eq!(text(|out| att::write(&openfst::read(&explicit)?, out)), text(|out| att::write(&fst(DRINKS), out)));
}

#[test]
fn a_models_ids_and_dictionary_cover_the_words() {
    let ids = WordIds::read(include_bytes!("inputs/words.txt"), "words.txt").unwrap();
    let dictionary = Dictionary::read(b"tea T IY\ncaf\xE9 K AE F EY\n", "words.dict").unwrap();
    assert!(ids.check(["tea", "and"]).is_ok() && dictionary.check(["tea"]).is_ok());
    assert_eq!(dictionary.warning.map(|it| it.line), Some(2));
    let numbered = ids.relabel(&fst("S -> 'tea'")).unwrap();
    assert_eq!(text(|out| att::write(&numbered, out)), "0\t1\t8\t8\n1\n");
    assert_eq!(text(|out| att::write(&ids.label(&numbered)?, out)), "0\t1\ttea\t8\n1\n");
}

#[test]
fn components_are_files_in_a_folder() {
    let parts = Machine::compile(&cfg(DRINKS), &Options::default()).unwrap().components(&limits()).unwrap();
    let (folder, files) = (Folder::new(), components::files(&parts, None).unwrap());
    assert_eq!(components::written_to(&folder.path("")), [] as [PathBuf; 0]);
    files.iter().for_each(|(name, bytes)| folder.write(name, bytes));
    assert_eq!(folder.files(), ["components.txt", "part0.fst", "part1.fst", "words.txt"]);
    assert_eq!(components::written_to(&folder.path("")).len(), files.len());
}

#[test]
fn text_is_decoded_and_split() {
    let encoding: Encoding = "cp1251".parse().unwrap();
    assert_eq!(encoding.to_string(), "windows-1251");
    assert_eq!(encoding.to_utf8(b"\xE4\xE0").unwrap(), "\u{FEFF}да".as_bytes());
    assert_eq!(formats::text::decode_line(b"caf\xE9"), "café");
    assert_eq!(formats::text::words(" tea\tand  tea ").collect::<Vec<_>>(), ["tea", "and", "tea"]);

    let whole = |mut blocks: LineBlocks<&[u8]>| {
        let (mut all, mut block) = (Vec::new(), Vec::new());
        while blocks.read(&mut block).unwrap() {
            all.extend(&block);
        }
        String::from_utf8(all).unwrap()
    };
    assert_eq!(whole(LineBlocks::new(&b"\xEF\xBB\xBFa\nb"[..], &limits()).unwrap()), "a\nb");
    assert_eq!(whole(LineBlocks::with_encoding(&b"\xE4\xE0\n"[..], Some(encoding), &limits()).unwrap()), "да\n");
}

#[test]
fn a_tree_is_shown_in_four_ways() {
    let grammar = cfg(DRINKS).ignoring_case();
    let best = Parser::new(&grammar, Algorithm::Earley, &limits()).unwrap().best("TEA").unwrap().unwrap();
    let view = TreeView::new(&best.tree, &grammar, ["TEA"]);
    assert_eq!(
        [view.bracketed(), view.json(), view.outline()],
        ["(Order (Drink TEA))", "[\"Order\",[\"Drink\",\"TEA\"]]", "Order\n└─ Drink\n   └─ TEA\n"]
    );
    assert!(view.dot().starts_with("digraph"));
    assert_eq!(view.with_labels(["O", "D"]).bracketed(), "(O (D TEA))");
}
