# Neither `parents` nor what an undo had to leave passes for the unpacked archive. A private archive stays private.
mkdir -p /run/src/app && cd /run/src
touch app/tool && tar -cf app.tar app && chmod 600 app.tar
catalog site.yaml <<'END'
  - { type: file, title: /srv/app/conf/site, parameters: { content: x, parents: true } }
  - type: archive
    title: /srv/app.tar
    parameters: { source: app.tar, extract: true, extract_path: /srv, creates: /srv/app, cleanup: false, group: adm }
END
sed 's/parents: true/&, before: "Archive[\/srv\/app.tar]"/' site.yaml >early.yaml
apply early.yaml
said 'has not been unpacked'
apply site.yaml
stat -c %a /srv/app.tar
touch /srv/app/log
undo
$TOOL enable >/dev/null
apply site.yaml
apply site.yaml
find /srv/app -type f | sort
