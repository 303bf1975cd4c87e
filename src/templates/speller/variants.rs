//! Forms of a number that the crates lack, and that follow by a rule from those that they have.

use num2words2_core::{KwVal, Kwargs};

use super::Speller;
use crate::templates::family;

/// Some letters of a number's words, and others that can stand in their place.
type Alternation = (&'static str, &'static str);

impl Speller {
    /// Adds the other ways to say a whole number.
    pub(super) fn add_variants(&self, number: i64, all: &mut Vec<String>) {
        all.extend(self.compounds(number, all));
        for &(part, other) in spoken_alternations(family(&self.language)) {
            all.extend(Vec::from_iter(all.iter().map(|words| words.replace(part, other))));
        }
        for &(ending, other) in endings(family(&self.language)) {
            all.extend(Vec::from_iter(all.iter().filter_map(|it| Some([it.strip_suffix(ending)?, other].concat()))));
        }
    }

    /// The forms that are put together from other numbers, or from this one's `known` forms.
    fn compounds(&self, number: i64, known: &[String]) -> Vec<String> {
        let unit = number % 10;
        let before_unit = |starts: Vec<String>, between: &str| {
            let units = self.whole(unit);
            Vec::from_iter(starts.iter().flat_map(|start| units.iter().map(move |it| [start, between, it].concat())))
        };
        let after_tens = |between| before_unit(self.whole(number - unit), between);
        let has_tens_and_unit = number % 100 > 20 && unit > 0;
        match family(&self.language) {
            // The unit takes each gender, as it does alone.
            "cs" | "el" | "lv" | "sk" | "sl" if has_tens_and_unit => after_tens(" "),
            "sr" if has_tens_and_unit && !self.language.ends_with("Latn") => after_tens(" и "),
            "bs" | "hr" | "sr" if has_tens_and_unit => after_tens(" i "),
            // Beside counting in twenties, Welsh says how many tens there are.
            "cy" if (10..100).contains(&number) && unit == 0 => self.welsh_tens(number / 10),
            "cy" if (10..100).contains(&number) => before_unit(self.welsh_tens(number / 10), " "),
            // A hundred needs no one before it.
            "da" | "ga" | "lt" if number == 100 => {
                let ones = self.whole(1);
                known
                    .iter()
                    .flat_map(|words| ones.iter().filter_map(|one| words.strip_prefix(one)))
                    .map(String::from)
                    .collect()
            }
            // Irish counts with a particle, which puts an h before a vowel.
            "ga" if (0..20).contains(&number) => {
                let particle = |words: &str| if words.starts_with(['a', 'o']) { "a h" } else { "a " };
                known.iter().map(|words| [particle(words), words].concat()).collect()
            }
            // Hours and things are counted in native Korean, which the crate has only in its ordinals.
            "ko" if (1..100).contains(&number) => {
                let ordinal = self.converter.and_then(|it| it.to_ordinal(&number.into()).ok());
                ordinal.iter().filter_map(|it| Some(it.strip_suffix(" 번째")?.replace('첫', "한"))).collect()
            }
            // Chinese has another two before a measure word, or before hundreds and thousands.
            "zh" if number.to_string().starts_with('2') && !(20..30).contains(&number) => {
                let rests = known.iter().filter_map(|it| it.strip_prefix('二')).filter(|it| !it.starts_with('十'));
                rests.flat_map(|rest| ["两", "兩"].map(|two| [two, rest].concat())).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Sixty as "six tens". Welsh mutates the words of such a phrase, which the crate does if it is told what is counted.
    fn welsh_tens(&self, tens: i64) -> Vec<String> {
        let count = |ten: String| {
            let options = Kwargs(vec![("counted".to_owned(), KwVal::Str(ten))]);
            self.converter?.to_cardinal_kw(&tens.into(), &options).ok()
        };
        self.by_converter(10).and_then(count).into_iter().collect()
    }
}

/// The genders and cases of a number's last word. Each applies to the results of those before it too.
fn endings(language: &str) -> &'static [Alternation] {
    match language {
        "ar" => &[("واحد", "واحدة")],
        "bg" => &[("два", "двама"), ("три", "трима"), ("четири", "четирима"), ("пет", "петима"), ("шест", "шестима")],
        "bs" | "hr" | "sr" => &[("jedan", "jedno"), ("један", "једно")],
        "ca" => &[("un", "una")],
        "cy" => &[("pump", "pum"), ("chwech", "chwe")],
        "de" => &[("eine", "einen"), ("eine", "einem"), ("eine", "einer"), ("eine", "eines")],
        "el" => &[("μια", "μία")],
        "ko" => &[("한", "하나"), ("두", "둘"), ("세", "셋"), ("네", "넷"), ("스무", "스물")],
        "lb" => &[("eent", "een"), ("eent", "eng"), ("zwee", "zwou")],
        "ro" => &[("unu", "una"), ("doi", "două"), ("doisprezece", "douăsprezece")],
        _ => &[],
    }
}

/// What speakers say instead, anywhere in a number.
fn spoken_alternations(language: &str) -> &'static [Alternation] {
    match language {
        "bg" => &[("адесет", "айсет"), ("идесет", "ийсет"), ("шестдесет", "шейсет")],
        "cy" => &[("pump ", "pum "), ("chwech ", "chwe ")],
        "ga" => &[("ceathracha", "daichead"), ("tríócha", "tríocha")],
        _ => &[],
    }
}

/// These words, and the other ways in which they are written. A decoder needs none of those.
pub(super) fn respellings(words: &str, language: &str) -> Vec<String> {
    let alternations: &[Alternation] = match family(language) {
        "ar" => &[("اثن", "إثن")],
        "bg" => &[("четирийсет", "четиресет")],
        "de" => &[("ß", "ss")],
        "el" => &[("ενεν", "εννεν")],
        "hy" => &[("իննսուն", "իննասուն")],
        "ro" => &[("șai", "șase"), ("pai", "patru"), ("ș", "ş"), ("ț", "ţ")],
        "ru" => &[("ё", "е")],
        "zh" => &[("二十", "廿"), ("零", "〇"), ("叁", "參")],
        _ => &[],
    };
    let mut all = vec![words.to_owned()];
    for &(part, other) in alternations.iter().chain([&("-", " ")]) {
        all.extend(Vec::from_iter(all.iter().filter(|it| it.contains(part)).map(|it| it.replace(part, other))));
    }
    all
}
