# The announcer's words are the plan's. A real code word is never kept in a plan.
- slug: tsunami
  name: Oregon Tsunami Warning Network
  members: stations
  officials: designated-officials
  wire_services: wire-services
  script: |-
    DO NOT ACTIVATE THE TWO-TONE ATTENTION SIGNAL.
    ANNOUNCER: WE INTERRUPT THIS PROGRAM TO PROVIDE YOU WITH IMPORTANT INFORMATION CONCERNING THE OREGON COAST. PLEASE STAND BY.
    WE INTERRUPT THIS PROGRAM TO ACTIVATE THE TSUNAMI WARNING SYSTEM AT THE REQUEST OF {authority}. NOW, HERE WITH IMPORTANT INFORMATION FOR OREGON COASTAL RESIDENTS, HERE IS {official} WITH THE {agency}.
    (PLAY THE TAPED MESSAGE.)
    ANNOUNCER: THIS CONCLUDES THIS TSUNAMI WARNING BROADCAST. WE NOW RESUME NORMAL BROADCASTING. PLEASE STAY TUNED FOR FURTHER INFORMATION.
  # Used with --demo-people only. The code word is printed in the public plan; the PIN is invented.
  demo: {code_word: Operation Goldfish, pin: "246810"}
