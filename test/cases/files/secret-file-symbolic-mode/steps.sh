# A symbolic mode starts from a private one if another resource puts a secret into the new file.
catalog site.yaml <<'END'
- { type: file, title: [/srv/secret, /srv/plain], parameters: { ensure: file, mode: u+rw } }
- { type: file_line, title: password, parameters: { path: /srv/secret, line: !sensitive pw=hunter22 } }
END
apply site.yaml; stat -c '%n %a' /srv/{secret,plain}
