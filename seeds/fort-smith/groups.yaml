- slug: supervisors
  name: Supervisors
  description: Any of them, sworn or non-uniformed, may authorize the sirens.
- slug: telecommunicators
  name: Telecommunicators
  description: Must sound the sirens if no supervisor can be reached.
- slug: state-police
  name: Arkansas State Police
  description: Sounds the sirens if the Communications Center cannot.
- slug: patrol
  name: Patrol units
  description: Confirm from the field that the sirens sounded.
