# A leaver's home that cannot be removed fails every run. A system directory that served as a home fails none.
useradd -m ada; mkdir /home/ada/.ssh; chown root: /home/ada; useradd -r -d /usr/lib service
catalog site.yaml <<<'- { type: user, title: [ada, service], parameters: { ensure: absent, managehome: true } }'
apply site.yaml; log '^(Error|Warning)'; account ada
apply site.yaml
rm -r /home/ada; apply site.yaml
