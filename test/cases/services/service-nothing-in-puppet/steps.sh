# What Puppet defines as doing nothing is no failure in a compiled catalog.
stand_in_systemd
unit_file boots.service Also=boots.socket; unit_file boots.socket WantedBy=sockets.target; unit_file orphan.service
systemctl -q enable boots
apply site.json; unit_links 'boots.*'
