roles: [nfs_client]
people:
  bob:
    uid: 2002
    keys: [ssh-ed25519 AAAAC3NzaC1lZDI1NTE5AAAAIAUhwOdqP85bavf/Tk36UxLHmber0ROJ0H50sruN5Lwh]
nfs:
  shares: [builds, media]
