# Harmless: it touches only the directory that `dir` names. `npm run demo` applies it.
variables:
  dir: /tmp/catalog-agent-hello
resources:
  - type: file
    title: ${{ dir }}
    parameters: { ensure: directory }
  - type: file
    title: ${{ dir }}/greeting
    parameters:
      content: "Hello from ${{ facts.hostname }}\n"
      mode: 0640
      notify: Exec[stamp]
  - type: exec
    title: stamp
    parameters:
      command: /bin/date >changed-at
      cwd: ${{ dir }}
      refreshonly: true
