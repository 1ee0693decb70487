# The county's own words for Appendix 2. Those that any dispatch center uses need no line here.
- {words: signal|code 500, situation: signal-500}
- {words: command|cmd|comm 100, situation: command-100}
- {words: bcwr, situation: water-rescue}
- {words: nkytrt|nktrt, situation: technical-rescue-team}
- {words: kchsem ~ request*|notify|notified|need*|respond|page, situation: unsure}
- {words: kdf + brush|grass|field|woods, situation: brush-fire}
- {words: "TANK coach|shuttle|trolley ~ {crash}", situation: bus-accident}
- {words: "{closed} ~ {road}|ky + @ky 16|17|536", situation: road-closure}
- {words: "{road} ~ block* + {a while} + @ky 16|17|536", situation: road-closure}
- {words: "{closed} ~ 71|75|275", situation: road-closure}
- {words: "{closed} ~ {road}|madison|dixie + @madison|mill|dixie pike|pk|rd|road|highway", situation: road-closure}
- {words: "{closed} + @brent spence", situation: road-closure}
- {words: "drown*|overboard + @ohio|licking|banklick", situation: waterway}
# Other names of the EHS facilities.
- {words: camco, facility: camco-chemical}
- {words: gliers, facility: gliers-meats}
- {words: blue grass quality|meat, facility: bluegrass-quality-meats}
- {words: bluegrass meat, facility: bluegrass-quality-meats}
- {words: firestone building|plant|factory, facility: firestone-building-products}
- {words: adm wild, facility: wild-flavors}
- {words: regal rexnord, facility: regal-beloit}
# These two also have shops all over the county, which are not the listed sites.
- {words: white castle, routine: true}
- {words: white castle ~ plant|factory|warehouse|distribution|bakery|ammonia, facility: white-castle}
- {words: united dairy farmer, routine: true}
- {words: udf|dairy ~ plant|factory|warehouse|distribution|ammonia + udf|united, facility: united-dairy-farmers}
