# With "links: follow", a linked directory in the source is copied. A link that leads back into the walk stays a link.
mkdir -p /srv/{source,shared}; echo lib >/srv/shared/file; ln -s ../shared /srv/source/lib; ln -s ../source /srv/shared/back
catalog site.yaml <<<'- {type: file, title: /srv/copy, parameters: {source: /srv/source, recurse: true, links: follow}}'
predicts site.yaml; tree /srv/copy; apply site.yaml
