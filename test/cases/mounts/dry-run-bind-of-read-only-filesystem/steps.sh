# A bind of a read-only filesystem is read-only too, whatever its own options, and a dry run knows it.
judge site1.json
{
  useradd -m -p '*' bob
} >/dev/null 2>&1
judge site2.json
