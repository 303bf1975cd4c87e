//! From tokens to an automaton.

use crate::formats::nltk::lexer::{Lexer, Placed, Token};
use crate::formats::source::{Fault, MOST_ERRORS, SourceText};
use crate::formats::{GrammarFile, GrammarFormat};
use crate::pda::{Pda, StackSymbol, State};
use crate::semiring::Real;
use crate::support::text;
use crate::{Diagnostic, Error, Limits, Result};

const DIRECTIVES: [&str; 2] = ["initial", "final"];

/// Reads an automaton from a string, without its warnings.
pub fn parse(text: &str) -> Result<Pda> {
    Ok(read(text.as_bytes(), "<text>")?.0)
}

/// Reads the bytes of a file, and gives the warnings too. It makes no grammar, which can be far larger. `name` is
/// what diagnostics call the file.
pub fn read(bytes: &[u8], name: &str) -> Result<(Pda, Vec<Diagnostic>)> {
    let source = SourceText::decode(bytes, name)?.with_one_spelling();
    let (pda, warnings, _) = read_source(&source)?;
    Ok((pda, source.diagnostics(warnings)))
}

pub(in crate::formats) fn read_as_grammar(source: SourceText, limits: &Limits) -> Result<GrammarFile> {
    let (pda, warnings, ending) = read_source(&source)?;
    let grammar = pda.to_grammar(limits)?;
    if grammar.rules().len() == 0 {
        let empty = (ending, "the automaton has no sentence: no run ends in this state with this stack".into());
        return Err(Error::Syntax(source.diagnostics(warnings.into_iter().take(MOST_ERRORS).chain([empty]))));
    }
    Ok(GrammarFile { pda: Some(pda), ..GrammarFile::new(grammar, GrammarFormat::Pda, source, warnings, Vec::new()) })
}

/// The automaton, the warnings, and where its final configuration stands.
fn read_source(source: &SourceText) -> Result<(Pda, Vec<Fault>, usize)> {
    let (pda, directives, places, guess) = Default::default();
    let mut reader = Reader { source, pda, directives, places, guess };
    Lexer::new(&source.text, false).statements(source, |lexer| reader.line(lexer))?;
    let (Some(pda), [Some(_), Some(ending)]) = (reader.pda, reader.directives) else {
        let missing = DIRECTIVES[usize::from(reader.directives[0].is_some())];
        return Err(source.error(0, format!("the automaton needs a line %{missing}, with a state and any stack")));
    };
    let mut warnings = Vec::from_iter(reader.guess);
    warnings.extend(one_sided(&pda, &reader.places));
    warnings.sort();
    Ok((pda, warnings, ending))
}

/// The states and symbols that no run can use, which are mostly misspelt. `places` has each transition's.
fn one_sided(pda: &Pda, places: &[usize]) -> Vec<Fault> {
    // For each state and then each symbol: whether it is entered or pushed, and whether it is left or popped.
    let mut uses = vec![[false; 2]; pda.states().len() + pda.symbols().len()];
    let numbers = |state: State, stack: &[StackSymbol]| {
        Vec::from_iter([state.index()].into_iter().chain(stack.iter().map(|it| pda.states().len() + it.index())))
    };
    let ends = [pda.initial(), pda.accepting()].map(|it| numbers(it.state, &it.stack));
    let sides = Vec::from_iter(pda.transitions().map(|it| [numbers(it.to, it.push), numbers(it.from, it.pop)]));
    for (side, numbers) in sides.iter().chain([&ends]).flat_map(|sides| sides.iter().enumerate()) {
        numbers.iter().for_each(|&number| uses[number][side] = true);
    }
    let mut warnings = Vec::new();
    for (&at, &number) in places.iter().zip(&sides).flat_map(|(at, it)| it.iter().flatten().map(move |it| (at, it))) {
        let Some(lacks) = std::mem::replace(&mut uses[number], [true; 2]).iter().position(|is| !is) else { continue };
        let fault = match number.checked_sub(pda.states().len()) {
            None => format!("the state {} is never {}", pda.states.get(number as u32), ["entered", "left"][lacks]),
            Some(it) => format!("the symbol {} is never {}", pda.symbols.get(it as u32), ["pushed", "popped"][lacks]),
        };
        warnings.push((at, format!("{fault}, so this transition is in no run").into()));
    }
    warnings
}

struct Reader<'s> {
    source: &'s SourceText,
    /// Made with the first state.
    pda: Option<Pda>,
    /// Where the two directives stand.
    directives: [Option<usize>; 2],
    places: Vec<usize>,
    guess: Option<Fault>,
}

impl<'s> Reader<'s> {
    fn pda(&mut self) -> &mut Pda {
        self.pda.as_mut().expect("a state comes first")
    }

    fn line(&mut self, lexer: &mut Lexer<'s>) -> Result<(), Fault> {
        match lexer.next()? {
            (_, Token::End) => Ok(()),
            (at, Token::Percent) => self.directive(at, lexer),
            first => self.transition(first, lexer),
        }
    }

    fn directive(&mut self, at: usize, lexer: &mut Lexer<'s>) -> Result<(), Fault> {
        let name = lexer.next()?.1;
        let Some(which) = DIRECTIVES.iter().position(|it| name == Token::Name(it)) else {
            return Err((at, "the directives of an automaton are %initial and %final".into()));
        };
        if self.directives[which].replace(at).is_some() {
            return Err((
                at,
                format!("a second %{}; transitions that read nothing can join several", DIRECTIVES[which]).into(),
            ));
        }
        let (state, stack, after) = self.side(lexer.next()?, lexer)?;
        let set = [Pda::set_initial, Pda::set_accepting][which];
        set(self.pda(), state, &stack);
        if after.1 == Token::End { Ok(()) } else { Err((after.0, "expected a stack symbol, or the line's end".into())) }
    }

    fn transition(&mut self, first: Placed<'s>, lexer: &mut Lexer<'s>) -> Result<(), Fault> {
        let (from, pop, mut next) = self.side(first, lexer)?;
        let mut word = None;
        if let (at, Token::Quoted(quoted)) = next {
            if text::words(quoted).count() > 1 {
                return Err((at, "a transition reads one word at most".into()));
            }
            word = text::words(quoted).next().map(|text| self.pda().add_word(text));
            self.guess = self.guess.take().or_else(|| self.source.guess_warning(at, quoted));
            next = lexer.next()?;
        }
        if next.1 != Token::Arrow {
            return Err((next.0, "expected ->; before it stand a state, what is popped, and at most one word".into()));
        }
        let (to, push, mut next) = self.side(lexer.next()?, lexer)?;
        let mut weight = 1.0;
        if let Token::Weight(given) = next.1 {
            (weight, next, self.pda().lexicon.declares_weights) = (given, lexer.next()?, true);
        }
        match next.1 {
            Token::End => self.places.push(first.0),
            Token::Quoted(_) => return Err((next.0, "a transition's word stands before its ->".into())),
            _ => return Err((next.0, "expected the line's end; each transition needs a line of its own".into())),
        }
        self.pda().add_transition((from, &pop), word, (to, &push), Real(weight));
        Ok(())
    }

    /// A state, the symbols after it, and the token after those.
    fn side(
        &mut self,
        first: Placed<'s>,
        lexer: &mut Lexer<'s>,
    ) -> Result<(State, Vec<StackSymbol>, Placed<'s>), Fault> {
        let Token::Name(name) = first.1 else { return Err((first.0, "expected the name of a state".into())) };
        let (state, mut stack) = (self.pda.get_or_insert_with(|| Pda::new(name)).add_state(name), Vec::new());
        loop {
            match lexer.next()? {
                (at, Token::Name("ε")) => return Err((at, "what is empty is written as nothing".into())),
                (_, Token::Name(name)) => stack.push(self.pda().add_symbol(name)),
                after => return Ok((state, stack, after)),
            }
        }
    }
}
