//! Compiles context-free grammars into finite-state machines, and applies them to text.
//!
//! The method is Mark Johnson's: binarize the grammar, apply a left-corner transform, and bound the stack of a top-down
//! parser for the result. Left and right recursion then cost nothing, and only centre embedding is approximated, from
//! below or from above.
//!
//! Start with [`pipeline`]. It reads JSGF, SRGS, NLTK's formats, sentence templates and compiled machines, and has the defaults and the
//! engines of the `lcfst` command, so a program gets the command's answers.
//!
//! ```
//! use lcfst::pipeline::Source;
//!
//! let recognizer = Source::open("grammars/cafe.jsgf")?.recognizer()?;
//! assert!(recognizer.accepts("one black coffee and one tea")?);
//! # Ok::<(), lcfst::Error>(())
//! ```
//!
//! The default feature `cli` only builds the command, and `number-words` lets sentence templates match numbers in words.
//! With `default-features = false` a program does without both.
//!
//! # Check sentences
//!
//! A [`Recognizer`](pipeline::Recognizer) makes the machine's states as sentences need them, so it works even where
//! there are 10¹². A word costs one table look-up once its transition is known. A rejection says where the sentence failed.
//!
//! ```
//! use lcfst::pipeline::{Source, Verdict};
//!
//! let source = Source::from_text(
//!     "Order -> Drink | Order 'and' Drink
//!      Drink -> 'tea' | 'coffee'",
//! )?;
//! let recognizer = source.recognizer()?;
//! assert_eq!(recognizer.check("tea and coffee")?, Verdict::Accepted);
//! assert_eq!(recognizer.check("tea coffee")?, Verdict::UnexpectedWord(1));
//! assert_eq!(recognizer.check("tea and")?, Verdict::Incomplete(2));
//! # Ok::<(), lcfst::Error>(())
//! ```
//!
//! # Get a sentence's meaning
//!
//! An [`Answer`](pipeline::Answer) has the cost of a sentence, which is −ln of its weight, and on request the tags of its
//! best derivation. It serializes as a line of `lcfst apply --json`.
//!
//! ```
//! use lcfst::pipeline::{Details, Source};
//!
//! let source = Source::from_text("#JSGF V1.0; grammar lamp; public <s> = lamp (/3/ on {1} | /1/ off {0});")?;
//! let answer = source.recognizer_with(Details::default().tags(true))?.answer("lamp off")?;
//! assert_eq!(answer.tags.unwrap(), ["0"]);
//! assert!((answer.cost.unwrap() - 4f64.ln()).abs() < 1e-6);
//! # Ok::<(), lcfst::Error>(())
//! ```
//!
//! It can also say which words each tag [spans](pipeline::Details::spans), and which words a rule has, in text as people
//! type it. A [`Cursor`](pipeline::Cursor) gives the words that can come next.
//!
//! ```
//! use lcfst::pipeline::{Config, Details};
//!
//! let trips = Config::default().typed(true).open("grammars/trips.jsgf")?;
//! let recognizer = trips.recognizer_capturing(Details::default(), ["city"])?;
//! let city = &recognizer.answer("Fly to New York!")?.captures.unwrap()[0];
//! assert_eq!((&*city.text, &*city.tags[0]), ("New York", "NYC"));
//! assert_eq!(recognizer.continuations("Fly")?.next, ["from", "to"]);
//! # Ok::<(), lcfst::Error>(())
//! ```
//!
//! Home Assistant's sentence templates give an [intent](pipeline::Details::intent) and its slots.
//!
//! ```
//! use lcfst::pipeline::{Details, Source};
//!
//! let home = Source::open("grammars/home")?.recognizer_with(Details::default().intent(true))?;
//! let answer = home.answer("Dim the reading lamp to 40%, please.")?;
//! assert_eq!(answer.intent.unwrap(), "Dim");
//! assert_eq!(answer.slots.unwrap()["brightness"], 40);
//! # Ok::<(), lcfst::Error>(())
//! ```
//!
//! # Decode speech
//!
//! A [`CtcDecoder`](pipeline::CtcDecoder) finds the sentence that best fits the scores of a CTC model, such as wav2vec2.
//! For a recognizer that gives only text, [`with_max_edits`](pipeline::Recognizer::with_max_edits) finds the nearest one.
//!
//! ```
//! let home = lcfst::pipeline::Config::default().tokens("grammars/vocab.json").open("grammars/home.cfg")?;
//! let heard = home.decoder()?.decode_file("grammars/heard.npy")?.best;
//! assert!(heard.sentence == "turn on the lights in the kitchen please" && heard.confidence > 0.9);
//!
//! let answer = home.recognizer()?.with_max_edits(1)?.answer("turn on the kitten lights")?;
//! assert_eq!(answer.corrected.unwrap(), "turn on the kitchen lights");
//! # Ok::<(), lcfst::Error>(())
//! ```
//!
//! # Choose what to give up
//!
//! A grammar that nests has no exact finite-state machine. A bound on the depth gives a *subset*, which accepts only
//! grammatical sentences. A *superset* loses none. A [`Config`](pipeline::Config) has this setting and all others.
//!
//! ```
//! use lcfst::pipeline::{Bound, Config, Fidelity};
//!
//! let nested = |bound| Config::default().bound(bound).read("S -> '(' S ')' | 'x'", "nested.cfg")?.recognizer();
//!
//! let subset = nested(Bound::Depth(2))?;
//! assert_eq!(subset.guarantee().fidelity, Fidelity::Subset);
//! assert!(subset.accepts("( ( x ) )")? && !subset.accepts("( ( ( ( x ) ) ) )")?);
//!
//! let superset = nested(Bound::Superset)?;
//! assert!(superset.accepts("( ( ( ( x ) ) ) )")? && !superset.accepts(") x (")?);
//! # Ok::<(), lcfst::Error>(())
//! ```
//!
//! # Filter much text
//!
//! A [`Filter`](pipeline::Filter) never drops a grammatical line, and picks the fastest engine for the grammar and the
//! text. Give it many lines at once, and share it between threads: each keeps its own cache inside.
//!
//! ```
//! let filter = lcfst::pipeline::Source::from_text("S -> S S | '(' S ')' | 'x'")?.exact_filter()?;
//! let count = |text: &[u8]| {
//!     let mut passed = 0;
//!     filter.check_lines(text, |_line, passes| passed += usize::from(passes)).map(|()| passed)
//! };
//! std::thread::scope(|scope| {
//!     let other = scope.spawn(|| count(b"x ( x )\n( x\n"));
//!     assert_eq!(count(b"x x\nx\n) (\n")? + other.join().unwrap()?, 3);
//!     Ok::<(), lcfst::Error>(())
//! })?;
//! # Ok::<(), lcfst::Error>(())
//! ```
//!
//! [`Source::lines`](pipeline::Source::lines) reads a stream in whatever encoding it was saved, and
//! [`LineBlocks`](formats::LineBlocks) does that many lines at a time.
//!
//! # Get trees
//!
//! A [`Tree`](pipeline::Tree) has the categories that the grammar's writer used, and owns them.
//!
//! ```
//! use lcfst::pipeline::{Source, Wanted};
//!
//! let parser = Source::from_text(
//!     "Sum -> Sum '+' Sum [0.3] | Number [0.7]
//!      Number -> '1' [0.5] | '2' [0.5]",
//! )?
//! .parser()?;
//! let tree = parser.best("1 + 2")?.expect("it is a sum");
//! assert_eq!(tree.to_string(), "(Sum (Sum (Number 1)) + (Sum (Number 2)))");
//! assert!(tree.root().children().map(|child| child.label()).eq(["Sum", "+", "Sum"]));
//! assert_eq!(parser.parse("1 + 2 + 1 + 2", Wanted::Count)?.to_string(), "5");
//! # Ok::<(), lcfst::Error>(())
//! ```
//!
//! # Write a machine
//!
//! The extension names the format: `.fst` for OpenFst and Kaldi, `.fsg` for PocketSphinx, or `.lcf` to compile once and
//! open many times. [`Source::compile`](pipeline::Source::compile) gives the bytes, or a [`rustfst`] automaton.
//! [`Source::ngram_model`](pipeline::Source::ngram_model) gives an n-gram model in the same way.
//!
//! ```
//! use lcfst::pipeline::Source;
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("cafe.fst");
//!
//! Source::open("grammars/cafe.jsgf")?.save(&path)?;
//! assert!(Source::open(&path)?.recognizer()?.accepts("one tea")?);
//! # Ok::<(), lcfst::Error>(())
//! ```
//!
//! # Look at a grammar, and rewrite it
//!
//! ```
//! use lcfst::formats::GrammarFormat;
//! use lcfst::pipeline::{Source, Step, Target, Transform};
//!
//! let source = Source::from_text("List -> List 'and' 'more' | 'this'")?;
//! assert_eq!(source.info()?.grammar.unwrap().left_recursive, ["List"]);
//! assert!(source.generate(1)?.next().unwrap()?.starts_with("this"));
//!
//! let for_jsgf_tools = Transform::new([Step::RemoveLeftRecursion]).to(Target::Text(GrammarFormat::Jsgf));
//! assert!(source.transform(&for_jsgf_tools)?.starts_with("#JSGF"));
//! # Ok::<(), lcfst::Error>(())
//! ```
//!
//! # Hear of notes, warnings and progress
//!
//! The library prints nothing. Each [`Event`](pipeline::Event) is data, and can be displayed.
//!
//! ```
//! use lcfst::pipeline::{Config, Event};
//!
//! let (sender, notes) = std::sync::mpsc::channel();
//! let config = Config::default().on_event(move |event| {
//!     if let Event::Note(note) = event {
//!         _ = sender.send(note.to_string());
//!     }
//! });
//! config.read("S -> '(' S ')' | 'x'", "nested.cfg")?.recognizer()?;
//! assert!(notes.recv().unwrap().starts_with("the machine is a subset (depth 4)"));
//! # Ok::<(), lcfst::Error>(())
//! ```
//!
//! # Act on an error
//!
//! Bad input is an [`Error`], and so is work that would pass one of the [`Limits`]. It has a kind and a place, and may
//! have [`Hint`]s about what would work.
//!
//! ```
//! use lcfst::pipeline::{Bound, Config, MachineFormat, MachineKind, Source};
//! use lcfst::{ErrorKind, Hint, Limits};
//!
//! let error = Source::from_text("S -> 'a'\nS 'b'").unwrap_err();
//! assert_eq!((error.kind(), error.place().unwrap().line), (ErrorKind::BadGrammar, Some(2)));
//!
//! let config = Config::default().limits(Limits::default().with_max_states(100));
//! let compile = |depth| {
//!     let source = config.clone().bound(Bound::Depth(depth)).read("S -> '(' S ')' | '[' S ']' | 'x'", "g.cfg")?;
//!     source.compile(MachineKind::Recognizer, MachineFormat::Fst)
//! };
//! let error = compile(20).unwrap_err();
//! assert_eq!(error.kind(), ErrorKind::Limit);
//! let fitting = error.hints().into_iter().find_map(|hint| match hint {
//!     Hint::UseDepth { depth, .. } => Some(*depth),
//!     _ => None,
//! });
//! compile(fitting.unwrap())?;
//! # Ok::<(), lcfst::Error>(())
//! ```
//!
//! # Use the parts
//!
//! The pipeline is built from modules that are public too. They work over any semiring where they can, and make no choice
//! for the caller. [`Source::from_grammar`](pipeline::Source::from_grammar) leads back from them.
//!
//! | To | See |
//! |---|---|
//! | Read or write one format | [`formats`] |
//! | Compile a machine or an oracle, and run it with a cache of your own | [`approx`] |
//! | Build, analyse or rewrite a grammar, and take its trees there and back | [`grammar`], [`transform`], [`semiring`] |
//! | Find, count and rank trees in a forest | [`parse`] |
//! | Use automata, elementary trees or features in place of rules | [`pda`], [`lcfg`], [`feature`] |

// Each module uses only those before it.
mod support;

mod limits;

mod error;

pub mod semiring;

pub mod grammar;

mod automata;

pub mod transform;

pub mod parse;

pub mod pda;

pub mod lcfg;

pub mod feature;

pub mod approx;

mod search;

mod templates;

mod ngram;

pub mod formats;

pub mod pipeline;

#[cfg(feature = "cli")]
#[doc(hidden)]
#[allow(rustdoc::invalid_html_tags, reason = "its doc comments are the text of the help")]
pub mod cli;

pub use error::{Conflict, Diagnostic, Error, ErrorKind, Hint, Place, Result, Setting};
pub use limits::{Limit, Limits, Size};
/// The version of rustfst whose types this crate returns.
pub use rustfst;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
