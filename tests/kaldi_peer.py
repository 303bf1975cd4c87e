"""Decodes .npy files with kaldi-decoder, as sherpa-onnx and icefall do.

Usage: kaldi_peer.py GRAPH.fst WORDS.txt BEAM MAX_ACTIVE FILE.npy...
Prints a JSON object for each file: its sentence or null, its score, and the seconds of the search alone.
"""

import json
import sys
import time

import kaldi_decoder
import kaldifst
import numpy


def decode(graph, options, words, scores):
    decodable = kaldi_decoder.DecodableCtc(scores)
    began = time.perf_counter()
    decoder = kaldi_decoder.FasterDecoder(graph, options)
    decoder.decode(decodable)
    seconds = time.perf_counter() - began
    if not decoder.reached_final():
        return {"sentence": None, "score": None, "seconds": seconds}
    _, path = decoder.get_best_path()
    _, _, labels, weight = kaldifst.get_linear_symbol_sequence(path)
    sentence = " ".join(words[label] for label in labels)
    return {
        "sentence": sentence,
        "score": -weight.value1 - weight.value2,
        "seconds": seconds,
    }


def main():
    graph_file, words_file, beam, max_active, *files = sys.argv[1:]
    graph = kaldifst.StdVectorFst.read(graph_file)
    with open(words_file, encoding="utf-8") as lines:
        words = {int(label): word for word, label in map(str.split, lines)}
    options = kaldi_decoder.FasterDecoderOptions(
        beam=float(beam), max_active=int(max_active)
    )
    for file in files:
        print(
            json.dumps(
                decode(graph, options, words, numpy.load(file).astype(numpy.float32))
            )
        )


if __name__ == "__main__":
    main()
