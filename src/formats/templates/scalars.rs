//! The types of values. They are those of YAML 1.1, which Home Assistant reads: `on` and `no` are booleans.

use serde_json::Value;

use super::sources::Sources;
use super::yaml::{Kind, Node};
use crate::Result;
use crate::templates::{Context, Json};

impl Node {
    pub fn to_json(&self) -> Value {
        match &self.kind {
            _ if self.is_null() => Value::Null,
            Kind::Scalar { text, is_plain: true } => typed(text).unwrap_or_else(|| (**text).into()),
            Kind::Scalar { text, .. } => (**text).into(),
            Kind::List(items) => items.iter().map(|item| item.to_json()).collect(),
            Kind::Map(entries) => {
                let mut map =
                    Value::from_iter(entries.iter().map(|(key, it)| (key.text().unwrap_or(""), it.to_json())));
                map.sort_all_objects();
                map
            }
        }
    }

    /// The map under a key, which may be missing.
    pub fn values(&self, key: &str, sources: &Sources<'_>) -> Result<Context> {
        Ok(Context(self.named(key, sources)?.map(|(name, value)| (name.to_owned(), Json(value.to_json()))).collect()))
    }

    pub fn flag(&self, key: &str, default: bool, sources: &Sources<'_>) -> Result<bool> {
        let Some(node) = self.get(key) else { return Ok(default) };
        match node.to_json() {
            Value::Bool(flag) => Ok(flag),
            Value::Number(number) => Ok(number.as_f64() != Some(0.0)),
            _ => Err(sources.error(&**node, format!("{key} must be true or false"))),
        }
    }

    pub fn number(&self, key: &str, sources: &Sources<'_>) -> Result<Option<f64>> {
        let Some(node) = self.get(key) else { return Ok(None) };
        let number = node.to_json().as_f64().or_else(|| node.text()?.parse().ok()).filter(|it| it.is_finite());
        number.map(Some).ok_or_else(|| sources.error(&**node, format!("{key} must be a number")))
    }
}

fn typed(text: &str) -> Option<Value> {
    match text {
        "true" | "True" | "TRUE" | "yes" | "Yes" | "YES" | "on" | "On" | "ON" => Some(true.into()),
        "false" | "False" | "FALSE" | "no" | "No" | "NO" | "off" | "Off" | "OFF" => Some(false.into()),
        _ if !text.trim_start_matches(['+', '-']).starts_with(|c: char| c.is_ascii_digit() || c == '.') => None,
        _ if text.contains('.') => serde_json::Number::from_f64(text.replace('_', "").parse().ok()?).map(Value::Number),
        _ => integer(&text.replace('_', "")).map(Value::from),
    }
}

fn integer(text: &str) -> Option<i64> {
    let (sign, digits) = text.strip_prefix('-').map_or((1, text.strip_prefix('+').unwrap_or(text)), |it| (-1, it));
    let unsigned = |digits, radix| i64::try_from(u64::from_str_radix(digits, radix).ok()?).ok();
    let size = match digits.as_bytes() {
        [b'0', b'x', ..] => unsigned(&digits[2..], 16),
        [b'0', b'b', ..] => unsigned(&digits[2..], 2),
        [b'0', ..] => unsigned(digits, 8),
        // `1:30` counts in sixties.
        _ => digits.split(':').try_fold(0i64, |high, part| {
            high.checked_mul(60)?.checked_add(unsigned(part, 10).filter(|&it| high == 0 || it < 60)?)
        }),
    };
    Some(sign * size?)
}
