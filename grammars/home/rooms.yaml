# What this home has. `--slot name=FILE` replaces the devices.
language: en
lists:
  area:
    values:
      - Kitchen
      - Hall
      - in: "(living|sitting) room"
        out: Living Room
  name:
    values:
      - in: "reading (lamp|light)"
        out: light.reading
        context: { domain: light }
      - in: kettle
        out: switch.kettle
        context: { domain: switch }
      - in: front door
        out: lock.front
        context: { domain: lock }
