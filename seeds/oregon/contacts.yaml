# People are listed by office. The plan publishes no numbers for them.
- external_id: nws-portland-chief-meteorologist
  name: NWS Portland Chief Meteorologist
  organization: National Weather Service, Portland
  groups: [designated-officials]
- external_id: nws-portland-second-designated-official
  name: NWS Portland Second Designated Official
  organization: National Weather Service, Portland
  groups: [designated-officials]
- external_id: oem-communications-officer
  name: OEM Communications Officer
  organization: Oregon Emergency Management Division
  groups: [designated-officials]
- external_id: oem-communications-manager
  name: OEM Communications Manager
  organization: Oregon Emergency Management Division
  groups: [designated-officials]
- external_id: oem-administrator
  name: OEM Administrator
  organization: Oregon Emergency Management Division
  groups: [designated-officials]
- external_id: oem-plans-and-operations-officer
  name: OEM Plans and Operations Officer
  organization: Oregon Emergency Management Division
  groups: [designated-officials]
- external_id: associated-press
  name: Associated Press
  kind: partner
  groups: [wire-services]
- external_id: united-press-international
  name: United Press International
  kind: partner
  groups: [wire-services]
