# A tree is copied after what the catalog puts in its source, so that one run is enough.
{
  groupadd ops
  mkdir -p '/srv/a'
} >/dev/null 2>&1
judge site1.json
