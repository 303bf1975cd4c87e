language: en
intents:
  TurnOn:
    data:
      - sentences:
          - "<switch> (on;<device>)"
        excludes_context: { domain: lock }
      - sentences:
          - "<switch> (on;[the] light[s]) <in_area>"
        slots: { domain: light }
      # With no room named, the speaker's is meant.
      - sentences:
          - "light[s] on"
        slots: { domain: light }
        requires_context:
          area: { slot: true }
  Lock:
    data:
      - sentences:
          - "(lock|secure) <device>"
        requires_context: { domain: lock }
  Dim:
    data:
      - sentences:
          - "(dim|set) <device> to {level:brightness}[%| percent]"
        requires_context: { domain: light }
  SetTemperature:
    data:
      - sentences:
          - "make it {degrees:temperature} [degrees] [<in_area>]"
        response: warming
  AddToList:
    data:
      - sentences:
          - "(add|put) {item} (to|on) the [shopping] list"
