//! A file that was given for another's option is named for what it is.

use super::has_just;
use crate::support::command::Folder;

#[test]
fn each_option_says_what_it_was_given() {
    let folder = Folder::with_grammar("S -> 'go' | X\nX -> 'stay'");
    for format in ["lcf", "att", "fsg", "dot"] {
        folder.run(&format!("compile g.cfg --to {format} -o {format}")).done();
    }
    for (name, text) in [
        ("jsgf", "// Crops\ngrammar crops;\npublic <crop> = beans;\n"),
        ("rules", "S -> NP VP\nNP -> Det N\n"),
        ("sphinx", "# getcwd: /\nFrames 9\n#\nNodes 2 (NODEID WORD)\n"),
        ("xml", "<?xml version='1.0'?>\n<grammar/>"),
        ("ini", "[LightOn]\nturn on the lamp\n"),
        ("ark", "take1\n0 1 5 1.5,2,3_4\n1\n"),
        ("slf", "# heard\nVERSION=1.0\nN=1 L=0\nI=0\n"),
        ("arpa", "\\data\\\nngram 1=1\n"),
        ("words", "<eps> 0\nother 1\n"),
        ("dict", "a AH\nbeans B IY N Z\nleek L IY1 K\n"),
        ("json", "[\n  \"beans\",\n  \"leek\"\n]\n"),
    ] {
        folder.write(name, text);
    }
    folder.write("far", 2_125_656_924i32.to_le_bytes());
    let as_machine = [
        ("att", "fstcompile"),
        ("fsg", "a PocketSphinx FSG"),
        ("dot", "a Graphviz drawing"),
        ("far", "farextract"),
        ("ini", "Rhasspy"),
        ("ark", "a Kaldi lattice or archive, where a grammar or a machine is needed; `lcfst parse GRAMMAR --lattice"),
        ("slf", "an HTK lattice"),
        ("arpa", "arpa2fst"),
        ("words", "a symbol table"),
        ("dict", "a pronunciation dictionary"),
        ("json", "JSON"),
    ];
    for (name, what) in as_machine {
        for command in ["apply", "info", "transform", "parse"] {
            folder.run(&format!("{command} {name}")).says(2, &format!("error: {name}: this is ")).says(2, what);
        }
    }
    for (option, names) in [
        ("--slot X=", "g.cfg rules jsgf xml att lcf far fsg slf arpa words dict json"),
        ("--symbols ", "g.cfg lcf att dict"),
        ("--dictionary ", "g.cfg lcf words"),
        ("--lattice ", "g.cfg lcf att far words sphinx"),
    ] {
        for name in names.split(' ') {
            folder.run(&format!("parse g.cfg {option}{name}")).says(2, &format!("error: {name}: this is "));
        }
    }
}

#[test]
fn a_table_is_no_list() {
    let folder = Folder::with_grammar("S -> X");
    for (name, text, message) in [
        ("x.txt", "beans,3\nwinter barley,1\n", "x.txt:1:6: this is a table with commas"),
        ("x.csv", "beans, 3\nwinter barley, 1\n", "commas"),
        ("x.txt", "room 101,3\nroom 102,1\n", "commas"),
        ("x.txt", "beans,barley,leeks\n", "commas"),
        ("x.txt", "Crops\n\nbeans;north\nbarley;east\n", "x.txt:3:6: this is a table with semicolons"),
        ("x.txt", "beans\tnorth\t5\nbarley\teast\t10\n", "tabs"),
        ("x.txt", "beans|5\nbarley|10\n", "bars"),
        ("x.csv", "bed 1,3\nleeks\nbarley\n", "commas"),
        ("x.yaml", "crops:\n  - beans\n  - barley\n", "x.yaml:2:3: this is an item of a YAML list"),
    ] {
        folder.write(name, text);
        folder.run(&format!("info g.cfg --slot X={name}")).says(2, message);
    }
    for (text, warning) in [("July 4, 1776\nReno, Nevada", "if this is a table"), ("\"beans\"\nleeks", "or quotes")] {
        folder.write("x.txt", text);
        folder.feed("filter g.cfg --slot X=x.txt", text).says(0, warning);
    }
}

#[test]
fn a_list_that_only_resembles_another_file_is_read() {
    let folder = Folder::with_grammar("S -> X");
    for (text, phrase) in [("beans\t\t3\nwinter barley\t1\nleeks\t\t2", "leeks"), ("/1/ a,b\nc,d", "c,d")] {
        folder.write("x.txt", text);
        has_just(&folder, "g.cfg --slot X=x.txt", &[phrase], &[""]);
    }
    for text in [
        "root beer\nginger ale",
        "import duty\ngrammar school",
        "1,000 miles\n2,5 kilo",
        "1 2 3\n4",
        "[Unknown]\nthe office",
        "north -> south",
        "Paris -> London\nthe \"Eurostar\"",
        "root beer\nginger ale;",
        "V=IR\nF=ma",
        "well, no\nyes\nmaybe",
        "vitamin A B\nflight AA",
        "$5 off\n#1 fan",
    ] {
        folder.write("x.csv", "beans");
        folder.write("x.txt", text);
        has_just(
            &folder,
            "g.cfg --strict --slot X=x.txt --slot X=x.csv",
            &Vec::from_iter(text.lines().chain(["beans"])),
            &[""],
        );
    }
}
