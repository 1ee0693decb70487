- call_sign: KIH42
  city: Covington, KY
  office: ILN
  frequency: 162.55
  counties: Kenton
