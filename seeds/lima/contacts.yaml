# Attachment VI. People are listed by office.
# A published number stays unconfirmed until an admin confirms it.
- external_id: ecc-chairman
  name: Lima ECC Chairman
  organization: WIMT-FM
  groups: [committee]
  points:
    - voice: (419) 223-2060
- external_id: ecc-vice-chairman
  name: Lima ECC Vice Chairman
  organization: WLIO-TV
  groups: [committee]
  points:
    - voice: (419) 228-8835
- external_id: secc-chairman
  name: Ohio SECC Chairman
  kind: partner
  organization: WHBC
  groups: [state-committee]
  points:
    - voice: (330) 456-7166
- external_id: secc-vice-chairman
  name: Ohio SECC Vice Chairman
  kind: partner
  organization: Ohio Emergency Management Agency
  groups: [state-committee]
  points:
    - voice: (614) 889-7155
- external_id: secc-cable-co-chairman
  name: Ohio SECC Cable Co-Chairman
  kind: partner
  organization: Ohio Cable Telecom Association
  groups: [state-committee]
  points:
    - voice: (614) 461-4014
