//! Imports, and references to other files.

use std::net::TcpListener;

use super::{abnf, xml};
use crate::support::command::Folder;

fn jsgf(name: &str, statements: &str) -> String {
    format!("#JSGF V1.0;\ngrammar {name};\n{statements}")
}

#[test]
fn imports_are_found_by_package_by_name_and_in_included_folders() {
    let folder = Folder::new();
    let imports = "import <org.shop.sizes.*>; import <org.colours.colour>; import <items.item>;";
    let rule = "public <s> = <size> <colours.colour> <item> <org.shop.polite.please>;";
    folder.write("org/shop/main.gram", jsgf("org.shop.main", &format!("{imports} {rule}")));
    folder.write("org/shop/sizes.gram", jsgf("org.shop.sizes", "public <size> = <word>; <word> = big;"));
    folder
        .write("org/shop/org.shop.polite.jsgf", jsgf("org.shop.polite", "public <please> = <word>; <word> = please;"));
    folder.write("org/colours.gram", jsgf("org.colours", "public <colour> = red; public <other> = no;"));
    folder.write("lib/items.gram", jsgf("items", "public <item> = hat {hat};"));
    folder
        .run("info org/shop/main.gram")
        .says(2, "main.gram:3:64: no items.gram was found beside the grammar; --include");
    let args = "org/shop/main.gram --include lib --strict";
    assert_eq!(
        folder.verdicts(args, ["big red hat please", "please red hat big", "no", "hat"]),
        [true, false, false, false]
    );
    assert_eq!(folder.tags(&format!("{args} --start item"), "hat"), ["hat"]);
    folder.run(&format!("compile {args} -o lib/items.gram --to fst")).says(2, "would lose a file");
}

#[test]
fn names_resolve_as_jsgf_says() {
    let folder = Folder::new();
    folder.write("a.gram", jsgf("a", "public <x> = from_a; <hidden> = no; public <more> = more;"));
    folder.write("b.gram", jsgf("b", "import <g.*>; public <x> = from_b [<s>];"));
    for (statements, outcome) in [
        ("import <a.*>; public <s> = <x>; <x> = own;", Ok("own")),
        ("import <a.*>; import <a.x>; public <s> = <x>;", Ok("from_a")),
        ("import <a.*>; import <b.*>; public <s> = <a.x> <b.x>;", Ok("from_a from_b from_a from_b")),
        ("import <a.*>; import <b.*>; public <s> = <x>;", Err("<x> is ambiguous; write <a.x> or <b.x>")),
        ("import <a.*>; public <s> = <hidden>;", Err("<hidden> is not public in a.gram")),
        ("import <a.hidden>; public <s> = <hidden>;", Err("<hidden> is not public in a.gram")),
        ("import <a.x>; public <s> = <more>;", Err("add `import <a.more>;`")),
        ("import <a.mor>; public <s> = <mor>;", Err("in a.gram, <mor> is not defined; the nearest name is <more>")),
    ] {
        folder.write("g.gram", jsgf("g", statements));
        match outcome {
            Ok(sentence) => assert_eq!(folder.verdicts("g.gram", [sentence]), [true], "{statements}"),
            Err(message) => _ = folder.run("info g.gram").says(2, message),
        }
    }
}

#[test]
fn an_error_in_another_file_names_that_file() {
    let folder = Folder::with_jsgf("import <a.*>; public <s> = <x>;");
    folder.write("a.gram", jsgf("a", "public <x> = (;"));
    folder.run("info g.jsgf").says(2, "error: a.gram:3:14:");
    folder.write("a.gram", jsgf("a", "public <x> = <VOID>;"));
    folder.run("info g.jsgf").says(2, "error: a.gram:3:8: the grammar has no sentence: s needs a.x");
    folder.write("a.gram", jsgf("a", &" ".repeat(2000)));
    folder.run("info g.jsgf --max-file-size 1K").says(3, "error: a.gram: more than 1,024 bytes");
}

#[test]
fn srgs_files_refer_to_one_another_in_both_forms() {
    let folder = Folder::new();
    let file = format!("file://{}", folder.path("sub/my list.grxml").display()).replace(' ', "%20");
    folder.write("g.gram", abnf(&format!("root $s; public $s = go $<sub/my%20list.grxml#x> | stop $<{file}#x>;")));
    let rule = "<rule id='x' scope='public'>on <item repeat='0-1'><ruleref uri='../g.gram'/></item></rule>";
    folder.write("sub/my list.grxml", xml(rule));
    assert_eq!(folder.verdicts("g.gram --strict", ["go on stop on go on", "go on on"]), [true, false]);
}

#[test]
fn a_url_is_never_opened_and_a_local_copy_stands_in() {
    let server = TcpListener::bind("127.0.0.1:0").unwrap();
    server.set_nonblocking(true).unwrap();
    let (folder, site) = (Folder::new(), format!("http://{}", server.local_addr().unwrap()));
    folder.write("copies/city.gram", abnf("root $c; $c = paris;"));
    for text in
        [format!("public $s = $<{site}/a/city.gram?v=2>;"), format!("base <{site}/a/>; public $s = $<city.gram>;")]
    {
        folder.write("g.gram", abnf(&text));
        folder
            .run("info g.gram")
            .says(2, "so it is not opened; save it as city.gram in a folder, and name that with --include");
        assert_eq!(folder.verdicts("g.gram --include copies", ["paris"]), [true]);
    }
    folder.write("secret.txt", "secret");
    for source in [format!("{site}/e.xml"), "secret.txt".to_owned()] {
        let doctype = format!("<!DOCTYPE grammar SYSTEM '{site}/g.dtd' [<!ENTITY e SYSTEM '{source}'>]><grammar");
        folder.write("g.grxml", xml("<rule id='s' scope='public'>&e;</rule>").replace("<grammar", &doctype));
        folder
            .run("generate g.grxml")
            .says(2, "g.grxml:3:29: the entity &e; has no text in this file, and an external one");
    }
    assert!(server.accept().is_err());
}
