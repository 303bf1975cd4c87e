//! The options that ask what a sentence means.

use clap::builder::NonEmptyStringValueParser;

use crate::pipeline::Details;

#[derive(clap::Args)]
pub struct Meaning {
    /// Also print the tags of each accepted sentence, as a JSON list
    #[arg(long)]
    tags: bool,
    /// Also print each tag with the words that it spans, and their offsets
    #[arg(long)]
    spans: bool,
    /// Also print each use of these rules, with its words, offsets and tags
    #[arg(long, value_name = "RULE,RULE...", value_delimiter = ',', value_parser = NonEmptyStringValueParser::new())]
    pub capture: Vec<String>,
    /// Also print the intent and the slots of its best match among sentence templates
    #[arg(long)]
    intent: bool,
    /// With --intent: what is known beside the text, such as area=Kitchen
    #[arg(long, value_name = "KEY=VALUE", requires = "intent", value_parser = key_and_value)]
    context: Vec<(String, String)>,
}

impl Meaning {
    pub fn details(&self) -> Details {
        Details::default().tags(self.tags).spans(self.spans).intent(self.intent)
    }

    pub fn is_wanted(&self) -> bool {
        self.tags || self.spans || self.intent || !self.capture.is_empty()
    }

    /// Without intents there is none, and a sentence may match in any.
    pub fn context(&self) -> Option<Vec<(String, String)>> {
        self.intent.then(|| self.context.clone())
    }
}

fn key_and_value(text: &str) -> Result<(String, String), &'static str> {
    let (key, value) = text.split_once('=').filter(|(key, _)| !key.is_empty()).ok_or("expected KEY=VALUE")?;
    Ok((key.to_owned(), value.to_owned()))
}
