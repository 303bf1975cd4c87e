//! A value of a list that is filled from memory.

use serde_json::Value;

use crate::templates::{Context, Json};

/// One value of a list in sentence templates, such as a device's name. Its text is plain, and no template.
///
/// ```
/// use lcfst::pipeline::ListValue;
///
/// let lamp = ListValue::new("Reading Lamp").out("light.reading").context("domain", "light");
/// assert_ne!(lamp, "Reading Lamp".into());
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct ListValue {
    pub(super) text: String,
    pub(super) out: Json,
    pub(super) context: Context,
}

impl ListValue {
    /// A value that matches this text, and gives it to the slot as it is written here.
    pub fn new(text: impl Into<String>) -> Self {
        let text = text.into();
        Self { out: Json((*text).into()), text, context: Context::default() }
    }

    /// Sets what the slot gets instead.
    pub fn out(self, value: impl Into<Value>) -> Self {
        Self { out: Json(value.into()), ..self }
    }

    /// Adds to the context that a match of it brings.
    pub fn context(mut self, key: impl Into<String>, value: impl Into<Value>) -> Self {
        self.context.0.push((key.into(), Json(value.into())));
        self
    }
}

impl<T: Into<String>> From<T> for ListValue {
    fn from(text: T) -> Self {
        Self::new(text)
    }
}
