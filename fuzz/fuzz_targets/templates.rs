#![no_main]

use lcfst::pipeline::{Config, Details, Format, MachineFormat, MachineKind};
use lcfst_fuzz::{limits, ok};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut limits = limits();
    (limits.max_states, limits.max_arcs, limits.max_tries) = (5000, 50_000, 20);
    let config = Config::default().limits(limits);
    let Some(source) = ok(config.clone().format(Format::Templates).read(bytes, "t.yaml")) else { return };
    let compiled = source.compile(MachineKind::Recognizer, MachineFormat::Lcf).expect("templates can be saved");
    let stored = config.read(compiled.bytes(), "t.lcf").expect("saved templates open");
    let details = Details::default().intent(true).spans(true);
    let [own, stored] = [&source, &stored].map(|it| it.recognizer_with(details).expect("templates have intents"));
    ok(source.compile(MachineKind::Recognizer, MachineFormat::Fsg));

    // The file's own lines are text with its words, its punctuation and its scripts.
    let sampled = ok(source.generate(0)).into_iter().flatten().take(3).map_while(ok);
    for line in sampled.chain(String::from_utf8_lossy(bytes).lines().rev().take(3).map(str::to_owned)) {
        let Some(answer) = ok(own.answer(&line)) else { continue };
        assert_eq!(
            ok(stored.answer(&line)).map(|it| (it.intent, it.spans)),
            Some((answer.intent, answer.spans.clone()))
        );
        for span in answer.spans.iter().flatten() {
            assert!(span.start <= span.end && span.end <= line.chars().count(), "{line:?}");
        }
        ok(own.continuations(&line));
    }
});
