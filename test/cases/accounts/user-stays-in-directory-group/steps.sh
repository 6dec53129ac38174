# A complete list of groups fails while a directory service keeps the user in another.
useradd ada; mkdir -p /var/lib/extrausers; sed -i -E 's/^group:.*/& extrausers/' /etc/nsswitch.conf
echo 'admins:x:5101:ada' >/var/lib/extrausers/group
declared() { catalog site.yaml <<<"- { type: user, title: ada, parameters: { membership: inclusive, $1 } }"; apply site.yaml; log ^Error; }
declared 'groups: [users]'
declared 'groups: [users, admins]'
declared 'groups: [users], forcelocal: true'
