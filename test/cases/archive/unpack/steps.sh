# A release is unpacked over an older one as a user, stays through a purge, and is taken back.
useradd -u 4100 -U app
mkdir -p /run/src/app-2/{bin,lib/deep} /srv/app/bin && cd /run/src
echo new >app-2/bin/app && chmod 755 app-2/bin/app && echo lib >app-2/lib/deep/a && ln -s bin/app app-2/run
touch -d 2020-01-01 app-2/bin/app && tar -czf app.tgz app-2
echo old >/srv/app/bin/app && echo mine >/srv/app/bin/mine && chmod 750 /srv/app/bin && chown -R app: /srv/app
catalog site.yaml <<END
  - type: archive
    title: /srv/app.tar.gz
    parameters:
      source: app.tgz
      checksum: $(sha256sum <app.tgz | cut -c-64)
      extract: true
      extract_path: /srv/app
      extract_command: tar xfz %s --strip-components=1
      creates: /srv/app/run
      user: app
      notify: Exec[told]
  - type: file
    title: /srv/app/lib/local
    parameters:
      content: ''
  - type: exec
    title: told
    parameters:
      command: /bin/true
      refreshonly: true
END
apply site.yaml --noop
said 'may change'
apply site.yaml
said '3 files, 1 replaced'
said 'Exec[told]'
tree /srv
date -r /srv/app/bin/app +%F
apply site.yaml
undo
$TOOL enable >/dev/null
tree /srv
echo '  - { type: file, title: /srv/app, parameters: { ensure: directory, recurse: true, purge: true, force: true } }' >>site.yaml
apply site.yaml
apply site.yaml
find /srv -type f | sort
