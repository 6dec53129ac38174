# A dry run judges key files by the owner that a new uid will give them.
real_key A; real_key B; real_key C
{
  useradd -m -p '*' ada
  printf "expiry-time=\"20200101\" ssh-ed25519 $C laptop\nssh-ed25519 $B " | put ada /home/ada/.ssh/authorized_keys2
} >/dev/null 2>&1
judge site1.json
judge site2.json
