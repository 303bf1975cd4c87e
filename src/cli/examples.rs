//! The examples at the end of each `--help`. The tests run them.

pub const ALL: &str = "\
Examples:
  lcfst compile grammars/phone.jsgf -o phone.fst
  echo 'turn on the kitchen lights' | lcfst apply grammars/home.cfg
  lcfst filter grammars/english.cfg grammars/english.txt
  lcfst parse grammars/english.cfg grammars/english.txt --count

Exit status: 0 done, 1 filter passed no line, 2 bad usage, bad input or an I/O error,
3 a limit was reached.";

pub const COMPILE: &str = "\
Examples:
  lcfst compile grammars/dates.cfg -o dates.fst                # a minimal DFA for OpenFst
  lcfst compile grammars/phone.jsgf -o phone.fsg               # a grammar for PocketSphinx
  lcfst compile grammars/english.cfg --depth 6 -o english.lcf  # small at any depth
  lcfst compile grammars/home.cfg --ngram 3 -o home.arpa       # a trigram model
  lcfst compile grammars/pizza.grxml --machine tags -o tags.fst
  lcfst compile grammars/home.cfg --machine ctc --tokens grammars/vocab.json -o TLG.fst";

pub const APPLY: &str = "\
Examples:
  echo 'Turn on the kitchen lights' | lcfst apply grammars/home.cfg --ignore-case
  lcfst apply grammars/arithmetic.pcfg grammars/arithmetic.txt --json
  lcfst apply grammars/pizza.grxml grammars/pizza.txt --tags
  echo 'Fly from Paris to St. John’s!' | lcfst apply grammars/trips.jsgf --typed --capture city
  echo 'Lights on, please' | lcfst apply grammars/home --intent --context area=Hall
  echo 'turn on the kitten lights' | lcfst apply grammars/home.cfg --max-edits 1";

pub const DECODE: &str = "\
Examples:
  lcfst decode grammars/home.cfg grammars/heard.npy --tokens grammars/vocab.json
  lcfst decode grammars/home grammars/heard.npy --tokens grammars/vocab.json --intent --json
  lcfst decode grammars/home.cfg grammars/heard.npy --tokens grammars/vocab.json --nbest 3";

pub const NEXT: &str = "\
Examples:
  echo 'fly from paris to' | lcfst next grammars/trips.jsgf
  echo 'Turn on the' | lcfst next grammars/home.cfg --typed --json";

pub const FILTER: &str = "\
Examples:
  lcfst filter grammars/english.cfg grammars/english.txt          # drops no grammatical line
  lcfst filter grammars/english.cfg grammars/english.txt --exact  # and passes no other
  lcfst filter grammars/home.cfg grammars/home.txt -v -c --threads 0";

pub const PARSE: &str = "\
Examples:
  lcfst parse grammars/english.cfg grammars/english.txt
  lcfst parse grammars/english.cfg grammars/english.txt --count --algorithm cky
  echo '1 + 2 * 3' | lcfst parse grammars/arithmetic.pcfg --all 3 --draw text";

pub const TRANSFORM: &str = "\
Examples:
  lcfst transform grammars/english.cfg --steps remove-left-recursion --stats -o new.cfg
  lcfst transform grammars/phone.jsgf -o phone.grxml
  lcfst transform grammars/echo.pda --steps pda-normal-form -o normal.pda";

pub const INFO: &str = "\
Examples:
  lcfst info grammars/arithmetic.pcfg
  lcfst info grammars/english.cfg --depth 2 --corpus grammars/english.txt --json";

pub const GENERATE: &str = "\
Examples:
  lcfst generate grammars/home.cfg -n 5
  lcfst generate grammars/arithmetic.pcfg --seed 7 --min-words 5 --max-words 9
  lcfst generate grammars/cafe.jsgf --all --max-words 3";

pub const COMPLETIONS: &str = "\
Examples:
  lcfst completions bash > lcfst.bash  # source it, or put it among bash-completion's files
  lcfst completions zsh > _lcfst       # put it in a folder of $fpath";

pub const MAN: &str = "\
Examples:
  lcfst man > lcfst.1  # read it with man -l lcfst.1
  lcfst man compile > lcfst-compile.1";
