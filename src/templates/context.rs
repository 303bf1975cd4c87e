//! What is known beside the text, such as the speaker's room or a device's kind, and what blocks ask of that.

use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::Value;

/// A value of any type. An `.lcf` stores its text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Json(pub Value);

impl Serialize for Json {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut sorted = self.0.clone();
        sorted.sort_all_objects();
        serializer.serialize_str(&sorted.to_string())
    }
}

impl<'de> Deserialize<'de> for Json {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        serde_json::from_str(<&str>::deserialize(deserializer)?).map(Self).map_err(serde::de::Error::custom)
    }
}

/// Keys with values. It comes from the caller, or with a list's value.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Context(pub Vec<(String, Json)>);

impl Context {
    /// The last value of this key.
    pub fn get(&self, key: &str) -> Option<&Value> {
        self.0.iter().rfind(|(own, _)| own == key).map(|(_, value)| inner(&value.0))
    }
}

/// A block's `requires_context` and `excludes_context`, as they were written.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Conditions {
    pub required: Context,
    pub excluded: Context,
}

impl Conditions {
    /// Whether nothing in this context speaks against them. What it lacks may still come from elsewhere.
    pub fn allow(&self, context: &Context) -> bool {
        let is_met = |(key, wanted): &(String, Json)| {
            context.get(key).is_none_or(|actual| inner(&wanted.0).is_null() || is_among(actual, inner(&wanted.0)))
        };
        let is_excluded =
            |(key, unwanted): &(String, Json)| context.get(key).is_some_and(|it| is_among(it, inner(&unwanted.0)));
        self.required.0.iter().all(is_met) && !self.excluded.0.iter().any(is_excluded)
    }

    /// The keys that must have a value, each with any slot that gets it.
    pub fn required_keys(&self) -> impl Iterator<Item = (&str, Option<&str>)> {
        self.required.0.iter().map(|(key, Json(wanted))| match &wanted["slot"] {
            Value::String(slot) => (&**key, Some(&**slot)),
            Value::Null | Value::Bool(false) => (&**key, None),
            _ => (&**key, Some(&**key)),
        })
    }
}

/// A value can be a map that has it under `value`, beside other things.
fn inner(value: &Value) -> &Value {
    if value.is_object() { &value["value"] } else { value }
}

fn is_among(actual: &Value, wanted: &Value) -> bool {
    match (actual, wanted) {
        (_, Value::Array(several)) => several.iter().any(|one| actual == one || is_among(actual, one)),
        // A command line has only text.
        (Value::String(text), Value::Number(_) | Value::Bool(_)) => text.parse::<Value>().is_ok_and(|it| it == *wanted),
        (Value::Number(one), Value::Number(other)) => one.as_f64() == other.as_f64(),
        _ => actual == wanted,
    }
}
