# What the other files of this folder share.
language: en
skip_words: [please, could you, thanks]
expansion_rules:
  switch: "(turn|switch)"
  device: "[the|my] {name}"
  in_area: "in [the] {area}"
lists:
  level:
    range: { from: 0, to: 100, step: 10 }
  degrees:
    range: { from: 15, to: 25, fractions: halves }
  item:
    wildcard: true
