# Content that a link keeps from being managed fails, unless the link reads as declared or Puppet compiled the catalog.
echo old >/srv/stub.conf; ln -s stub.conf /srv/resolv.conf
catalog site.yaml <<<'- { type: file, title: /srv/resolv.conf, parameters: { ensure: present, content: "new\n" } }'
apply site.yaml; said 'it is a link'; cat /srv/stub.conf
echo '{ "classes": [], "resources": [{ "type": "File", "title": "/srv/resolv.conf", "parameters": { "ensure": "present", "content": "new" } }] }' >site.json
apply site.json; said Warning
echo new >/srv/stub.conf
apply site.yaml; said Warning
