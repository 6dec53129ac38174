# A dry run knows that a new uid takes the files of the home along.
real_key A; real_key B; real_key C
{
  useradd -m -p '*' ada
  useradd -M -o -u "$(id -u ada)" -d /home/ada -p '*' zoe
  printf "  ssh-ed25519 $A \n" | put ada /home/ada/.ssh/authorized_keys
} >/dev/null 2>&1
judge site1.json
