# The undo of an undo brings the packages back, with their marks and config files.
deb lib 1.0; deb app 1.0 'Depends: lib'; publish
catalog site.yaml <<'END'
- { type: package, title: app, parameters: { mark: hold } }
- { type: file, title: /etc/app.conf, parameters: { content: "ours\n" } }
END
apply site.yaml; undo; installed app lib
undo; installed app lib; apt-mark showauto app lib; show /etc/app.conf
