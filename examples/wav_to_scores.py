"""Runs wav2vec2 on sound files, and saves what `lcfst decode` needs.

Usage: wav_to_scores.py FILE.wav...
Writes FILE.npy beside each, and the model's tokens to vocab.json.
Needs: pip install torch transformers soundfile scipy
"""

import json
import sys
from pathlib import Path

import numpy
import soundfile
import torch
from scipy.signal import resample_poly
from transformers import AutoModelForCTC, AutoProcessor

MODEL = "facebook/wav2vec2-base-960h"


def main(files: list[Path]) -> None:
    processor = AutoProcessor.from_pretrained(MODEL)
    model = AutoModelForCTC.from_pretrained(MODEL).eval()
    tokens = json.dumps(processor.tokenizer.get_vocab(), ensure_ascii=False)
    Path("vocab.json").write_text(tokens + "\n", encoding="utf-8")
    rate = processor.feature_extractor.sampling_rate
    for file in files:
        channels, own_rate = soundfile.read(file, always_2d=True)
        sound = resample_poly(channels.mean(axis=1), rate, own_rate)
        with torch.no_grad():
            logits = model(
                **processor(sound, sampling_rate=rate, return_tensors="pt")
            ).logits
        numpy.save(file.with_suffix(".npy"), logits.numpy().astype(numpy.float16))


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    main([Path(name) for name in sys.argv[1:]])
