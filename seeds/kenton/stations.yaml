# The designated EAS stations. Requests to use them go through the state duty officer.
- slug: wlw-am
  name: WLW-AM
  call_sign: WLW
  service: am
  frequency: "700"
  city: Cincinnati
  state: OH
  groups: [eas-stations]
- slug: wcvn-tv
  name: WCVN KET
  call_sign: WCVN
  service: tv
  frequency: "54"
  city: Covington
  state: KY
  groups: [eas-stations]
