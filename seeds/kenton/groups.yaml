- slug: em-staff
  name: KCHSEM staff
  description: Kenton County Homeland Security Emergency Management. Told of watches and warnings.
- slug: officials
  name: County and city officials
  description: Told of warnings.
- slug: command-staff
  name: Public safety command staff
  description: Told of warnings.
- slug: directors
  name: KCHSEM and KCECC directors
  description: Told when a page goes unanswered to the end.
- slug: supervisors
  name: KCECC shift supervisors
  description: May authorize the sirens on a credible sighting.
- slug: state-desk
  name: State duty officer
- slug: nws
  name: National Weather Service
- slug: ehs-facilities
  name: EHS facilities
- slug: eas-stations
  name: EAS stations
- slug: officials-county
  name: "Officials: Kenton County"
- slug: officials-bromley
  name: "Officials: Bromley"
- slug: officials-covington
  name: "Officials: Covington"
- slug: officials-crescent-springs
  name: "Officials: Crescent Springs"
- slug: officials-crestview-hills
  name: "Officials: Crestview Hills"
- slug: officials-edgewood
  name: "Officials: Edgewood"
- slug: officials-elsmere
  name: "Officials: Elsmere"
- slug: officials-erlanger
  name: "Officials: Erlanger"
- slug: officials-fairview
  name: "Officials: Fairview"
- slug: officials-fort-mitchell
  name: "Officials: Fort Mitchell"
- slug: officials-fort-wright
  name: "Officials: Fort Wright"
- slug: officials-independence
  name: "Officials: Independence"
- slug: officials-kenton-vale
  name: "Officials: Kenton Vale"
- slug: officials-lakeside-park
  name: "Officials: Lakeside Park"
- slug: officials-ludlow
  name: "Officials: Ludlow"
- slug: officials-park-hills
  name: "Officials: Park Hills"
- slug: officials-ryland-heights
  name: "Officials: Ryland Heights"
- slug: officials-taylor-mill
  name: "Officials: Taylor Mill"
- slug: officials-villa-hills
  name: "Officials: Villa Hills"
