roles: [nfs_client]
admins:
  bob: { uid: 2002, key: AAAAC3NzaC1lZDI1NTE5AAAAIAUhwOdqP85bavf/Tk36UxLHmber0ROJ0H50sruN5Lwh }
nfs:
  shares: [builds, media]
