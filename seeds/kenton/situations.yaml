# Alerts and Warning Procedures, Appendix 2. First, the CAD nature codes.
- slug: mass-casualty-incident
  name: Mass Casualty Incident
  code: "1MCI**"
  response: dispatch
- slug: hazardous-materials-incident
  name: Hazardous Materials Incident
  code: "1HZ**"
  response: dispatch
- slug: plane-crash
  name: Plane Crash
  code: "1PC**"
  response: dispatch
- slug: train-wreck-accident
  name: Train Wreck Accident
  code: "1TW**"
  response: dispatch
- slug: train-tanker-fire-leak
  name: Train Tanker fire/leak
  code: "1TT**"
  response: dispatch
- slug: fuel-gasoline-spill
  name: Fuel / Gasoline Spill
  code: "1FU**"
  response: dispatch
  questions: {gallons: Gallons spilled}
  when: {gallons: {over: 25}}
- slug: signal-500
  name: Signal 500
  code: "500**"
  response: dispatch
- slug: school-crisis
  name: School Crisis
  code: "1SC**"
  response: dispatch
- slug: technical-rescue
  name: Technical Rescue
  code: "1TRT**"
  response: dispatch
- slug: swift-water-rescue
  name: Swift Water Rescue
  code: "1SWR**"
  response: dispatch
# The situations for a text page.
- slug: eoc-activation
  name: Request to activate the EOC
  guidance: "Emergency Operations Center."
- slug: road-closure
  name: Major road closed
  guidance: "Any lane of I-71/75, I-275, US 25, KY 16, 17 or 536, or the like, for 30 minutes or more. Ask the units on scene how long."
  questions: {minutes: Minutes closed}
  when: {minutes: {at_least: 30}}
- slug: missing-person-alert
  name: Missing person who may need an alert
  guidance: "Amber, Golden, Golden-D, Green or Blue Alert."
- slug: search
  name: Active search for a lost or missing person
  guidance: "Not for a juvenile runaway or a suspect pursuit."
  questions: {runaway_or_pursuit: A runaway or a pursuit (yes or no)}
  when: {runaway_or_pursuit: {not: [true, "yes"]}}
- slug: water-rescue
  name: Water rescue agency requested
  guidance: "Boone County Water Rescue, or any other."
- slug: explosive
  name: Suspected explosive device, or an explosion
  guidance: "Bomb, suspicious package."
- slug: wmd
  name: Weapon of mass destruction, known or suspected
  guidance: "WMD: chemical, biological, radiological, nuclear or explosive."
- slug: ehs-facility
  name: Fire, explosion or release at an EHS facility
  guidance: "Give the address, and the facility is recognized."
- slug: waterway
  name: Incident on the Ohio River or another waterway
  guidance: "Drowning, barge breakaway, lost cargo, vessel fire, sinking or collision."
- slug: command-100
  name: Command 100 requested
  guidance: "The NKY Mobile Command Post."
- slug: hazmat-unit
  name: Regional Hazmat/WMD Response Unit requested
- slug: drug-lab
  name: Clandestine drug lab
  guidance: "Methamphetamine. Not if law enforcement says that no hazmat support is needed."
  questions: {hazmat_needed: Hazmat support needed (yes or no)}
  when: {hazmat_needed: {not: [false, "no"]}}
- slug: mass-casualty-report
  name: Mass casualty report, or unit requested
  guidance: "MCI."
- slug: bus-accident
  name: Accident with an occupied bus
  guidance: "School bus, TANK, Greyhound or tour bus."
- slug: bomb-threat
  name: Bomb threat at a critical facility
  guidance: "School, hospital or government building."
- slug: technical-rescue-team
  name: Technical Rescue Team responding
- slug: weather-damage
  name: Weather damage to structures or infrastructure
  guidance: "Storm, wind."
- slug: flooding
  name: Significant flooding
  guidance: "With road closures, damage, rescues or evacuations."
- slug: brush-fire
  name: Significant brush or grass fire
  guidance: "Needing mutual aid or the Division of Forestry."
- slug: utility-outage
  name: Widespread or prolonged utility outage
  guidance: "Power, water, gas."
- slug: evacuation
  name: Evacuation that needs reception and care
  guidance: "Hospital, nursing home, senior housing or large assembly."
- slug: unsure
  name: Not sure whether KCHSEM should know
  guidance: "When in doubt, notify."
# These have procedures of their own.
- slug: tornado-credible
  name: Tornado or funnel cloud, from a credible source
  guidance: "Trained public safety personnel, or a city or county official."
  response: other
- slug: tornado-unconfirmed
  name: Tornado or funnel cloud, from another source
- slug: spotter-report
  name: Severe weather report for the NWS
  guidance: |-
    Call the NWS at once when a spotter or another credible source reports severe weather, flash flooding or winter weather on this list.
    Tornado
    Funnel cloud
    Wall cloud
    Persistent rotation in the clouds
    Hail of half an inch or larger
    Any healthy tree uprooted or down
    Several healthy limbs down, 3 inches across or more
    An inch or more of rain in an hour, measured
    Significant or widespread storm damage
    Flooding that leads to an evacuation
    High water rescue from a roof or tree
    Vehicle carried away by flood water
    Water covering a road: give the depth, and whether it is moving or standing
    Water entering homes, not just basements
    Road closed or impassable from high water
    Small stream over its banks
    Damage from flash flooding
    Any freezing rain or drizzle
    Thunder or lightning with winter precipitation
    An inch or more of snow in an hour
    More than an inch of snow in the past 24 hours
    The first measurement of 2, 4 and 6 inches of snow
    Storm total snowfall
  response: other
  questions: {hail_inches: Hail size in inches (if only hail)}
  when: {hail_inches: {at_least: 0.5}}
- slug: eas-request
  name: Request for EAS or weather radio
  guidance: "Emergency Alert System."
  response: other
- slug: local-warning
  name: Warn by loudspeaker, transmitter or door to door
  guidance: "Vehicle PA, portable radio transmitter."
  response: other
