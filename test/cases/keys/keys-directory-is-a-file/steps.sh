# A dry run knows that a key cannot go beneath a file.
real_key A; real_key B; real_key C
{
  useradd -m -p '*' ada
} >/dev/null 2>&1
judge site1.json
