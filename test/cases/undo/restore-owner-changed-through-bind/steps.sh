# A copy has the owner from before the run, though the run changed that under another name for the file.
serve; printf 'k1=web\n' >/run/www/f; touch -d 2020-01-01 /run/www/f
{
  printf '[main]\r\nk1 = old\r\nbystander = 1\r\n' | install -D -m 600 -o root /dev/stdin /srv/a/f
  mkdir -p /srv/a/b && mount --rbind /srv/a /srv/a/b
} >/dev/null 2>&1
judge site1.json
