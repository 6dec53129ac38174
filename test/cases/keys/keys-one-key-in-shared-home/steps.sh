# Two accounts with one home declare one key under two names, and neither rewrites the other's line.
# ada cannot enter that home, and the agent only warns of it, which the judge does not accept.
real_key A; real_key B; real_key C
{
  useradd -m -p '*' bob
} >/dev/null 2>&1
judge site1.json
