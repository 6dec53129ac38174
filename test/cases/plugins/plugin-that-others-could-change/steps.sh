# Root runs no code that another user could have put there.
echo '- { type: notify, title: hello }' | catalog site.yaml
fresh() {
  rm -rf /srv/p /srv/link /run/loaded; mkdir /srv/p
  echo "import { writeFileSync } from 'node:fs'; writeFileSync('/run/loaded', '');" >/srv/p/helper.mjs
  echo "import './helper.mjs'; export default [];" >/srv/p/main.mjs
}
try() { apply site.yaml --plugin "${1:-/srv/p/main.mjs}"; log '^Error' | sed 's/.*because//'; ls /run/loaded 2>/dev/null; }
fresh; try
fresh; chown daemon /srv/p/main.mjs; try
fresh; chmod g+w /srv/p/main.mjs; try
fresh; setfacl -m u:daemon:w /srv/p/main.mjs; try
fresh; chmod o+w /srv/p; try
fresh; chown daemon /srv/p/helper.mjs; try
fresh; ln -s p /srv/link; chown -h daemon /srv/link; try /srv/link/main.mjs
$TOOL status | grep -o 'Last run: refused'
fresh; chmod 1777 /srv/p; ln -s p /srv/link; try /srv/link/main.mjs
