# Outdoor Warning System Plan, Appendix 1. It prints positions as degrees, minutes and hundredths
# of a minute, north then west: 39.04.76 is 39 + 4.76 / 60. It gives no elevation for 35 and 36.
- number: 1
  location: 507 Johnson Street, Covington
  elevation: 575
  latitude: 39.08483
  longitude: -84.516
  published_position: 39.05.09 084.30.96
- number: 2
  location: 130 W 19th Street, Covington
  elevation: 539
  latitude: 39.06733
  longitude: -84.50883
  published_position: 39.04.04 084.30.53
- number: 3
  location: 2880 Madison Ave, Covington
  elevation: 513
  latitude: 39.0545
  longitude: -84.509
  published_position: 39.03.27 084.30.54
- number: 4
  location: Devou Park @ Concert Bowl, Covington
  elevation: 862
  latitude: 39.07933
  longitude: -84.536
  published_position: 39.04.76 084.32.16
- number: 5
  location: 1A Sandbank Rd, Ludlow
  elevation: 545
  latitude: 39.08667
  longitude: -84.549
  published_position: 39.05.20 084.32.94
- number: 6
  location: 2002 Highwater Rd, Villa Hills
  elevation: 850
  latitude: 39.07333
  longitude: -84.5745
  published_position: 39.04.40 084.34.47
- number: 7
  location: 2772 Amsterdam Rd, Villa Hills
  elevation: 863
  latitude: 39.06117
  longitude: -84.6085
  published_position: 39.03.67 084.36.51
- number: 8
  location: 777 Over Look Dr @ Cres. Springs FD
  elevation: 842
  latitude: 39.05517
  longitude: -84.585
  published_position: 39.03.31 084.35.10
- number: 9
  location: 220 Grand View, Ft. Mitchell
  elevation: 818
  latitude: 39.052
  longitude: -84.563
  published_position: 39.03.12 084.33.78
- number: 10
  location: 1705 Highland Pk @ Ft. Wright FD
  elevation: 831
  latitude: 39.05133
  longitude: -84.53633
  published_position: 39.03.08 084.32.18
- number: 11
  location: 180 W. 43rd Street, Covington
  elevation: 493
  latitude: 39.04217
  longitude: -84.50867
  published_position: 39.02.53 084.30.52
- number: 12
  location: 511 Graves Ave. Erlanger FD
  elevation: 907
  latitude: 39.00683
  longitude: -84.6095
  published_position: 39.00.41 084.36.57
- number: 13
  location: 401 Garvey Ave. Elsmere FD
  elevation: 925
  latitude: 39.00983
  longitude: -84.60117
  published_position: 39.00.59 084.36.07
- number: 14
  location: 1829 Garvey Ave. Elsmere
  elevation: 873
  latitude: 38.98783
  longitude: -84.60167
  published_position: 38.59.27 084.36.10
- number: 15
  location: 4100 Narrows Rd. Erlanger FD
  elevation: 850
  latitude: 38.98033
  longitude: -84.5795
  published_position: 38.58.82 084.34.77
- number: 16
  location: 1041 Bristow Rd, Independence
  elevation: 917
  latitude: 38.96583
  longitude: -84.598
  published_position: 38.57.95 084.35.88
- number: 17
  location: 5229 Taylor Mill Rd. @ Taylor Mill FD
  elevation: 854
  latitude: 39.01567
  longitude: -84.48017
  published_position: 39.00.94 084.28.81
- number: 18
  location: 1233 Hands Pike, Covington FD
  elevation: 852
  latitude: 38.98283
  longitude: -84.51817
  published_position: 38.58.97 084.31.09
- number: 19
  location: 6471 Taylor Mill Rd, Library Lot
  elevation: 886
  latitude: 38.94233
  longitude: -84.50917
  published_position: 38.56.54 084.30.55
- number: 20
  location: 5417 Madison Pk. @ Independence FD
  elevation: 901
  latitude: 38.93283
  longitude: -84.54517
  published_position: 38.55.97 084.32.71
- number: 21
  location: 5002 Madison Pk. @ Summitt View
  elevation: 864
  latitude: 38.9595
  longitude: -84.54217
  published_position: 38.57.57 084.32.53
- number: 22
  location: 10041 Decoursey Pk. @ Ryland Hts. FD
  elevation: 812
  latitude: 38.95483
  longitude: -84.46517
  published_position: 38.57.29 084.27.91
- number: 23
  location: 381 Dudley Rd @ Edgewood FD
  elevation: 875
  latitude: 39.00783
  longitude: -84.56617
  published_position: 39.00.47 084.33.97
- number: 24
  location: 2339 Dixie @ Ft. Mitchell FD
  elevation: 844
  latitude: 39.0415
  longitude: -84.55433
  published_position: 39.02.49 084.33.26
- number: 25
  location: Fort Henry and Amsterdam, Ft. Wright
  elevation: 825
  latitude: 39.0665
  longitude: -84.54617
  published_position: 39.03.99 084.32.77
- number: 26
  location: 11800 Taylor Mill, Twenhofel School
  elevation: 894
  latitude: 38.91483
  longitude: -84.52333
  published_position: 38.54.89 084.31.40
- number: 27
  location: 2845 Rich Rd, Piner School
  elevation: 842
  latitude: 38.83217
  longitude: -84.536
  published_position: 38.49.93 084.32.16
- number: 28
  location: 5400 Old Taylor Mill, Scott HS
  elevation: 874
  latitude: 38.99533
  longitude: -84.50483
  published_position: 38.59.72 084.30.29
- number: 29
  location: 2740 Turkeyfoot @ Crestview Mall
  elevation: 858
  latitude: 39.02383
  longitude: -84.5725
  published_position: 39.01.43 084.34.35
- number: 30
  location: 560 Centerview, Crestview Hills
  elevation: 828
  latitude: 39.02233
  longitude: -84.55967
  published_position: 39.01.34 084.33.58
- number: 31
  location: Shinkle & Summer, Lookout Farm
  elevation: 858
  latitude: 39.03083
  longitude: -84.57733
  published_position: 39.01.85 084.34.64
- number: 32
  location: Bristow & Calvary, Independence
  elevation: 895
  latitude: 38.93733
  longitude: -84.5715
  published_position: 38.56.24 084.34.29
- number: 33
  location: 3980 Madison Pike @ Pioneer Park
  elevation: 486
  latitude: 39.00483
  longitude: -84.5375
  published_position: 39.00.29 084.32.25
- number: 34
  location: Visalia School Road
  elevation: 532
  latitude: 38.91333
  longitude: -84.451
  published_position: 38.54.80 084.27.06
- number: 35
  location: 15344 Carlisle Road – Piner
  latitude: 38.80517
  longitude: -84.556
  published_position: 38.48.31 084.33.36
- number: 36
  location: Old Kenton Fire House
  latitude: 38.8585
  longitude: -84.45583
  published_position: 38.51.51 084.27.35
