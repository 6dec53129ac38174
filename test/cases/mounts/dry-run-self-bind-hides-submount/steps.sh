# A directory that is bound onto itself hides the mounts beneath it, in a dry run too.
{
  mkdir -p /srv/a/b && mount --bind /srv/a /srv/a/b
} >/dev/null 2>&1
judge site1.json
judge site2.json
