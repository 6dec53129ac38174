# Against a stand-in for shadow 4.20: a minimum age of 0 is no change, another fails alone, and an undo does without.
useradd ada; useradd bob; useradd cy; chage -m -1 ada; chage -m -1 bob; chage -m 0 -M 30 cy
stand_in chage <<'E'
[[ $* != *--mindays* ]] || { echo "chage: unrecognized option '--mindays'" >&2; exit 2; }
exec /usr/bin/chage "$@"
E
ages() { grep -E '^(ada|bob|cy):' /etc/shadow | cut -d: -f1,4,5; }
catalog site.yaml <<'E'
- {type: user, title: ada, parameters: {password_min_age: 0, password_max_age: 90}}
- {type: user, title: bob, parameters: {password_min_age: 7, password_max_age: 60}}
- {type: user, title: cy, parameters: {ensure: absent}}
E
predicts site.yaml; log ^Error; ages
undo; ages
