//! Comparing intents with those that hassil gives.

use lcfst::pipeline::{Details, Source};
use serde_json::{Value, json};

/// The cases that get neither hassil's best answer nor one that is tied with it, each with what it gets instead.
pub fn disagreements(source: &Source, cases: &str) -> Vec<String> {
    let recognizer = source.recognizer_with(Details::default().intent(true)).unwrap();
    let recognizer = recognizer.with_context([("area", "Context Area")]);
    let differing = cases.lines().filter_map(|line| {
        let case: Value = serde_json::from_str(line).unwrap();
        let answer = recognizer.answer(case["text"].as_str().unwrap()).unwrap();
        let own = json!(answer.intent.map(|intent| json!({"intent": intent, "slots": answer.slots})));
        let is_tied = case["tied"].as_array().is_some_and(|tied| tied.contains(&own));
        (own != case["best"] && !is_tied).then(|| format!("{}: {own}, and not {}", case["text"], case["best"]))
    });
    differing.collect()
}
