# Without root: one's own files work, with state under XDG, and anything else gets one clear message.
useradd -m ada; mkdir /run/app; cp -r "$(dirname "${TOOL##* }")" /run/app/dist; cp "$(command -v node)" /run/app; cd /home/ada || exit
TOOL='runuser -u ada -- env -u XDG_STATE_HOME /run/app/node /run/app/dist/agent.js'
catalog own.yaml <<<'- { type: file, title: /home/ada/note, parameters: { content: x, mode: 0600 } }'
apply own.yaml; ls .local/state/catalog-agent
catalog accounts.yaml <<<'- { type: user, title: [bob, cyd], parameters: { ensure: present } }'
apply accounts.yaml; log; apply accounts.yaml --noop
catalog etc.yaml <<<'- { type: file, title: /etc/note, parameters: { content: x } }'
apply etc.yaml; log
$TOOL validate own.yaml accounts.yaml; $TOOL compile own.yaml | jq -r '.resources[0].parameters.mode'; $TOOL schema | jq -r .title
