- slug: communications-center
  name: Fort Smith Police Communications Center
  city: Fort Smith
  state: AR
  groups: [telecommunicators]
- slug: backup-center
  name: Backup Emergency Operations Center
  address: 8400 South Zero
  city: Fort Smith
  state: AR
