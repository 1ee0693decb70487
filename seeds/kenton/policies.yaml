# Appendix 2 says whom to page. The waits and the later steps are ours; change them in admin.
- slug: kchsem
  name: KCHSEM on-call, then the backup, then all staff
  steps:
    - {to: {on_call: [kchsem]}, channels: [sms], within: 300}
    - {to: {backup: [kchsem]}, channels: [sms, voice], within: 300}
    - {to: {groups: [em-staff]}, channels: [sms, voice], within: 300}
