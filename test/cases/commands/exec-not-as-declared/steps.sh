# A command that does not create what `creates` names fails, and so does one whose variable cannot be set.
catalog site.yaml <<'END'
- { type: exec, title: unpack, parameters: { command: /usr/bin/touch /srv/app-2, creates: /srv/app-1 } }
- { type: exec, title: /usr/bin/touch /srv/ran, parameters: { environment: export MODE=live } }
END
apply site.yaml; log '^Error'; show /srv/ran
