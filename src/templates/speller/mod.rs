//! Numbers in words, in each inflected form that three crates know. No one of them has enough languages.
//!
//! | Crate | Has | Is taken for |
//! |---|---|---|
//! | `intl` | The rules of Unicode's CLDR, which hassil uses too | Whole numbers in its twelve languages |
//! | `numbertext` | Those of LibreOffice | Fractions, and some forty other languages |
//! | `num2words2-core` | A port of Python's num2words | Some twenty more, and forms that the others lack |

mod variants;

use intl::spellout::spell_rule_set;
use num2words2_core::{KwVal, Kwargs, Lang, get_lang_by_key};
use numbertext::Locale;

use self::variants::respellings;
use super::letters::is_unspaced;
use super::{family, with_plain_spaces};

/// CLDR's names for the forms of cardinal numbers. A language has some of them.
const RULE_SETS: &str = "numbering cardinal cardinal-masculine cardinal-feminine cardinal-neuter cardinal-plural \
    cardinal-reale cardinal-financial cardinal-masculine-personal cardinal-masculine-genitive \
    cardinal-feminine-genitive cardinal-masculine-instrumental";

/// LibreOffice's names for them.
const FUNCTIONS: &str = "cardinal-masculine cardinal-feminine cardinal-neuter masculine feminine formal";

/// The languages that `num2words2-core` is taken for. For many others it only strings tens and units together, which
/// gives words that nobody says.
const CONVERTER_LANGUAGES: &str = "af am ar az be bg bn bs ca ce cs cy da de el en eo es et fa fi fr he hi hr hu hy \
    id is it ja km ko ky lt lv mn ms nb nl pl pt ro ru sk sl sq sr sv sw ta te tg th tr uk vi zh";

pub(super) struct Speller {
    language: String,
    rule_sets: Vec<String>,
    locale: Option<(Locale, Vec<&'static str>)>,
    converter: Option<&'static (dyn Lang + Sync)>,
    /// The converter's options for each further form.
    forms: Vec<Kwargs>,
}

impl Speller {
    pub fn new(language: &str) -> Option<Self> {
        let names = RULE_SETS.split_whitespace().map(|name| format!("spellout-{name}"));
        let rule_sets = names.filter(|name| spell_rule_set(language, name, 1).is_some()).collect();
        let code = match language.replace('_', "-") {
            code if code == "sr-Latn" => "sh".to_owned(),
            code if family(&code) == "nb" => "no-NB".to_owned(),
            code => code,
        };
        let locale = Locale::new(&code).ok().map(|locale| {
            let others = FUNCTIONS.split(' ').filter(|function| !locale.convert(function, "1").is_empty());
            let functions = [""].into_iter().chain(others).collect();
            (locale, functions)
        });
        let converter = get_lang_by_key(&language.replace('-', "_")).or_else(|| get_lang_by_key(family(language)));
        let converter = converter.filter(|_| CONVERTER_LANGUAGES.split_whitespace().any(|it| it == family(language)));
        let (language, forms) = (language.to_owned(), forms(family(language)));
        (locale.is_some() || converter.is_some()).then_some(Self { language, rule_sets, locale, converter, forms })
    }

    /// Each spelling, and whether it is one for a decoder. Those have spaces where others have hyphens.
    pub fn spellings(&self, tenths: i64) -> Vec<(String, bool)> {
        let mut spellings: Vec<(String, bool)> = Vec::new();
        let mut add = |words: String, is_spoken| match spellings.iter_mut().find(|(known, _)| *known == words) {
            Some((_, was_spoken)) => *was_spoken |= is_spoken,
            None => spellings.push((words, is_spoken)),
        };
        let (spoken, others) = match tenths % 10 {
            0 => (self.whole(tenths / 10), Vec::new()),
            _ => (self.fraction(tenths), self.fraction_by_converter(tenths)),
        };
        // The parts of a word are more often in a decoder's dictionary than the whole.
        let has_fewer_spaces = |words: &String| {
            spoken.iter().any(|other| other.len() > words.len() && other.replace(' ', "") == words.replace(' ', ""))
        };
        let spoken = spoken.iter().map(|words| (words, !has_fewer_spaces(words)));
        for (words, is_spoken) in spoken.chain(others.iter().map(|words| (words, false))) {
            add(words.replace('-', " "), is_spoken);
            for respelt in respellings(words, &self.language) {
                // Without CLDR's word for it, it is not known which spaces a language's writers use.
                if let Some((start, last)) = respelt.rsplit_once(' ').filter(|_| self.rule_sets.is_empty()) {
                    add([start, last].concat(), false);
                    add(respelt.replace(' ', ""), false);
                }
                add(respelt, false);
            }
        }
        spellings
    }

    fn whole(&self, number: i64) -> Vec<String> {
        let mut all = Vec::from_iter(self.rule_sets.iter().filter_map(|it| spell_rule_set(&self.language, it, number)));
        if all.is_empty() {
            all = self.by_locale(&number.to_string());
            all.extend(self.by_converter(number));
        }
        if let Some(converter) = self.converter {
            all.extend(self.forms.iter().flat_map(|form| converter.to_cardinal_kw(&number.into(), form)));
        }
        let mut all = tidied(all);
        self.add_variants(number, &mut all);
        tidied(all)
    }

    fn by_converter(&self, number: i64) -> Option<String> {
        self.converter?.to_cardinal(&number.into()).ok()
    }

    /// Beside a crate's own way, the digit is said behind each form of the whole number.
    fn fraction(&self, tenths: i64) -> Vec<String> {
        let Some((locale, _)) = &self.locale else { return self.fraction_by_converter(tenths) };
        let (sign, whole, digit) = (if tenths < 0 { "-" } else { "" }, (tenths / 10).abs(), (tenths % 10).abs());
        let ([eight, five, without_point], mut all) = (["8", "5", "85"].map(|it| locale.cardinal(it)), Vec::new());
        // A language may take either mark for one between thousands, or say each in its own way.
        for (mark, example) in [".", ","].map(|mark| (mark, locale.cardinal(&format!("8{mark}5")))) {
            if example != without_point {
                all.extend(self.by_locale(&format!("{sign}{whole}{mark}{digit}")));
                let point = example.strip_prefix(&eight).and_then(|it| it.strip_suffix(&five));
                all.extend(point.into_iter().flat_map(|point| self.digit_by_digit(tenths, point)));
            }
        }
        if all.is_empty() { self.fraction_by_converter(tenths) } else { tidied(all) }
    }

    /// Only its word for the point is taken, since its own fractions are often wrong.
    fn fraction_by_converter(&self, tenths: i64) -> Vec<String> {
        let point = self.converter.map(|it| it.pointword().trim()).filter(|it| it.starts_with(char::is_alphabetic));
        let spaced = point.map(|it| if it.starts_with(is_unspaced) { it.to_owned() } else { format!(" {it} ") });
        spaced.map(|point| tidied(self.digit_by_digit(tenths, &point))).unwrap_or_default()
    }

    fn digit_by_digit(&self, tenths: i64, point: &str) -> Vec<String> {
        // Zero has no sign.
        if point.trim().is_empty() || (-9..0).contains(&tenths) {
            return Vec::new();
        }
        let (wholes, digits) = (self.whole(tenths / 10), self.whole((tenths % 10).abs()));
        let say = |(whole, digit): (&String, &String)| [whole, point, digit].concat();
        if digits.len() <= 2 {
            return wholes.iter().flat_map(|whole| digits.iter().map(move |digit| (whole, digit))).map(say).collect();
        }
        // A language with many cases lists them in one order, and says both numbers in the same.
        wholes.iter().zip(digits.iter().cycle()).map(say).collect()
    }

    fn by_locale(&self, digits: &str) -> Vec<String> {
        let Some((locale, functions)) = &self.locale else { return Vec::new() };
        functions.iter().map(|function| locale.convert(function, digits)).filter(|it| !it.is_empty()).collect()
    }
}

/// Where a crate has no rule for a number, it gives nothing, or digits.
fn tidied(all: Vec<String>) -> Vec<String> {
    let mut distinct = Vec::new();
    for words in all.iter().map(|it| with_plain_spaces(it.replace('\u{AD}', "").trim()).to_lowercase()) {
        if !words.is_empty() && !words.contains(|c: char| c.is_ascii_digit()) && !distinct.contains(&words) {
            distinct.push(words);
        }
    }
    distinct
}

/// Each choice of one value for each option.
fn forms(language: &str) -> Vec<Kwargs> {
    let options: &[(&str, &str)] = match language {
        "ar" => &[("case", "genitive")],
        "cy" => &[("gender", "fem")],
        "fi" => &[
            (
                "case",
                "nominative genitive partitive inessive elative illative adessive ablative allative essive translative",
            ),
            ("plural", "false true"),
        ],
        "he" => &[("gender", "m f"), ("construct", "false true")],
        "hr" | "sr" => &[("feminine", "true")],
        "ru" => &[
            ("case", "nominative genitive dative accusative instrumental prepositional"),
            ("gender", "m f n"),
            ("plural", "false true"),
        ],
        "zh" => &[("reading", "capital")],
        _ => return Vec::new(),
    };
    options.iter().fold(vec![Kwargs::default()], |forms, &(key, values)| {
        let with = |Kwargs(form): &Kwargs, value: &str| {
            let value = value.parse().map_or_else(|_| KwVal::Str(value.to_owned()), KwVal::Bool);
            Kwargs([&form[..], &[(key.to_owned(), value)]].concat())
        };
        forms.iter().flat_map(|form| values.split(' ').map(move |value| with(form, value))).collect()
    })
}
