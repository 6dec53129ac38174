# expected.txt was recorded from Puppet 7.23.
# A resource answers to its title, its name or path, and its alias. Two titles for one path clash.
apply site.json; tree /srv/app; account svc
apply site.json
apply clash.json; said /srv/same; show /srv/bystander /srv/same
