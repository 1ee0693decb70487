- slug: kcecc
  name: Kenton County Emergency Communications Center
  state: KY
  notes: The sirens can also be sounded from the EOC, 1840 Simon Kenton Way, Covington.
