//! A value of a list that is filled from memory.

use serde_json::Value;

use crate::templates::{Context, Json};

/// One value of a list, such as a device's name. Its text is plain: no character of it is syntax.
///
/// Only a grammar's list has weights, and only that of sentence templates has `out` and a context.
///
/// ```
/// use lcfst::pipeline::ListValue;
///
/// let lamp = ListValue::new("Reading Lamp").out("light.reading").context("domain", "light");
/// assert_ne!(lamp, "Reading Lamp".into());
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct ListValue {
    pub(super) text: String,
    pub(super) out: Json,
    pub(super) context: Context,
    pub(super) weight: Option<f64>,
}

// A weight that is NaN is refused when the list is read.
impl Eq for ListValue {}

impl ListValue {
    /// A value that matches this text, and gives it to the slot as it is written here.
    pub fn new(text: impl Into<String>) -> Self {
        let text = text.into();
        Self { out: Json((*text).into()), text, context: Context::default(), weight: None }
    }

    /// Sets its weight among the phrases of its list, where the default is 1.
    pub fn weight(self, weight: f64) -> Self {
        Self { weight: Some(weight), ..self }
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

    /// Whether it has anything that only sentence templates can use.
    pub(super) fn is_for_templates(&self) -> bool {
        self.out.0 != *self.text || !self.context.0.is_empty()
    }
}

impl<T: Into<String>> From<T> for ListValue {
    fn from(text: T) -> Self {
        Self::new(text)
    }
}
