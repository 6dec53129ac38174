# A revocation with a target leaves the line that another account declares in that file.
real_key A; real_key B; real_key C
{
  useradd -m -p '*' ada
} >/dev/null 2>&1
judge site1.json
