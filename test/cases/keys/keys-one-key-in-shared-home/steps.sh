# Two accounts with one home declare one key under two names, and neither rewrites the other's line.
# ada cannot enter that home, so her key fails.
real_key A; real_key B; real_key C
{
  useradd -m -p '*' bob
} >/dev/null 2>&1
judge site1.json
