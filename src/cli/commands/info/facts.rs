//! The report, in both its forms.

use lcfst::Limits;
use serde_json::{Map, Value};

/// Each fact as JSON, and as a person reads it.
pub struct Facts {
    pub json: Map<String, Value>,
    pub text: String,
    pub shown: usize,
}

impl Facts {
    pub fn add(&mut self, key: &str, value: impl Into<Value>) {
        let value = value.into();
        let text = match &value {
            Value::Bool(yes) => if *yes { "yes" } else { "no" }.to_owned(),
            Value::String(text) => text.clone(),
            other => other.to_string(),
        };
        self.add_as(key, value, &text);
    }

    pub fn add_as(&mut self, key: &str, value: Value, text: &str) {
        self.text += &format!("{:22}{text}\n", key.replace('_', " "));
        self.json.insert(key.to_owned(), value);
    }

    /// Says that a fact would have taken too much work, and why. JSON has the causes under `left_out`.
    pub fn leave_out(&mut self, key: &str, cause: impl std::fmt::Display) {
        self.text += &format!("{:22}{}: {cause}\n", "left out", key.replace('_', " "));
        self.json.entry("left_out").or_insert_with(|| Map::new().into())[key] = cause.to_string().into();
    }

    /// A count, and then the first items, each after `separator`.
    pub fn add_list(&mut self, key: &str, items: Vec<String>, separator: &str) {
        let mut text = items.len().to_string() + if items.is_empty() { "" } else { ":" };
        let more = (items.len() > self.shown).then_some("...");
        items.iter().map(String::as_str).take(self.shown).chain(more).for_each(|item| text.extend([separator, item]));
        self.add_as(key, items.into(), &text);
    }
}

/// The limits for one fact, which can be found in a cheaper way or left out.
pub fn modest(limits: &Limits) -> Limits {
    let mut modest = limits.clone();
    modest.max_rules /= 20;
    modest
}

/// An integer where a float holds one exactly.
pub fn number(count: f64) -> Value {
    if count < 9e15 { (count as u64).into() } else { count.min(f64::MAX).into() }
}

pub fn percent(share: f64) -> String {
    // What is almost all must not look like all.
    if (0.9995..1.0 - 1e-9).contains(&share) { "over 99.9%".to_owned() } else { format!("{:.1}%", 100.0 * share) }
}
