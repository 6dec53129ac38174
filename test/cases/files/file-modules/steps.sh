# expected.txt was recorded from Puppet 7.23.
# puppet:///modules sources come from --modulepath.
cp -r modules /opt/modules; chmod -R u=rwX,go=rX /opt/modules
apply site.json --modulepath /opt/modules
said motd/nothing; tree /srv
