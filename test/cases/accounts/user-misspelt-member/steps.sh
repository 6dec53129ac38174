# A misspelt member must not empty the group.
useradd ada; groupadd admins; gpasswd -a ada admins >/dev/null
catalog site.yaml <<<'- { type: group, title: admins, parameters: { members: [adaa], auth_membership: true } }'
apply site.yaml; getent group admins | cut -d: -f1,4
