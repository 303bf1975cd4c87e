//! The grammars that platforms supply: VoiceXML's builtin types (version 2.0, appendix P), and dictation.
//!
//! Each reference becomes the text of an ABNF grammar, which is then linked like a file.

use super::{Linker, Resolved, Target};
use crate::Hint;
use crate::formats::source::Message;
use crate::formats::{GrammarFormat, dtmf};

const ENGLISH: &str = include_str!("english.abnf");
const DTMF: &str = include_str!("dtmf.abnf");
const TYPES: [&str; 7] = ["boolean", "currency", "date", "digits", "number", "phone", "time"];

/// What a URI such as `builtin:dtmf/digits?length=4` asks for.
struct Request<'u> {
    kind: &'static str,
    /// Whether it says that the words are keys, or that they are spoken.
    is_dtmf: Option<bool>,
    /// Those that have not been used yet.
    parameters: Vec<(&'u str, &'u str)>,
}

impl Linker<'_> {
    /// `None` if the URI names no builtin grammar that is known.
    pub(super) fn resolve_builtin(&mut self, file: usize, at: usize, uri: &str) -> Option<Resolved> {
        if ["grammar:dictation", "builtin:dictation", "builtin:grammar/dictation"].contains(&&*uri.to_lowercase()) {
            return Some(Ok(Ok(Target::Dictation)));
        }
        let mut request = Request::of(uri)?;
        let header = self.document(file).header.clone();
        let is_dtmf = header.dtmf || request.is_dtmf == Some(true);
        if request.is_dtmf.is_some_and(|it| it != header.dtmf) {
            self.warn(file, at, format!("{uri} is for another mode than this grammar's, and is read as keys"));
        }
        let language = request.take("language").or(header.language.as_deref());
        let is_english = |code: &str| code.split(['-', '_']).next().is_some_and(|it| it.eq_ignore_ascii_case("en"));
        if let Some(language) = language.filter(|code| !is_dtmf && !is_english(code)) {
            let text = format!("lcfst has {uri} in English only, and not in {language}");
            return Some(Ok(Err(Message::with_hint(text, Hint::FillSlot(uri.to_owned())))));
        }
        let text = match request.grammar(is_dtmf) {
            Ok(text) => text,
            Err(cause) => return Some(Ok(Err(format!("in {uri}, {cause}").into()))),
        };
        for (name, _) in request.parameters {
            self.files[file].document.grammar.is_partly_read = true;
            self.warn(file, at, format!("the builtin {} has no parameter {name} here, so it is ignored", request.kind));
        }
        Some(self.add_builtin(uri, &text).map(Ok))
    }

    fn add_builtin(&mut self, uri: &str, text: &str) -> crate::Result<Target> {
        let file = self.add(text.as_bytes(), uri.as_ref(), GrammarFormat::SrgsAbnf)?;
        let document = self.document(file);
        let root = document.root.as_ref().and_then(|(root, _)| document.rule(root)).expect("each type has its rule").0;
        self.files[file].builtin_root = Some(root);
        Ok(Target::Rule(file, root))
    }
}

impl<'u> Request<'u> {
    fn of(uri: &'u str) -> Option<Self> {
        let (address, query) = uri.split_once('?').unwrap_or((uri, ""));
        let address = address.to_lowercase();
        if address == "grammar:dictation#spelling" {
            return Some(Self { kind: "spelling", is_dtmf: None, parameters: Vec::new() });
        }
        let path = address.strip_prefix("builtin:")?.trim_start_matches('/');
        let (is_dtmf, kind) = match path.split_once('/') {
            None => (None, path),
            Some(("dtmf", kind)) => (Some(true), kind),
            Some(("grammar" | "speech" | "voice", kind)) => (Some(false), kind),
            Some(_) => return None,
        };
        let parameters = query.split([';', '&']).filter(|it| !it.trim().is_empty());
        let parameters = parameters.map(|it| it.split_once('=').unwrap_or((it, ""))).collect();
        Some(Self { kind: TYPES.into_iter().find(|&it| it == kind)?, is_dtmf, parameters })
    }

    fn take(&mut self, name: &str) -> Option<&'u str> {
        let at = self.parameters.iter().position(|(it, _)| it.trim().eq_ignore_ascii_case(name))?;
        Some(self.parameters.remove(at).1.trim())
    }

    fn grammar(&mut self, is_dtmf: bool) -> Result<String, String> {
        let own_rule = match self.kind {
            "digits" => format!("$digits = $digit<{}>;", self.lengths()?),
            "boolean" if is_dtmf => match (self.keys("y", "1")?, self.keys("n", "2")?) {
                (yes, no) if yes == no => return Err(format!("yes and no are both {yes}")),
                (yes, no) => format!("$boolean = {yes} | {no};"),
            },
            "spelling" if is_dtmf => return Err("letters are asked for, and keys have none".to_owned()),
            _ => String::new(),
        };
        // The keys for yes and no do not concern speech, and one VoiceXML field gives them to both modes.
        if self.kind == "boolean" {
            _ = (self.take("y"), self.take("n"));
        }
        let (mode, rules) = if is_dtmf { ("mode dtmf", DTMF) } else { ("language en", ENGLISH) };
        Ok(format!("#ABNF 1.0;\n{mode};\nroot ${};\n{own_rule}\n{rules}", self.kind))
    }

    /// How many digits there are, as ABNF writes a repeat.
    fn lengths(&mut self) -> Result<String, String> {
        let mut number = |name| {
            let parse =
                |text: &str| text.parse::<usize>().map_err(|_| format!("{name} is a whole number, not '{text}'"));
            self.take(name).map(parse).transpose()
        };
        let (length, least, most) = (number("length")?, number("minlength")?, number("maxlength")?);
        let (least, most) = (least.max(length).unwrap_or(1), most.into_iter().chain(length).min());
        match most {
            Some(most) if most < least.max(1) => Err("the lengths allow no digits at all".to_owned()),
            _ => Ok(format!("{least}-{}", most.map(|it| it.to_string()).unwrap_or_default())),
        }
    }

    /// The keys that a parameter gives, as one quoted token.
    fn keys(&mut self, name: &str, default: &'u str) -> Result<String, String> {
        let keys = self.take(name).unwrap_or(default);
        let keys = Vec::from_iter(dtmf::keys(keys)?);
        if keys.is_empty() { Err(format!("{name} needs a key")) } else { Ok(format!("\"{}\"", keys.join(" "))) }
    }
}
