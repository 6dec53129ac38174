# A dry run sees a removal under every name that binds give the directory.
{
  mkdir -p '/srv/m/n'
} >/dev/null 2>&1
judge site1.json
{
  [ -e /srv/a/g ] || echo bystander=1 >/srv/a/g
} >/dev/null 2>&1
judge site2.json
