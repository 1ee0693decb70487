- slug: kchsem
  name: KCHSEM on-call
