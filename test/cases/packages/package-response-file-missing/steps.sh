# A package is not installed without the answers that the catalog names. Its removal needs none.
deb tool 1.0; deb old 1.0; publish; apt-get -qq -y install old >/dev/null 2>&1
catalog site.yaml <<'END'
- { type: package, title: tool, parameters: { responsefile: /srv/tool.seed } }
- { type: package, title: old, parameters: { ensure: purged, responsefile: /srv/old.seed } }
END
apply site.yaml; log '^(Error|Warning)'; installed tool old
