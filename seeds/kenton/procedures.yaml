# AW is the Alerts and Warning Procedures; OW is the Outdoor Warning System Plan.
- slug: weather-watch
  name: Weather watch
  trigger: weather
  when: {level: watch}
  steps:
    - name: Notify emergency management staff
      section: AW Appendix 1, IV.B.1
      action: notify
      params: {to: {groups: [em-staff]}, text: "{summary} Monitor the weather, and be ready to respond. No reply is needed."}
- slug: weather-warning
  name: Weather warning
  trigger: weather
  when: {level: warning}
  steps:
    - name: Notify staff, officials and command
      section: AW Appendix 1, IV.B.2
      action: notify
      params: {to: {groups: [em-staff, officials, command-staff]}, text: "{summary} Alert your people, and be ready to respond. No reply is needed."}
    - name: Relay to the Emergency Email Network
      section: AW Additional Warning Systems, B
      action: relay
      params: {subject: "{summary}", text: "{summary} {instruction}", details: "{description}"}
- slug: storm-warning
  name: Tornado or severe thunderstorm warning
  trigger: weather
  when: {event: [Tornado Warning, Severe Thunderstorm Warning]}
  steps:
    - name: Sound the sirens for a tornado
      section: OW Activation for Severe Weather, A
      action: siren
      when: {event: Tornado Warning}
    # The siren plan sounds for tornadoes only; the 2021 procedures add this. It can be switched off.
    - name: Sound the sirens for a severe thunderstorm
      section: AW Appendix 1, IV.B.2
      action: siren
      when: {event: Severe Thunderstorm Warning}
    - name: Make the radio announcement
      section: OW Activation Procedure
      action: task
      params:
        script: 'On 59 Fire Ops, 59 Covington, 59 North and 59 South: "The Kenton County Outdoor Warning Sirens are being activated for a {event} issued for Kenton County by the National Weather Service."'
    - name: Check that units heard the warning
      section: OW Activation Procedure
      action: task
      params: {script: Check the status of each unit in the affected area., every_minutes: 10}
    - name: Code Red call-out
      section: AW Appendix 1, IV.B.2
      action: callout
      params:
        channels: [voice, sms, email]
        text: "{message}"
- slug: dispatch
  name: Dispatch of the on-call official
  trigger: incident
  when: {any: [{response: dispatch}, {request: respond}]}
  steps:
    - name: Page the on-call official
      section: AW Appendix 2, Dispatch
      action: page
      params: {policy: kchsem, text: "{summary}"}
    - name: Add KCHSEM to the call
      section: AW Appendix 2, Dispatch
      action: task
      params: {script: "If CAD has not, add the on-call KCHSEM official to the incident and tone them out on the Fire Alert channel."}
- slug: notification
  name: Notification of the on-call official
  trigger: incident
  when: {any: [{response: notify}, {request: notify}, {unread: true}]}
  steps:
    - name: Page the on-call official
      section: AW Appendix 2, Notification
      action: page
      params: {policy: kchsem, text: "{summary}"}
- slug: ehs-facility
  name: Fire, explosion or release at an EHS facility
  trigger: incident
  # Anything at a facility counts, unless it is plainly something else.
  when:
    ehs: true
    any:
      - words: ["*fire*", "*smoke*", "*explo*", "*leak*", "*spill*", "*release*", "*haz*", "*chem*", "*odor*", "*fume*",
          "*gas*", "*vapor*", "*cloud*", "*smell*", "*ammonia*", "*chlorine*", "*acid*", "*expos*", "*burn*", "*inhal*"]
      - words: {not: ["*medical*", "ems", "ems *", "* ems", "* ems *", "*chest pain*", "fall*", "* fall*", "*traffic*", "*theft*", "*burglar*", "*parking*", "*lockout*", "*trespass*",
          "*back pain*", "*abdominal*", "*diabetic*", "*stroke*", "*lift assist*", "*laceration*", "*fracture*", "*childbirth*",
          "*assault*", "*domestic*", "*disorderly*", "*shoplift*", "*intrusion*", "*animal*", "*suspicious?person*", "*suspicious?vehicle*"]}
  steps:
    - name: Page the on-call official
      section: AW Appendix 2, Notification
      action: page
      params: {policy: kchsem, text: "{summary}"}
- slug: road-closure
  name: Long closure of a major road
  trigger: incident
  when: {situation: road-closure, minutes: {at_least: 30}}
  steps:
    - name: Call the state duty officer
      section: AW Appendix 2, Notification
      action: task
      params: {call: kyem-duty-officer, script: "Report the closure at {address}, and how long it is expected to last. If that is not known, ask the units on scene first."}
- slug: tornado-credible
  name: Credible tornado sighting
  trigger: incident
  when: {situation: tornado-credible}
  steps:
    - name: Sound the sirens again
      section: OW Activation for Severe Weather, A
      action: siren
      when: {in_force: Tornado Warning}
    - name: Sound the sirens
      section: OW Activation for Severe Weather, B
      action: siren
      when: {in_force: {not: Tornado Warning}}
      authority: official
      officials: {groups: [supervisors]}
    - name: Make the radio announcement
      section: OW Activation Procedure
      action: task
      params:
        script: 'As the sirens sound, on 59 Fire Ops, 59 Covington, 59 North and 59 South: "The Kenton County Outdoor Warning Sirens are being activated for the report of a Tornado/Funnel Cloud sighting at {address} in Kenton County."'
    - name: Check that units heard the warning
      section: OW Activation Procedure
      action: task
      params: {script: "Once the sirens sound, check the status of each unit in the affected area. Skip this when the weather has cleared.", every_minutes: 10}
    - name: Seek more confirmation
      section: OW Activation for Severe Weather, B
      action: task
      params: {script: "Ask the NWS, the media and units in the field. If the supervisor is in doubt, page the on-call KCHSEM official."}
- slug: tornado-unconfirmed
  name: Unconfirmed tornado report
  trigger: incident
  when: {situation: tornado-unconfirmed}
  steps:
    - name: Ask the closest units to confirm
      section: OW Activation for Severe Weather, B.1
      action: task
      params: {script: "Ask the law enforcement units closest to {address} whether they see it."}
- slug: spotter-report
  name: Report to the NWS
  trigger: incident
  # Storm damage and significant flooding page KCHSEM, and meet the NWS's criteria too.
  when: {situation: [spotter-report, tornado-credible, weather-damage, flooding], response: [other, notify]}
  steps:
    - name: Call the NWS in Wilmington
      section: AW Appendix 1, IV.B.3
      action: task
      params:
        call: nws-wilmington
        script: "Give your name and say that you are calling from Kenton County KCECC. Give the place ({address}), the time, what was seen and where the storm is moving. Say when the report came, and give the reporter's name and callback number. {text}"
- slug: eas-request
  name: Request for EAS
  trigger: incident
  when: {situation: eas-request}
  steps:
    - name: Ask the state to activate EAS
      section: AW Emergency Alert System
      action: task
      params: {call: kyem-duty-officer, script: "KYEM must authenticate the request. The message: {text}"}
- slug: local-warning
  name: Warning on the ground
  trigger: incident
  when: {situation: local-warning}
  steps:
    - name: Vehicle loudspeakers
      section: AW Additional Warning Systems, C
      action: task
      params: {script: "Send police, fire and EMS vehicles around {address} to announce: {text}"}
    - name: Portable transmitter
      section: AW Additional Warning Systems, A
      action: task
      params: {script: "Ask KCHSEM to set up the radio transmitter within five miles of {address}."}
    - name: Door to door
      section: AW Additional Warning Systems, D
      action: task
      params: {script: "Send teams to {address}. A call-out's list of the unreached says where to knock."}
- slug: feed-silent
  name: The weather feed is silent
  trigger: feed-silent
  steps:
    - name: Page the on-call official
      section: AW National Weather Service
      action: page
      params: {policy: kchsem, text: "{summary}"}
- slug: siren-test
  name: Monthly siren test
  trigger: siren-test
  steps:
    - name: Sound the test
      section: OW System Tests
      action: siren
      params: {signal: test}
      when: {weather: fair}
    - name: Sound the test, if the weather is fair
      section: OW System Tests
      action: siren
      params: {signal: test}
      when: {weather: unknown}
      authority: dispatcher
    - name: Sound the test despite the weather
      section: OW System Tests
      action: siren
      params: {signal: test}
      when: {weather: bad}
      authority: official
      officials: {on_call: [kchsem]}
- slug: siren-alarm
  name: A siren does not reset, or a test fails
  trigger: siren-alarm
  steps:
    - name: Page the on-call official
      section: OW System Monitoring
      action: page
      params: {policy: kchsem, text: "{summary}"}
- slug: siren-failure
  name: The sirens did not sound
  trigger: siren-failure
  steps:
    - name: Page the on-call official
      section: OW System Components
      action: page
      params: {policy: kchsem, text: "{summary} They can also be sounded from the EOC or a KCHSEM mobile device."}
- slug: siren-cancel-failure
  name: The sirens may still be sounding
  trigger: siren-cancel-failure
  steps:
    - name: Page the on-call official
      section: OW System Components
      action: page
      params: {policy: kchsem, text: "{summary} They can also be silenced from the EOC or a KCHSEM mobile device."}
- slug: siren-ordered
  name: Sirens sounded by a person
  trigger: siren-ordered
  when: {signal: [warning, emergency]}
  steps:
    - name: Make the radio announcement
      section: OW Activation Procedure
      action: task
      params:
        script: 'On 59 Fire Ops, 59 Covington, 59 North and 59 South: "The Kenton County Outdoor Warning Sirens are being activated for: {reason}"'
    - name: Check that units heard the warning
      section: OW Activation Procedure
      action: task
      params: {script: "Check the status of each unit in the affected area. Skip this when the danger has passed.", every_minutes: 10}
- slug: siren-emergency
  name: Sirens for another emergency
  trigger: siren-emergency
  steps:
    - name: Issue the media release
      section: AW Outdoor Warning Sirens
      action: task
      params: {script: "Send this to the media: {media_release}"}
