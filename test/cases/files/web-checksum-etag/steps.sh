# With OpenVox's `checksum: etag`, a file that has the digest in the ETag is not fetched, and another is.
serve; echo new | tee /run/www/{same,other} >/srv/same; echo old >/srv/other
catalog site.yaml <<E
- {type: file, title: /srv/same, parameters: {source: "http://127.0.0.1:8080/squeezing/same", checksum: etag}}
- {type: file, title: /srv/other, parameters: {source: "http://127.0.0.1:8080/squeezing/other", checksum: etag}}
- {type: file, title: /srv/pinned, parameters: {source: "http://127.0.0.1:8080/bare/same", checksum: etag, checksum_value: "$(md5sum </srv/same | cut -c-32)"}}
E
apply site.yaml; requests; cat /srv/{other,pinned}
