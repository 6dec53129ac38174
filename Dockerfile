# BASE is any Debian image with Node 20 or later, and npm.
ARG BASE=node:20-bookworm-slim

FROM ${BASE} AS build
WORKDIR /src
COPY package.json package-lock.json .npmrc ./
RUN npm ci --include=dev --ignore-scripts
COPY . .
RUN npm run build

# Runs the tests. They make namespaces and mounts, so the container needs --privileged.
FROM build AS test
RUN bash scripts/install-test-packages.sh
ENTRYPOINT ["npm", "test", "--"]

# The bundle needs nothing from node_modules.
FROM ${BASE} AS agent
COPY --from=build /src/dist /opt/catalog-agent/dist
COPY --from=build /src/examples /opt/catalog-agent/examples
RUN ln -s /opt/catalog-agent/dist/agent.js /usr/local/bin/agent
ENTRYPOINT ["agent"]
CMD ["apply", "/opt/catalog-agent/examples/hello.yaml"]
