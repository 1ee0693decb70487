# The plan's text counts 17 stations; its table has these 19 lines. It prints no area codes, and
# none is guessed. Nor does it say which radio stations are AM and which FM.
- slug: kast-kbkn
  name: KAST/KBKN
  call_sign: KAST/KBKN
  city: Astoria
  state: OR
  network: tsunami
  groups: [stations]
  points:
    - voice: 325-5923
- slug: kvas
  name: KVAS
  call_sign: KVAS
  city: Astoria
  state: OR
  network: tsunami
  groups: [stations]
  points:
    - voice: 325-6221
- slug: kmun
  name: KMUN
  call_sign: KMUN
  city: Astoria
  state: OR
  network: tsunami
  groups: [stations]
  points:
    - voice: 325-0010
- slug: kswb
  name: KSWB
  call_sign: KSWB
  city: Seaside
  state: OR
  network: tsunami
  groups: [stations]
  points:
    - voice: 738-8578
- slug: ktil
  name: KTIL
  call_sign: KTIL
  city: Tillamook
  state: OR
  network: tsunami
  groups: [stations]
  points:
    - voice: 842-5845
- slug: kbch
  name: KBCH
  call_sign: KBCH
  city: Lincoln City
  state: OR
  network: tsunami
  groups: [stations]
  points:
    - voice: 994-2181
- slug: kcrf
  name: KCRF
  call_sign: KCRF
  city: Lincoln City
  state: OR
  network: tsunami
  groups: [stations]
  points:
    - voice: 994-5273
- slug: ktdo-kcel
  name: KTDO/KCEL
  call_sign: KTDO/KCEL
  city: Toledo
  state: OR
  network: tsunami
  groups: [stations]
  points:
    - voice: 336-2252
- slug: knpt-kwvs
  name: KNPT/KWVS
  call_sign: KNPT/KWVS
  city: Newport
  state: OR
  network: tsunami
  groups: [stations]
  points:
    - voice: 265-2266
- slug: kduk
  name: KDUK
  call_sign: KDUK
  city: Florence
  state: OR
  network: tsunami
  groups: [stations]
  points:
    - voice: 345-8888
  notes: Its studio is in Eugene.
- slug: kcbu
  name: KCBU
  call_sign: KCBU
  city: Florence
  state: OR
  network: tsunami
  groups: [stations]
  points:
    - voice: 997-8256
- slug: kbbr
  name: KBBR
  call_sign: KBBR
  city: North Bend
  state: OR
  network: tsunami
  groups: [stations]
  points:
    - voice: 756-5108
- slug: kdon
  name: KDON
  call_sign: KDON
  city: Reedsport
  state: OR
  network: tsunami
  groups: [stations]
  points:
    - voice: 271-3674
- slug: khsn-koos
  name: KHSN/KOOS
  call_sign: KHSN/KOOS
  city: Coos Bay
  state: OR
  network: tsunami
  groups: [stations]
  points:
    - voice: 267-2121
- slug: kytt
  name: KYTT
  call_sign: KYTT
  city: Coos Bay
  state: OR
  network: tsunami
  groups: [stations]
  points:
    - voice: 269-2022
- slug: kyng
  name: KYNG
  call_sign: KYNG
  city: Coos Bay
  state: OR
  network: tsunami
  groups: [stations]
  points:
    - voice: 269-7055
- slug: kcby-tv
  name: KCBY-TV
  call_sign: KCBY-TV
  service: tv
  city: Coos Bay
  state: OR
  network: tsunami
  groups: [stations]
  points:
    - voice: 269-1111
    - voice: 267-7055
- slug: kbey-kshr
  name: KBEY/KSHR
  call_sign: KBEY/KSHR
  city: Coquille
  state: OR
  network: tsunami
  groups: [stations]
  points:
    - voice: 396-2141
- slug: kury
  name: KURY
  call_sign: KURY
  city: Brookings
  state: OR
  network: tsunami
  groups: [stations]
  points:
    - voice: 469-2111
