# Attachment V.
- call_sign: KDO-94
  city: Akron
  office: CLE
  frequency: 162.4
  counties: Ashland, Carroll, Columbiana, Harrison, Holmes, Jefferson, Mahoning, Medina, Portage, Summit, Trumbull, Tuscarawas, Wayne, Stark
- call_sign: KXI-94
  city: Angola, IN
  office: IWX
  frequency: 162.425
  counties: Defiance, Fulton, Williams
- call_sign: KIH-39
  city: Ashland, KY
  office: RLX
  frequency: 162.55
  counties: Lawrence, Scioto, Gallia
- call_sign: KZZ-46
  city: Athens
  office: RLX
  frequency: 162.425
  counties: Athens, Gallia, Hocking, Jackson, Meigs, Morgan, Perry, Vinton, Washington
- call_sign: WWF-35
  city: Bridgeport
  office: PBZ
  frequency: 162.525
  counties: Belmont, Carroll, Columbiana, Coshocton, Guernsey, Harrison, Jefferson, Monroe, Morgan, Muskingum, Noble, Perry, Tuscarawas, Washington
- call_sign: WXJ-47
  city: Cambridge
  office: PBZ
  frequency: 162.475
  counties: Belmont, Carroll, Coshocton, Guernsey, Harrison, Jefferson, Licking, Monroe, Morgan, Muskingum, Noble, Perry, Tuscarawas, Washington
  notes: At High Hill.
- call_sign: KZZ47
  city: Carey
  office: CLE
  frequency: 162.525
  counties: Crawford, Hancock, Hardin, Marion, Seneca, Wyandot
- call_sign: KHB-97
  city: Castalia
  office: CLE
  frequency: 162.4
  counties: Ashland, Crawford, Erie, Hancock, Huron, Lorain, Ottawa, Richland, Sandusky, Seneca, Wood, Wyandot
- call_sign: KHB-59
  city: Chesterland
  office: CLE
  frequency: 162.55
  counties: Ashtabula, Cuyahoga, Erie, Geauga, Huron, Lake, Lorain, Medina, Portage, Summit
- call_sign: KIG-86
  city: Columbus
  office: ILN
  frequency: 162.55
  counties: Athens, Champaign, Clark, Delaware, Fairfield, Fayette, Franklin, Greene, Hocking, Knox, Licking, Madison, Marion, Morgan, Morrow, Muskingum, Perry, Pickaway, Pike, Ross, Union, Vinton
- call_sign: KIH-42
  city: Covington, KY
  office: RLX
  frequency: 162.55
  counties: Butler, Warren, Clermont, Brown, Clinton, Hamilton, Highland
- call_sign: KEC-58
  city: Erie, PA
  office: CLE
  frequency: 162.4
  counties: Ashtabula
- call_sign: WXJ-58
  city: Ft. Wayne, IN
  office: IWX
  frequency: 162.55
  counties: Defiance, Paulding, Van Wert
- call_sign: WXL-51
  city: Holland
  office: CLE
  frequency: 162.55
  counties: Fulton, Hancock, Henry, Lucas, Ottawa, Sandusky, Seneca, Wood
  notes: Also airs warnings for Defiance and Williams Counties, for relay to the EAS.
- call_sign: WXJ-93
  city: Lima
  office: ILN
  frequency: 162.4
  counties: Allen, Auglaize, Hancock, Hardin, Logan, Mercer, Paulding, Putnam, Shelby, Van Wert, Wyandot
- call_sign: WWG-57
  city: Mansfield
  office: CLE
  frequency: 162.45
  counties: Ashland, Crawford, Holmes, Knox, Licking, Marion, Morrow, Richland, Wayne, Wyandot
- call_sign: KZZ-49
  city: Mayesville, KY
  office: ILN
  frequency: 162.425
  counties: Adams, Brown
- call_sign: KZZ-32
  city: Meadville, PA
  office: CLE
  frequency: 162.475
  counties: Ashtabula, Trumbull
  notes: The plan prints the frequency as 162-475.
- call_sign: WXJ-46
  city: Miamisburg
  office: ILN
  frequency: 162.475
  counties: Butler, Champaign, Clark, Clinton, Darke, Greene, Logan, Miami, Montgomery, Preble, Shelby, Warren
- call_sign: WXM-69
  city: Otway
  office: ILN
  frequency: 162.525
  counties: Adams, Brown, Highland, Pike, Ross, Scioto, Vinton
- call_sign: KEH-35
  city: Pittsburgh, PA
  office: PBZ
  frequency: 162.55
  counties: Columbiana
- call_sign: KHB-52
  city: Richmond, IN
  frequency: 162.5
  counties: Butler, Darke, Montgomery, Preble
  notes: The plan gives no office.
- call_sign: WWG-56
  city: Youngstown
  office: CLE
  frequency: 162.5
  counties: Carroll, Columbiana, Lawrence, Mahoning, Portage, Stark, Trumbull
