//! OpenFst's tools as judges.

use std::collections::HashMap;

use lcfst::approx::StdFst;

use super::outside::tool;

/// What `fstinfo` says of a file whose stored properties it has verified.
pub fn info(fst: &[u8]) -> Option<HashMap<String, String>> {
    let text = String::from_utf8(tool("fstinfo", &["--fst_verify_properties"], fst)?).unwrap();
    let fields = text.lines().filter_map(|line| line.split_once("  "));
    let info: HashMap<_, _> = fields.map(|(key, value)| (key.to_owned(), value.trim().to_owned())).collect();
    assert_eq!([&info["fst type"], &info["arc type"], &info["error"]], ["vector", "standard", "n"]);
    Some(info)
}

/// The bytes of an FST, verified. Tests write no `.fst` by another way but the command.
pub fn written(fst: &StdFst) -> Vec<u8> {
    let mut bytes = Vec::new();
    lcfst::formats::openfst::write(fst, &mut bytes).unwrap();
    info(&bytes);
    bytes
}

/// Passes an FST through tools in turn. Each is its name and arguments, with spaces between.
pub fn pipe(fst: &[u8], tools: &[&str]) -> Option<Vec<u8>> {
    tools.iter().try_fold(fst.to_vec(), |fst, line| {
        let words: Vec<&str> = line.split(' ').collect();
        tool(words[0], &words[1..], &fst)
    })
}

/// The states and arcs of an FST.
pub fn size(fst: &[u8]) -> Option<[usize; 2]> {
    info(fst).map(|info| ["# of states", "# of arcs"].map(|key| info[key].parse().unwrap()))
}
