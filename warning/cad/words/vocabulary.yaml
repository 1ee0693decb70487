# The words of any US dispatch center. An agency adds its own under Synonyms in admin.
# Each value is phrases between commas, in the form that phrases.py describes. Plurals are implied.
# One with a # needs quotes or a > before it, or YAML takes the rest for a comment.

abbreviations:
  accident: acc, accd, accid, acdt, accdt
  activation: activ
  aircraft: acft
  building: bldg
  chemical: chem
  closed: clsd
  collapse: coll
  confined: conf
  damage: dmg
  department: dept
  device: dev
  emergency: emerg, emer
  evacuation: evac, evacs
  explosion: expl, explo
  hazardous: haz, hzd
  hazmat: hzmt, hazmt, hzmat, hasmat, hazmats
  highway: hwy
  injury: inj, injs, injuries
  juvenile: juv
  lane: ln, lns
  material: mat, mats, matl
  missing: msng
  mutual: mut
  package: pkg
  patients: pts
  person: pers, prsn, subj, subject
  power: pwr
  railroad: rr
  requested: req, reqd
  rescue: resc, rsq, rscu
  school: sch, schl
  signal: sig
  structure: struct, struc, strct
  suspicious: susp
  technical: tech
  threat: thrt
  unknown: unk, unkn
  vehicle: veh, vehs
  versus: vs, v
  water: wtr
  weather: wx

# A word that is one slip away from these is read as them.
misspelled: >
  ammonia, casualty, chemical, chlorine, clandestine, derailment, explosion, hazardous,
  radiological, suspicious

# These mean something else, and are passed over.
ignored: >
  bus stop|shelter|station|bench|pass|garage|lane|terminal|depot|boy|person, bus #|##|### highway,
  train station|whistle|horn, bath|bug|flea|smoke|stink|roach bomb, explosive diarrhea|temper|disorder|behavior,
  plane|airplane ticket, model|toy|rc plane|airplane|train|boat|helicopter, blood vessel, crash cart,
  acid reflux, gas station|pedal|grill|stove, fire alarm|drill|department|dept|units|unit|crew|chief|marshal|station|hydrant|lane|police,
  flood light, lab work|result|test|mix|puppy, black|yellow|chocolate lab, search warrant,
  shooting basket|hoop|pool|pain,
  drowning in|out debt|bills|work|noise, guard|hand|bed rail, boat ramp|trailer|store,
  river|creek|lake|pond|railroad|canal|harbor|school|hospital|tornado|trench|marina
  rd|road|st|street|ave|avenue|dr|drive|lane|ct|court|pike|way|blvd|cir|pkwy

terms:
  crash: >
    accident, crash*, wreck*, collision, collid*, mva, mvc, mvi, tc, pia, rollover, roll over, rolled over,
    overturn*, flipped, versus, struck, hit, rear end*, rearend*, t bone*, sideswip*, side swip*,
    on its side, 10 50, 10 45, 10 46, ran|went|slid off, into|in a|the ditch, ran into, head on
  fire: fire, smoke, smoking, flame, burning, ablaze, engulfed, afire
  leak: leak*, spill*, spilt, releas*, ruptur*, punctur*, venting, pouring, spewing, breach*, gushing, dumped, escaping
  hazard: "{fire}, {leak}, {hazmat}, {chemical}, explo*, blast, odor, smell, fume, vapor, cloud, gas"
  hazmat: hazmat, hazardous material, hazardous substance|chemical|waste|spill|leak|release|cargo
  chemical: >
    chemical, chlorine, ammonia, anhydrous, acid, caustic, corrosive, toxic, cyanide, pesticide, solvent,
    mercury, hydrogen, h 2 s, nh 3, cl 2, benzene, phosgene, peroxide, sulfur dioxide, formaldehyde,
    sodium hydroxide, lye, toluene, methanol, acetone, oxidizer, unknown substance|liquid|material|gas|product
  fuel: fuel, gasoline, diesel, kerosene, petroleum, oil, ethanol, saddle tank
  aircraft: aircraft, air craft, plane, airplane, helicopter, helo, chopper, jet, airliner, cessna, piper, beechcraft, medevac, blimp, ultralight, glider, hot air balloon
  train: train, locomotive, railcar, rail car, railroad car, boxcar, freight car, amtrak, csx
  tank car: tank car, tankcar, railcar, rail car, train|rail|railroad tanker|car|tank, locomotive, train
  bus: bus, busses, schoolbus, greyhound, motorcoach, motor coach, charter|chartered|tour|transit|passenger coach, megabus, shuttle, trolley, paratransit
  vessel: boat, vessel, barge, towboat, tugboat, tug, riverboat, houseboat, ferry, yacht, watercraft, pontoon, jet ski, kayak, canoe, marina
  water: river, creek, lake, pond, stream, reservoir, canal, waterway, dam, harbor, marina, quarry
  person: >
    person, people, man, woman, male, female, child, children, kid, boy, girl, juvenile, teen, toddler, adult, worker,
    victim, swimmer, driver, occupant, someone, party, body, kayaker, boater, fisherman, hiker, hunter, patient, resident, yom, yof
  car: car, vehicle, truck, suv, van, auto, pickup, motorist
  school: school, elementary, academy, campus, college, university, preschool, classroom
  closed: closed, closure, closing, shut down, shutdown, shutting down, shut, impassable, detour*
  road: road, rd, roadway, lane, highway, interstate, freeway, expressway, ramp, bridge, nb, sb, eb, wb, northbound, southbound, eastbound, westbound, directions, traffic
  major road: >
    interstate, freeway, expressway, turnpike, highway, i ##|###, us|sr|rt|rte|route #|##|###
  storm: storm, thunderstorm, tstorm, wind, tornado, hail, lightning, weather, microburst, derecho, ice, snow
  building: >
    building, structure, house, home, residence, roof, barn, garage, trailer, apartment, church, school,
    business, store, bridge, tower, substation, wall
  care facility: >
    hospital, nursing, senior, assisted living, care center|facility|home, retirement, rehab, {school},
    apartment, high rise, highrise, hotel, motel, arena, stadium, mall, jail, complex, convention
  wide: >
    widespread, wide spread, prolonged, extended, major, large, citywide, countywide, city|county|area wide, entire, whole,
    thousand, hundred, ###|####|##### without|out, half|most|all the|of city|town|county, half|most|all of the city|town|county, out for * hours|days, out since yesterday, ###|####|##### customers|homes|residents|houses|people|meters, several|multiple|many blocks|neighborhoods|streets|subdivisions|cities
  outage: >
    outage, blackout, power out|failure|loss, power is out, without power|water|electric*|gas|service, no power|water|electric*,
    lost power|water, loss of power|water, utility failure|disruption, service disruption|interruption, out of water
  damaged: >
    damag*, collaps*, destroy*, leveled, flattened, blown|blew|torn|tore|ripped|took|peeled, roof off, toppled, snapped, crushed, knocked over|down, brought down, caved, gone, torn off
  coming out: coming|running|flowing|dripping from|out, fuming, off gassing
  exposed: eyes|throat|skin burning, burning eyes|throat, trouble|difficulty breathing, cant breathe, coughing, overcome, passed out, dizzy, sick
  pit: well, manhole, shaft, silo, trench, sewer, cistern, ravine, cave, sinkhole, culvert, vault, pit, excavation, storage|septic|holding tank, vat, storm drain
  many: "##, ###, ## plus, dozen, numerous, many"
  tree: tree, limb, branch, oak, maple, pine
  caught: trapped, pinned, stuck, stranded, buried, caught, entrap*, entangled, engulfed, wedged
  a while: >
    hour, hr, extended, prolonged, indefinite*, overnight, reconstruction, recon, further notice, 30|35|40|45|50|60|75|90|120 min|minute
  small: small, minor, little, tiny
  # An amount beside these may yet grow.
  growing: >
    so far, still, continu*, ongoing, active*, leaking, pouring, spreading, over, more, greater, plus, least, excess,
    exceed*, unknown, tanker, per, each, drain, sewer, {water}, large, major, longer, indefinite*, ago, eta, already, additional, another, until

# What a page's words answer, if the situation asks it.
answers:
  hazmat_needed:
    "no": "!{hazmat}"
  runaway_or_pursuit:
    "yes": runaway, run away, pursuit, fled, fleeing, manhunt, search* + suspect, suspect ran

# A situation takes the words of the first topic that its name or slug fits.
topics:
  facility:
    # It is known by the facility, and must not take the words for any explosion.
    situations: ehs
  hazmat team:
    situations: "{hazmat} ~ unit|team"
    anywhere: "{hazmat} ~ team|unit|squad|support|requested|request*, wmd ~ unit|team, decon team|unit"
  drug lab:
    situations: lab, laboratory
    anywhere: >
      meth|methamphetamine|drug|clandestine|clan|fentanyl|narcotic|dmt lab|laboratory, methlab, meth|methamphetamine ~ cook*|manufactur*|making|lab,
      one pot, shake and|n bake, clandestine
  weapon of mass destruction:
    situations: wmd, mass destruction, cbrn, cbrne
    anywhere: >
      wmd, mass destruction, cbrn, cbrne, anthrax, ricin, sarin, nerve agent|gas, mustard gas, dirty bomb, radiological, radioactive,
      radiation ~ leak*|alarm|release*|detect*|source|emergency|incident|symbol|exposure, bioterror*, terrorism, terrorist attack,
      people|several|multiple ~ collapsing|convulsing|seizing, chemical|biological|bio|nuclear attack|weapon|agent|threat|device|warfare, suspicious powder|substance,
      powder + envelope|letter|mail|mailroom|package|parcel
    natures: white|unknown powder, nuclear, biological, radiation, terror*
  tank car:
    situations: train|rail|railroad ~ tanker|tank, railcar
    anywhere: "{tank car} ~ {leak}|{fire}|{coming out}|vapor|fume|cloud|hissing"
  hazardous materials:
    situations: "{hazmat}"
    anywhere: >
      {chemical} ~ {leak}, {chemical} ~ cloud|fume|vapor|plume, chemical fire|reaction|exposure|odor|smell|incident|emergency|suicide,
      chlorine|ammonia ~ odor|smell|gas|exposure, odor|smell of chemical, vapor|gas|yellow|green|orange cloud|plume, tanker|placard*|drum|tote ~ {leak},
      tanker ~ overturn*|rollover|rolled|{fire}, tanker on its side, placard ####, propane|lpg|lng|pipeline ~ ruptur*|tanker, pipeline ~ {leak},
      {chemical} + {exposed} + mix*|people|workers|employees|students|patients|several|multiple|inhal*, liquid|substance|fume|vapor|cloud + {leak}|{coming out} + {exposed}|trailer|drum|tanker|container|barrel,
      {chemical} ~ {coming out}, people|workers|employees|students|several|multiple ~ {exposed} + odor|smell|fume|vapor|gas,
      gas main ~ {leak}|break|broken|struck|hit, {hazmat}
    natures: hm, hz, hazardous incident, chemical incident|emergency, major|large gas leak, propane ~ {leak}
  fuel spill:
    situations: "{fuel} ~ spill|leak"
    anywhere: "{fuel} ~ {leak} + gal|gallon|tanker|semi|tractor|saddle|large|major|drain|sewer|{water}, {fuel} spill* + {road}|lot|ground|pump|station|truck|tank|floor,
      gal|gallon ~ {fuel}|gas + {leak}|lost|losing|ground|{road}|drain|{water}, {fuel} ~ sheen|slick + @{water}, {fuel} ~ drain|sewer|{water}, fuel|diesel|gasoline spill"
    natures: "{fuel} ~ {leak}, gas spill"
    unless: "{small}"
  mass casualty:
    situations: mass casualty, mci
    anywhere: >
      mci, mass|multi|multiple casualty|casualties|cas, mascal, masscal, mass shooting|stabbing|fatality|fatalities|injury,
      {many} patients|victims|casualties|injured|hurt|wounded, {many} people|persons|students|passengers|workers|kids|children|residents ~ injured|hurt|sick|down|shot|ill|vomiting|overcome|unconscious,
      5|6|7|8|9 people|persons|victims shot|stabbed|trapped|unconscious|down,
      dozens ~ injured|hurt|sick|patients|victims, multiple|several people|victims|persons shot,
      active shooter|shooting|assailant|killer|attacker
    natures: multiple|multi patient|victim, active threat
  aircraft:
    situations: "{aircraft}"
    anywhere: >
      {aircraft} ~ crash*|accident|wreck*|collision|collid*|{fire}, {aircraft} down|emergency|into|hit|struck|versus,
      {aircraft} ~ went|go|goes|going|gone|is|came|coming|nose down, {aircraft} ~ in|into the trees|{water},
      {aircraft} ~ landed|landing ~ {major road}|road, {aircraft} ~ overturn*|flipped|upside|mayday, downed|down {aircraft}, crash|hard|forced|emergency landing, aviation accident|crash|emergency
    natures: "{aircraft} ~ down|emergency|incident|distress|trouble, alert 2|3|ii|iii, air crash"
  train:
    situations: train, derailment, railroad
    anywhere: "derail*, {train} ~ {crash}, {crash} + by|with|into ~ {train}, {train} ~ off|left|jumped ~ track|rail, rail|railroad|railway accident|crash|collision, rail road accident|crash|collision"
    natures: "{train}|rail|railroad ~ incident|emergency"
  school crisis:
    situations: school ~ crisis|emergency|violence|shooting
    anywhere: >
      school crisis|shooting|shooter|violence|stabbing,
      shooter|gunman|shooting|shots|hostage|stabbing|stabbed|gun|firearm|rifle|handgun|pistol|shotgun|weapon|armed|lockdown|intruder + @{school},
      locked|lock down + @{school}, active threat|assailant + @{school}
    natures: school ~ emergency|threat|lockdown|weapon|crisis
  swift water:
    situations: swift water, swiftwater
    anywhere: >
      swift|fast|moving|rushing water + rescue|{person}|{car}, swiftwater, swept away|off|downstream|into|down|under, flood|floodwater rescue, high water rescue,
      trapped|stranded|stuck ~ floodwater|current, trapped|stranded|stuck ~ high|rising|flood water, low head dam,
      {caught} + {car}|{person}|motorist + water ~ rising|rushing|window|roof|hood
    natures: swift water, swr
  water rescue:
    situations: water rescue
    anywhere: >
      water|river|ice|dive|boat|marine|lake rescue, dive team, divers, through|thru the ice, through|thru ice, overboard,
      {person}|{car} in|into {water}, {person}|{car} in|into the|a water|{water}, {person}|{car} in|into the * {water},
      fell|jumped|went|drove|slid|rolled|ran in|into ~ {water}, {car} ~ submerged|sinking, jumped ~ bridge
    natures: rescue ~ water|river|ice|boat|marine, {person}|{car} in water, water emergency|recovery, jumper + @bridge
  waterway:
    situations: waterway, river, vessel, drowning, marine
    anywhere: >
      drown* + @{water}|{vessel}, barge + breakaway|loose|adrift|drifting|broke|broken|cargo|load|aground,
      {vessel} ~ {fire}|sink*|sank|sunk*|capsiz*|explo*|aground|distress|swamped, {vessel} ~ {crash} + @{water}|barge|towboat|vessel|pier|water,
      {vessel} ~ taking on water, {vessel} ~ taking water, capsiz*, boat|boating|marine accident|collision|crash, {vessel} ~ collid*|collision
    natures: drown*, {vessel} ~ {crash}|emergency|incident, barge, marine|river emergency|incident|fire
    unless: "@pool|bathtub|tub|bath|spa"
  technical rescue:
    situations: technical rescue
    anywhere: >
      technical|trench|rope|collapse|cave|tower|silo|machinery|industrial|cliff|angle rescue, confined space, high|low angle, trt, usar,
      urban search, trench|excavation ~ collaps*|cave*|buried|trapped, cave in, caved in, structure|structural|building|scaffold*|crane collaps*,
      roof|wall|floor|deck|garage|house|bridge ~ collaps* + trapped|pinned|buried|inside|underneath|under, grain bin|silo|engulfment,
      buried ~ {person}|waist|chest|neck|alive + dirt|ditch|trench|hole|soil|rubble|debris|grain|mud|wall, {caught} ~ platform|rubble|trench|silo|manhole|tower|crane|scaffold*|cliff|ledge,
      {caught}|fell|fallen|unresponsive|unconscious|down ~ in|into|inside|down a|an|the {pit} + {person}|rescue,
      {caught}|fell|fallen|unresponsive|unconscious ~ in|into|inside|down * * {pit} + {person}|rescue, {caught}|fell in|into|inside|down {pit}, {person} down a|the {pit},
      fell|fallen|stuck|stranded ~ cliff, hanging|dangling|suspended ~ harness|scaffold*|crane, caught|trapped|pinned|entangled ~ machine*|auger|conveyor|press|baler|compactor|lathe|pto|roller
    natures: >
      rescue ~ technical|trench|rope|collapse|cave|confined|machinery|industrial|special*, trench, collapse ~ structure|structural|building|roof|wall|bridge,
      machinery|industrial ~ entrapment
  bomb threat:
    situations: bomb threat
    anywhere: bomb|bombing ~ threat*, threat* ~ blow up, going to blow up, 10 89
  explosive:
    situations: explosive, explosion, bomb
    anywhere: >
      explosion, explosive, exploded, blew up, detonat*, bomb, pipebomb, bombing, ied, eod, grenade, dynamite, ordnance, uxo, bleve,
      blasting cap, blast|boom + {damaged}|shook|debris|fireball, molotov, mortar round|shell, artillery shell, incendiary device, suspicious package|device|backpack|bag|item|object|suitcase|parcel|briefcase|box,
      wires|fuse|timer|ticking ~ pipe|timer|package|device|bag|backpack|box|cooker|suitcase + suspicious|left|found|taped|unattended|ticking
    natures: blast, suspicious ~ package|device, unattended package|bag
  bus:
    situations: bus
    anywhere: "{bus} ~ {crash}, accident|crash*|wreck*|collision|mva|mvc|rollover + {bus}, {crash} + {bus} ~ involv*|occupied|aboard|onboard|board|passenger|student|children|kids|rider"
    natures: "{crash} + {bus}"
  operations center:
    situations: eoc, operations center
    anywhere: eoc, emergency operation center, emergency ops center
  command post:
    situations: "command post|vehicle|unit, command ###, mobile command"
    anywhere: mobile command, command post|vehicle|bus|trailer|truck ~ request*|need*|respond*|want*|send
    natures: command post
  road closure:
    situations: road|highway|interstate ~ {closed}
    anywhere: >
      {closed} ~ {road}|{major road} + @{major road}, all|both lanes|directions ~ {closed}|block*, all * lanes ~ {closed}|block*,
      reopen* ~ {a while} + @{major road}, {road}|{major road} ~ block* + {a while} + @{major road}, {closed} ~ {a while} + {crash}|{road} + @{major road}
    natures: "{road}|{major road} ~ {closed}"
  missing person alert:
    situations: missing ~ alert, amber
    anywhere: >
      amber|golden|silver|green|blue|ashanti|ian alert, golden d, child ~ abduct*|kidnap*,
      missing|wander*|lost ~ {person}|father|mother|husband|wife|son|daughter|veteran + dementia|alzheimer*|autis*|endangered|nonverbal|impair*|disabled,
      cant|cannot|unable ~ find|locate + dementia|alzheimer*|autis*|child|toddler,
      missing ~ dementia|alzheimer*|autis*|endangered|veteran, walked|wandered away|off + dementia|alzheimer*|autis*,
      gone|disappeared|vanished|eloped + dementia|alzheimer*|autis* + foot|since|seen|door
    natures: abduction, kidnap*, missing ~ critical|risk|elderly|child
    unless: runaway, run away
  search:
    situations: search
    anywhere: >
      search and rescue, search rescue, sar, ground|grid|land|active search, search party|team|dog|operation,
      search*|bloodhound|drone + missing|lost ~ {person}, search*|bloodhound|drone|tracking + wander*|walkaway|dementia|alzheimer*|autis*,
      search*|bloodhound|drone|tracking + walked away|off, search*|bloodhound|drone|tracking + last seen + {person}, lost|missing|overdue hiker|hunter|child|toddler|boater|swimmer
    natures: missing|lost|overdue ~ {person}|elderly|senior, search, missing
    unless: returned, has|was been|found|located + found|located, dog|cat|pet|property|item|plate|wallet|phone|purse ~ missing|lost, building|vehicle search
  tornado:
    situations: tornado, funnel cloud
    anywhere: funnel cloud, tornado ~ ground|sight*|spotted|touch*|seen|sees|saw
    natures: tornado, funnel
    unless: tornado watch|warning|siren|drill
  weather damage:
    situations: weather|storm|wind ~ damage
    anywhere: >
      {storm} + {damaged} ~ {building}|pole|infrastructure|widespread, storm|wind|tornado|hail|weather damage, roof ~ blown|blew|torn|ripped,
      {tree} ~ on|into|through|thru|onto {building}, {tree} ~ on|into|through|thru|onto * {building}|bedroom|kitchen|room|porch + {storm}|fell|fallen|down,
      lightning ~ {building} + struck|strike|hit
    natures: weather|storm incident|related|emergency, damage ~ {storm}, tree ~ house|structure|building|home, lightning strike
  flooding:
    situations: flood*
    anywhere: >
      flash flood*, floodwater, flood water, flood* + {closed}|evacuat*|rescue|stranded|trapped|homes|houses|rain|{water},
      water over|across|covering road|roadway|bridge|highway, water over|across|covering the road|roadway|bridge|highway,
      {road}|street ~ underwater|flooded|washout, {road}|street ~ under water, {road}|street ~ washed out|away, {water} ~ over the road|bridge, {water} ~ overflow*,
      high|rising water + {closed}|evacuat*|stranded|homes|houses, out of its|their banks, over its|their banks, levee|dam|floodwall ~ breach*|fail*|break|overtop*
    natures: flood*, high water
    unless: basement, pipe, toilet, water heater, sprinkler, washer, sink, sump, plumbing
  brush fire:
    situations: brush|grass|wildland ~ fire, wildfire
    anywhere: >
      wildfire, wild|wildland|forest fire, brush|grass|field|woods|vegetation|hillside|brushfire|grassfire + fire|burning|brushfire|grassfire + mutual aid,
      brush|grass|field|woods|vegetation|hillside + {fire} + forestry|acres|spreading|threatening, brushfire|grassfire + forestry|acres|spreading
    natures: brush|grass|field|woods|vegetation|wildland ~ fire, brushfire, grassfire
    unless: "{small}, mulch, contained, extinguished, controlled, under control, is out, smoldering, !mutual aid, #|## x|by #|##"
  outage:
    situations: outage, utility
    anywhere: "{outage} + {wide}, blackout ~ city|county|area, boil water, substation ~ {fire}|fail*|down, water main + {wide}|hospital, 911 ~ outage"
    natures: "{outage}"
    unless: single|one house|home|residence|customer|apartment, only ~ house|home|residence|apartment|her|his|caller, neighbors have, breaker
  evacuation:
    situations: evacuation
    anywhere: >
      evacuat* + @{care facility} + {hazard}|{outage}|flood*|threat*|{damaged}|patients|residents, evacuat* + shelter*|reception|neighborhood|subdivision|block|homes|residents|radius|area|displaced,
      need*|request*|open* ~ shelter + residents|displaced|families|patients, moving|relocat* ~ residents|patients|everyone + {hazard}|{outage}|flood* + @{care facility},
      red cross + shelter|displaced + ##|###|residents|families, open*|need*|request* ~ reception center, shelter in place,
      clearing|emptying ~ {building} + @{care facility} + residents|patients, residents|families|patients ~ somewhere|nowhere|place to go|stay + {many}
    natures: evacuat*
