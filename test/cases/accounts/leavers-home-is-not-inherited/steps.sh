# Of an account that was removed by hand, neither the ids nor the home go to a new one, unless the catalog names the uid.
useradd -m ada; uid=$(id -u ada); userdel ada
catalog site.yaml <<<'- { type: user, title: [bob, ada], parameters: { ensure: present, managehome: true } }'
apply site.yaml; said 'to hand it over'; account ada; stat -c '%U:%G' /home/ada
catalog site.yaml <<<"- { type: user, title: ada, parameters: { uid: $uid, managehome: true } }"
apply site.yaml; stat -c '%U:%G' /home/ada
