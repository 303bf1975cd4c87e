//! How the facts look in JSON, where that is not how they look in Rust.

use serde::ser::{SerializeMap, SerializeStruct};
use serde::{Serialize, Serializer};

use super::{Fact, LeftOut};
use crate::approx::{Bound, Fidelity};
use crate::pipeline::Guarantee;
use crate::semiring::CostSemiring;
use crate::{Error, Size};

/// Below this a float holds every integer.
const EXACT_INTEGERS: f64 = 9e15;

/// A count as an integer where a float holds one exactly. JSON has no infinity, so that is the largest float.
struct Number(f64);

impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            count if count < EXACT_INTEGERS => serializer.serialize_u64(count as u64),
            count => serializer.serialize_f64(count.min(f64::MAX)),
        }
    }
}

impl Serialize for Size {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Size", 2)?;
        fields.serialize_field("states", &Number(self.states))?;
        fields.serialize_field("arcs", &Number(self.arcs))?;
        fields.end()
    }
}

impl Serialize for Guarantee {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        let language = match self.fidelity {
            Fidelity::Exact => "exact",
            Fidelity::Subset => "subset",
            Fidelity::Superset => "superset",
            Fidelity::Neither => "neither",
            Fidelity::PartlyRead => "partly read",
            Fidelity::Unknown => "unknown",
        };
        map.serialize_entry("language", language)?;
        match self.bound {
            Bound::Depth(depth) => map.serialize_entry("depth", &depth)?,
            Bound::Repeats(most) => map.serialize_entry("repeats", &most)?,
            Bound::Keep(keep) => map.serialize_entry("keep", &keep)?,
            Bound::Automatic | Bound::Superset => {}
        }
        map.end()
    }
}

pub(super) fn finite<S: Serializer>(count: &f64, serializer: S) -> Result<S::Ok, S::Error> {
    count.is_finite().then_some(Number(*count)).serialize(serializer)
}

pub(super) fn some_count<S: Serializer>(count: &Option<f64>, serializer: S) -> Result<S::Ok, S::Error> {
    count.map(Number).serialize(serializer)
}

pub(super) fn fact<T: Serialize, S: Serializer>(fact: &Fact<T>, serializer: S) -> Result<S::Ok, S::Error> {
    fact.as_ref().ok().serialize(serializer)
}

pub(super) fn some_fact<T: Serialize, S: Serializer>(fact: &Option<Fact<T>>, serializer: S) -> Result<S::Ok, S::Error> {
    fact.as_ref().and_then(|fact| fact.as_ref().ok()).serialize(serializer)
}

pub(super) fn semiring<S: Serializer>(semiring: &CostSemiring, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&format!("{semiring:?}").to_lowercase())
}

/// The weight as `total`, and its cost too, since a float may not hold the weight.
pub(super) fn total<S: Serializer>(cost: &Option<Fact<f64>>, serializer: S) -> Result<S::Ok, S::Error> {
    let mut map = serializer.serialize_map(None)?;
    match cost {
        None => {}
        Some(Ok(cost)) => {
            map.serialize_entry("total", &(-cost).exp().min(f64::MAX))?;
            map.serialize_entry("total_cost", cost)?;
        }
        Some(Err(error)) => map.serialize_entry("total", &matches!(**error, Error::Diverges(_)).then_some("inf"))?,
    }
    map.end()
}

/// The fields of the precision, or just a null for the first.
pub(super) fn precision<T: Serialize, S: Serializer>(fact: &Option<Fact<T>>, serializer: S) -> Result<S::Ok, S::Error> {
    match fact {
        Some(Ok(precision)) => precision.serialize(serializer),
        unknown => serializer.collect_map(unknown.iter().map(|_| ("precision", ()))),
    }
}

pub(super) fn causes<S: Serializer>(left_out: &[LeftOut], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(left_out.iter().map(|it| (it.fact, &it.cause)))
}
