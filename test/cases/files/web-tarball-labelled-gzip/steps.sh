# A tarball arrives as published, whether its server labels it gzip or compresses it again. A checksum says which form is meant.
serve; echo payload >/run/payload; tar -C /run -cf /run/tool.tar payload; gzip </run/tool.tar | tee /run/www/latest >/run/www/tool.tar.gz
sum() { echo "checksum_value: $(sha256sum <"$1" | cut -c-64)"; }
at=http://127.0.0.1:8080
catalog site.yaml <<YAML
- { type: file, title: /srv/by-url, parameters: { source: "$at/labelled/tool.tar.gz" } }
- { type: file, title: /srv/by-name.tgz, parameters: { source: "$at/labelled/latest" } }
- { type: file, title: /srv/by-sum, parameters: { source: "$at/labelled/latest", $(sum /run/www/latest) } }
- { type: file, title: /srv/twice, parameters: { source: "$at/gzip/tool.tar.gz" } }
- { type: file, title: /srv/twice-by-sum, parameters: { source: "$at/gzip/tool.tar.gz", $(sum /run/www/latest) } }
- { type: file, title: /srv/unpacked, parameters: { source: "$at/labelled/tool.tar.gz", $(sum /run/tool.tar) } }
YAML
apply site.yaml
for file in /srv/{by-*,twice*}; do cmp /run/www/latest "$file"; done; cmp /run/tool.tar /srv/unpacked
apply site.yaml
