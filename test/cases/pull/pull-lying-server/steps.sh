small_site
pinned
served modules/app/conf/a <<<a
served modules/app/conf/sub/b <<<b
served_catalog <<<'- { type: File, title: /srv/conf, parameters: { source: "puppet:///modules/app/conf", recurse: true, purge: true, force: true } }'
pull
echo stray >/srv/conf/stray
lie() {
  echo "== $*"
  faults "$*"
  pull --no-usecacheonfailure
  log Error | sed 's/.*cannot be used: //; s/.*File\[.srv.conf\]: //'
}

lie 'metadatas/modules * short'
lie 'metadatas/modules * edit []'
lie 'metadatas/modules * edit del(.[2])'
lie 'metadatas/modules * edit .[1].relative_path = "../escaped"'
lie 'metadatas/modules * edit .[1].relative_path = "/srv/escaped"'
lie 'metadatas/modules * edit .[2] += {type: "link", destination: "/srv"}'
lie 'metadatas/modules * edit .[1].checksum.value = "{none}"'
lie 'metadatas/modules * status 404'
served plugins/p <<<p
lie 'metadatas/plugins * edit .[1].relative_path = "../../../../srv/escaped"'
lie '/catalog/ * short'
lie '/catalog/ * edit .name = "db01"'
lie '/catalog/ * edit {resources: [], include: "/etc/*.yaml", environment: "production"}'
lie '/catalog/ * edit .environment = "../x"'
lie '/catalog/ * redirect http://puppet:8140'
lie '/catalog/ * redirect https://puppet:8140'
find /srv | sort

echo '== other content than it announced'
served modules/app/conf/a <<<new
rm /srv/conf/stray
lie "content/modules * body $SITE/production/plugins/p"
show /srv/conf/a
