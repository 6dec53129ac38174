people:
  ada: { uid: 2101, key: AAAAC3NzaC1lZDI1NTE5AAAAIBQ83CcYTwc535sd0xWTwQedmdCYphVycRFPKBZiGwpC }
  bob: { uid: 2102, key: AAAAC3NzaC1lZDI1NTE5AAAAIAUhwOdqP85bavf/Tk36UxLHmber0ROJ0H50sruN5Lwh }
app:
  port: 80
  peers: [db1, db2]
