# While one resource keeps failing, drift in another is corrective. Its own first change is not, and its later ones are.
catalog site.yaml <<'YAML'
- { type: file, title: [/srv/f, /srv/later/f], parameters: { content: "a\n" } }
YAML
changes() { $TOOL apply site.yaml 2>/dev/null | grep '^File' | sed 's/ (owner[^)]*)//'; echo --; }
changes
echo b >/srv/f; changes
mkdir /srv/later; changes
rm /srv/later/f; changes
