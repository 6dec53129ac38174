# The lock is known from /etc/shadow alone. Only an earlier expiry needs the state, and an administrator's lock stays.
for name in ada bob eve; do useradd -p '$6$salt$hash' $name; done; usermod -e 30000 bob; usermod -L -e 1 eve
busy ada >/dev/null; first=$!; busy bob >/dev/null
catalog gone.yaml <<<'- { type: user, title: [ada, bob], parameters: { ensure: absent } }'
catalog back.yaml <<<'- { type: user, title: [ada, bob, eve], parameters: { ensure: present } }'
apply gone.yaml; rm -r /var/lib/catalog-agent
apply back.yaml; said 'bob stays locked'; getent shadow ada eve | cut -d: -f1,2,8
catalog back.yaml <<<'- { type: user, title: bob, parameters: { ensure: present, expiry: absent } }'
apply back.yaml; getent shadow bob | cut -d: -f1,2,8; kill $first $!
