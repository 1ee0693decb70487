# Section VI C: the only codes that may be used. National ones are listed, and never originated.
# Category, urgency, severity and certainty are for CAP. The plan predates CAP, so they are ours.

# Warning codes
- code: EAN
  name: Emergency Action Notification
- code: EAT
  name: Emergency Action Termination
- code: RMT
  name: Required Monthly Test
- code: RWT
  name: Required Weekly Test
- code: CAE
  name: Child Abduction Emergency
  category: Rescue
- code: CDW
  name: Civil Danger Warning
  category: Security
  severity: Extreme
- code: CEM
  name: Civil Emergency Message
- code: EQW
  name: Earthquake Warning
  category: Geo
  certainty: Observed
- code: EVI
  name: Evacuation Immediate
  severity: Extreme
- code: FRW
  name: Fire Warning
  category: Fire
- code: FFW
  name: Flash Flood Warning
  category: Met
- code: HMW
  name: Hazardous Materials Warning
  category: CBRNE
- code: LEW
  name: Law Enforcement Warning
  category: Security
- code: TOE
  name: 9-1-1 Telephone Outage Emergency
  category: Infra
  severity: Moderate
- code: NUW
  name: Nuclear Power Plant Warning
  category: CBRNE
  severity: Extreme
- code: RHW
  name: Radiological Hazard Warning
  category: CBRNE
  severity: Extreme
- code: SPW
  name: Shelter In Place Warning
- code: TOR
  name: Tornado Warning
  category: Met
  severity: Extreme

# Optional codes
- code: NIC
  name: National Information Center
  warning: false
- code: NPT
  name: National Periodic Test
  warning: false
- code: BZW
  name: Blizzard Warning
  warning: false
  category: Met
- code: FFA
  name: Flash Flood Watch
  warning: false
  category: Met
  urgency: Future
  certainty: Possible
- code: FFS
  name: Flash Flood Statement
  warning: false
  category: Met
  urgency: Expected
  severity: Moderate
- code: FLW
  name: Flood Warning
  warning: false
  category: Met
- code: FLA
  name: Flood Watch
  warning: false
  category: Met
  urgency: Future
  certainty: Possible
- code: FLS
  name: Flood Statement
  warning: false
  category: Met
  urgency: Expected
  severity: Moderate
- code: HWW
  name: High Wind Warning
  warning: false
  category: Met
- code: HWA
  name: High Wind Watch
  warning: false
  category: Met
  urgency: Future
  certainty: Possible
- code: NMN
  name: Network Message Notification
  warning: false
  category: Other
  severity: Minor
- code: DMO
  name: Practice/Demo Warning
  warning: false
- code: SVR
  name: Severe Thunderstorm Warning
  warning: false
  category: Met
- code: SVA
  name: Severe Thunderstorm Watch
  warning: false
  category: Met
  urgency: Future
  certainty: Possible
- code: SVS
  name: Severe Weather Statement
  warning: false
  category: Met
  urgency: Expected
  severity: Moderate
- code: SMW
  name: Special Marine Warning
  warning: false
  category: Met
- code: SPS
  name: Special Weather Statement
  warning: false
  category: Met
  urgency: Expected
  severity: Moderate
- code: TOA
  name: Tornado Watch
  warning: false
  category: Met
  urgency: Future
  certainty: Possible
- code: WSW
  name: Winter Storm Warning
  warning: false
  category: Met
- code: WSA
  name: Winter Storm Watch
  warning: false
  category: Met
  urgency: Future
  certainty: Possible
