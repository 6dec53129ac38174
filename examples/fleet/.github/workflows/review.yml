name: Review
on: pull_request
permissions: { contents: read }
jobs:
  review:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with: { fetch-depth: 0 }
      # The repository's variable AGENT_DEB is the URL of the package that your hosts install.
      - run: curl -fsSL -o /tmp/agent.deb "$AGENT_DEB" && sudo apt-get install -y /tmp/agent.deb
        env: { AGENT_DEB: "${{ vars.AGENT_DEB }}" }
      - run: ./review.sh "origin/$GITHUB_BASE_REF" >>"$GITHUB_STEP_SUMMARY"
