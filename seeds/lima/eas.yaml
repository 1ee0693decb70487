# Sections VI, X and XIII. The sentences and the test script are the plan's, word for word.
- network: eas
  area_name: Lima Ohio Area
  state_name: Ohio
  opening: WE INTERRUPT THIS PROGRAM TO ACTIVATE THE EMERGENCY ALERT SYSTEM.
  closing: THIS CONCLUDES THIS EMERGENCY ALERT SYSTEM MESSAGE.
  test_opening: >-
    THIS IS {kind} TEST OF THE {system} EMERGENCY ALERT SYSTEM, ORIGINATING FROM THE {origin} IN
    {place}. THIS IS ONLY A TEST. THE OHIO EMERGENCY ALERT SYSTEM HAS BEEN DESIGNED TO PROVIDE THE
    PUBLIC WITH TIMELY WARNINGS AND EMERGENCY INFORMATION. HAD THIS BEEN AN ACTUAL EMERGENCY, YOU
    WOULD HAVE RECEIVED INSTRUCTIONS AND INFORMATION RELATED TO THAT EMERGENCY OVER THIS AND OTHER
    STATIONS IN YOUR AREA.
  test_closing: THIS CONCLUDES THIS TEST OF THE {system} EMERGENCY ALERT SYSTEM.
  relay_minutes: 15
  test_relay_minutes: 60
  # The plan says that the county EMAs take turns, and gives no order.
  test_rotation: [allecoem, auglcoem, hanccoem, hardcoem, merccoem, paulcoem, putncoem, vanwcoem]
