- slug: tsunami-warning
  name: Tsunami warning for the coast
  trigger: weather
  when: {event: Tsunami Warning}
  steps:
    - name: Draft the statement and page both warning points
      section: Activation Procedures for Officials
      action: bridge
      params:
        network: tsunami
        text: "A tsunami warning is in effect for the Oregon coast, from the National Tsunami Warning Center. {instruction} {hazard} It stands until {until}. I repeat: a tsunami warning is in effect for the Oregon coast. Stay tuned for more information."
# The plan covers a possible tsunami too, and leaves it to an official whether to activate.
- slug: tsunami-advisory
  name: Tsunami advisory for the coast
  trigger: weather
  when: {event: Tsunami Advisory}
  steps:
    - name: Page both warning points
      section: How the System Works
      action: page
      params:
        to: {groups: [designated-officials, warning-points]}
        channels: [sms, voice, email]
        ack: {within: 120, then: [{}]}
        text: "{summary} Decide now whether to activate the network. No station has been called."
- slug: tsunami-watch
  name: Tsunami watch for the coast
  trigger: weather
  when: {event: Tsunami Watch}
  steps:
    - name: Page both warning points
      section: How the System Works
      action: page
      params:
        to: {groups: [designated-officials, warning-points]}
        channels: [sms, voice, email]
        ack: {within: 300, then: [{}]}
        text: "{summary} Be ready to activate the network. No station has been called."
