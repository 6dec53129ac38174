# A passwd file that another tool has locked is waited for.
sleep 777 & holder=$!
printf '%s' $holder >/etc/passwd.lock
catalog site.yaml <<<'- { type: user, title: ada, parameters: { ensure: present } }'
stand_in useradd <<<"/usr/sbin/useradd \"\$@\" && exit; echo locked >>/run/events; rm /etc/passwd.lock; exit 1"
apply site.yaml; cat /run/events; id -un ada; kill $holder
