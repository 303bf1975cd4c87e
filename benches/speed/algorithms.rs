//! Each parser beside Earley's, how its time grows with the sentence, and the sizes of lexicalized grammars.

use std::fs;
use std::path::Path;

use lcfst::Limits;
use lcfst::lcfg::{Corners, Lcfg, Lexicalization};

use crate::corpus::{copy_grammar, distinct_sentences, test_sentences};
use crate::timing::{LCFST, Result, race, write_lines};

const NAMES: [&str; 7] = ["earley", "cky", "lang", "butoi", "butoi-top-down", "lcfg-earley", "lcfg-cky"];

/// The sentences of each length. They are many, so that preparing the grammar matters little.
const SAMPLE: usize = 2000;

pub fn run(corpora: &Path) -> Result<()> {
    println!("{:44}{}", "", NAMES.map(|name| format!("{name:>15}")).concat());
    for name in ["atis", "commandtalk"] {
        let grammar = copy_grammar(corpora, name)?;
        let seconds = time(test_sentences(corpora, name, 0)?)?;
        show(&format!("{name}, test sentences, seconds"), seconds);
        show("    times Earley's", seconds.map(|it| it / seconds[0]));
        let sentences = distinct_sentences(&grammar, 100 * SAMPLE)?;
        let of_length = |words| sentences.iter().filter(move |it| it.split(' ').count() == words).take(SAMPLE);
        assert_eq!([10, 20].map(|words| of_length(words).count()), [SAMPLE; 2]);
        let (idle, short, long) = (time([""; 0])?, time(of_length(10))?, time(of_length(20))?);
        show(
            "    from 10 words to 20, times as long",
            std::array::from_fn(|at| (long[at] - idle[at]) / (short[at] - idle[at])),
        );
        for corners in [Corners::Left, Corners::Right] {
            let lcfg = Lcfg::of_grammar(&grammar, Lexicalization::default().corners(corners), &Limits::default());
            println!(
                "    {corners:?}: {}",
                lcfg.map_or_else(|error| error.to_string(), |it| format!("{:?}", it.size()))
            );
        }
    }
    fs::write("g.cfg", "S -> S S | 'a'")?;
    let (short, long) = (time(["a ".repeat(200)])?, time(["a ".repeat(400)])?);
    show("S -> S S, from 200 words to 400", std::array::from_fn(|at| long[at] / short[at]));
    Ok(())
}

/// The seconds that each parser takes to find the best trees.
fn time(sentences: impl IntoIterator<Item: AsRef<str>>) -> Result<[f64; NAMES.len()]> {
    write_lines("test.txt", sentences)?;
    let commands = NAMES.map(|name| [LCFST, "parse", "-q", "--no-prefilter", "--algorithm", name, "g.cfg", "test.txt"]);
    Ok(race(commands.each_ref().map(|command| &command[..]))?.map(|usage| usage.seconds))
}

fn show(title: &str, figures: [f64; NAMES.len()]) {
    println!("{title:44}{}", figures.map(|figure| format!("{figure:15.3}")).concat());
}
