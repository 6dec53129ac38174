# A locked leaver who is declared again with a lock and a past expiry is at no moment open.
useradd -p '$6$salt$hash' ada; busy ada >/dev/null
catalog gone.yaml <<<'- { type: user, title: ada, parameters: { ensure: absent } }'
catalog back.yaml <<<"- { type: user, title: ada, parameters: { password: '!', expiry: '2020-01-01' } }"
apply gone.yaml; apply back.yaml; said 'open'; getent shadow ada | cut -d: -f2,8; kill $!
